"""Exact kinematics of Hooke's joints. Angles are in degrees."""

import math
from dataclasses import dataclass

from bogiefem.core.charts import Chart, Series
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import cos, sin, sqrt

REGIMES = {"top": "at top speed", "curve": "in the curve"}


def speed_ratio(angle: float, turn: float) -> float:
    """Output over input speed of one joint, whose input has turned on from the slowest place."""
    return cos(angle) / (1 - sin(turn) ** 2 * sin(angle) ** 2)


def output_turn(angle: float, turn: float) -> float:
    """How far the output of one joint has turned by then."""
    return math.degrees(math.atan2(cos(angle) * sin(turn), cos(turn)))


def non_uniformity(angle: float) -> float:
    """The highest less the lowest speed ratio of one joint."""
    return 1 / cos(angle) - cos(angle)


@dataclass(frozen=True)
class JointPair:
    """Two joints whose yokes on the middle shaft lie in one plane.

    Z and W both bend in a single plane and behave alike: only the sizes of the angles count.
    """

    first: float
    second: float
    skew: float = 0.0  # between the planes in which the two joints bend

    def speed_ratio(self, turn: float) -> float:
        middle = output_turn(self.first, turn)
        return speed_ratio(self.first, turn) * speed_ratio(self.second, middle + 90 - self.skew)

    @property
    def non_uniformity(self) -> float:
        """The highest less the lowest speed ratio r, from r + 1/r − 2 in closed form."""
        a, b = cos(self.first), cos(self.second)
        excess = ((a - b) * cos(self.skew)) ** 2 + ((1 - a * b) * sin(self.skew)) ** 2
        return sqrt((excess / (a * b) + 2) ** 2 - 4)


def record_running(sheet: Sheet, regime: str, pair: JointPair, limit: float | None) -> None:
    """How unevenly the middle shaft and the output turn behind a steady motor."""
    where = REGIMES[regime]
    sheet.section(f"Most uneven running {where}")
    named = JointPair(
        sheet.add("Motor's joint", f"β_1,{regime}", float(pair.first), "°"),
        sheet.add("Gearbox's joint", f"β_2,{regime}", float(pair.second), "°"),
        sheet.add("Between their planes", f"γ_{regime}", pair.skew, "°"),
    )
    middle = 100 * non_uniformity(named.first)
    sheet.add(f"Non-uniformity of the middle shaft {where}", f"U_1,{regime}", middle, "%")
    output, limit = 100 * named.non_uniformity, limit and 100 * limit
    sheet.add(f"Non-uniformity of the output {where}", f"U_2,{regime}", output, "%", at_most=limit)
    turns = range(0, 361, 5)
    series = (
        Series.through("Middle shaft", ((t, speed_ratio(pair.first, t)) for t in turns)),
        Series.through("Output", ((t, pair.speed_ratio(t)) for t in turns)),
    )
    sheet.charts.append(Chart(f"Speed ratio {where}", "Turn of the motor, °", "Ratio", series))
