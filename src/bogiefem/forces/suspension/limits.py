"""The stresses that hot-coiled, ground, shot-peened springs may bear, by wire diameter.

The figures are a public reading of the charts of EN 13906-1, good to about 1 %.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bogiefem.core.charts import Chart, Series
from bogiefem.forces.terms import smallest

WIRES = (10, 15, 25, 35, 50)  # mm
_WHEN_SOLID = (925, 874, 813, 778, 736)
# Goodman's diagram at 2·10⁶ cycles
_AT_ZERO = (645, 555, 475, 405, 325)
_KNEE = (390, 410, 440, 460, 490)
_CAP = (890, 830, 780, 740, 690)

Cycle = tuple[float, float]  # lower and upper stress [MPa]


def solid_stress_limit(wire: float) -> float:
    """On the uncorrected stress, with the coils pressed together [MPa]."""
    return float(np.interp(wire, WIRES, _WHEN_SOLID))


def doubt_about(wire: float) -> str:
    """Why these limits may not hold for the wire, if so."""
    if WIRES[0] <= wire <= WIRES[-1]:
        return ""
    return f"the limit is known only for wire of {WIRES[0]} to {WIRES[-1]} mm."


@dataclass(frozen=True)
class Goodman:
    """The upper stress may rise with the lower one from `at_zero` to `cap`, at `knee` [MPa]."""

    at_zero: float
    knee: float
    cap: float
    bonus: float

    @classmethod
    def of_wire(cls, diameter: float, bonus: float) -> "Goodman":
        """Outside WIRES it is the nearest wire's."""
        at_zero, knee, cap = (float(np.interp(diameter, WIRES, r)) for r in (_AT_ZERO, _KNEE, _CAP))
        return cls(at_zero, knee, cap, bonus)

    def limit(self, lower: float) -> float:
        rising = self.at_zero + (self.cap - self.at_zero) * lower / self.knee
        return smallest(rising, self.cap) + self.bonus

    def diagram(self, title: str, cycles: Mapping[str, Cycle]) -> Chart:
        top = self.limit(self.knee)
        outline = [(0, self.limit(0)), (self.knee, top), (top, top), (0, 0)]
        points = (Series.through(name, [cycle], "points") for name, cycle in cycles.items())
        series = (Series.through("Limit", outline, "limit"), *points)
        return Chart(title, "Lower stress, MPa", "Upper stress, MPa", series)
