"""Values with their estimated errors."""

from dataclasses import dataclass, replace

import numpy as np

_CLOSEST = 0.25  # of the tolerance: how far a band that straddles its limit is narrowed


@dataclass(frozen=True)
class Band:
    """A value, and the least and the most that the true one is taken to be."""

    value: float
    floor: float
    ceiling: float

    @property
    def error(self) -> float:
        return self.ceiling / self.value - 1 if self.value else 0.0

    def straddles(self, limit: float) -> bool:
        return self.floor <= limit < self.ceiling

    def narrowed(self, tolerance: float, limit: float) -> float:
        """The tolerance, or a finer one where that may settle the verdict."""
        if not (self.value and self.straddles(limit)):
            return tolerance
        return float(np.clip(0.9 * abs(limit / self.value - 1), _CLOSEST * tolerance, tolerance))

    def widened(self, error: float) -> "Band":
        low, high = self.value * (1 - error), self.value * (1 + error)
        return replace(self, floor=min(self.floor, low), ceiling=max(self.ceiling, high))


@dataclass(frozen=True)
class Estimate:
    value: float
    unit: str
    error: float  # relative
