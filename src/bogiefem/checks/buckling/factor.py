"""What is known of a case's buckling factor, and the growth that follows from it."""

from dataclasses import dataclass

import numpy as np

from bogiefem.stresses.bands import Band
from bogiefem.stresses.nodal.recovery import LEAST_ERROR

# A value grows by up to this over (λ − 1). It is 1 for a load that bends the part into its mode,
# and 4/π by the secant formula. The rest is a margin by judgement: less risks a wrong pass.
_MOST_GROWTH = 1.4


@dataclass(frozen=True)
class Factor:
    """What is known of a case's elastic buckling factor."""

    band: Band
    error: float | None = None  # of its mode, if that was computed
    follows: bool | None = None  # as in `Modes`
    stress_growth: float = np.inf  # a closer bound than the factor gives, if one is known

    def most_growth(self, kind: str) -> float:
        bound = 1 + _MOST_GROWTH / (self.band.floor - 1)
        bound = min(bound, self.stress_growth) if kind == "stress" else bound
        return bound if bound > 1 + LEAST_ERROR else 1
