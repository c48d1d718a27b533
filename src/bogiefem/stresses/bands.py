"""Values with their estimated errors."""

from dataclasses import dataclass, replace

import numpy as np

# A band that straddles its limit is narrowed. Both are judgements, which trade time against
# inconclusive verdicts.
SHARE_OF_MARGIN = 0.9  # the error to aim at, as a share of the value's distance from the limit
_FINEST_TOLERANCE = 0.25  # but no less than this share of the tolerance
# On an error that no finer mesh has tested. A judgement, and too low a value risks a wrong pass.
UNCONFIRMED_MARGIN = 2
# The safety factor of the grid convergence index (Roache 1998). It is his for three meshes and an
# observed order; for two he gives 3. We have two, but take the order as lower than theory has it.
GCI_SAFETY_FACTOR = 1.25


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
        wanted = SHARE_OF_MARGIN * abs(limit / self.value - 1)
        return float(np.clip(wanted, _FINEST_TOLERANCE * tolerance, tolerance))

    def widened(self, error: float) -> "Band":
        low, high = self.value * (1 - error), self.value * (1 + error)
        return replace(self, floor=min(self.floor, low), ceiling=max(self.ceiling, high))


@dataclass(frozen=True)
class Estimate:
    value: float
    unit: str
    error: float  # relative
