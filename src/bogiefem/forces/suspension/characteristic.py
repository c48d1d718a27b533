"""The two-stage characteristic of a spring set, and the wagon's states on it."""

from dataclasses import dataclass

from bogiefem.core.charts import Chart, Series
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.wagon import Wagon, g
from bogiefem.forces.terms import PI, largest, sqrt

STATES = {
    "empty": "empty",
    "laden": "laden",
    "low": "laden, lowest",
    "high": "laden, highest",
    "part,low": "part load, lowest",
    "part,high": "part load, highest",
}


@dataclass(frozen=True)
class Characteristic:
    """One set. It runs on past the stop, which a check of its own guards."""

    outer_rate: float  # N/mm
    inner_rate: float
    engagement: float  # mm

    @property
    def knee_force(self) -> float:
        return self.outer_rate * self.engagement

    def rate(self, force: float) -> float:
        return self.outer_rate if force <= self.knee_force else self.outer_rate + self.inner_rate

    def deflection(self, force: float) -> float:
        if force <= self.knee_force:
            return force / self.outer_rate
        return self.engagement + (force - self.knee_force) / self.rate(force)

    def compression(self, spring: str, deflection: float) -> float:
        return deflection if spring == "outer" else largest(deflection - self.engagement, 0)

    def spring_rate(self, spring: str) -> float:
        return self.outer_rate if spring == "outer" else self.inner_rate

    def spring_force(self, spring: str, deflection: float) -> float:
        return self.spring_rate(spring) * self.compression(spring, deflection)


def bounce_frequency(rate: float, force: float) -> float:
    """Of the mass that weighs `force`, on a spring of `rate` [Hz]."""
    return sqrt(1000 * rate * g / force) / (2 * PI)


def record_states(
    sheet: Sheet, wagon: Wagon, springs: Characteristic, stop: float
) -> tuple[dict[str, float], dict[str, float]]:
    """The force on one set [N] and its deflection [mm], in each of STATES."""
    sheet.section("One spring set")
    forces, deflections = {}, {}

    def record(state: str, force: float, limit: float | None = None) -> float:
        forces[state] = force = sheet.add(f"Force, {STATES[state]}", f"F_{state}", force, "N")
        name, deflection = f"Deflection, {STATES[state]}", springs.deflection(force)
        deflections[state] = sheet.add(name, f"s_{state}", deflection, "mm", at_most=limit)
        return force

    empty, laden = record("empty", wagon.empty_force), record("laden", wagon.laden_force)
    low, high = wagon.cycle(laden)
    record("low", low)
    record("high", high, stop)
    part = sheet.add(
        "Worst part load", "F_part", wagon.part_load(springs.knee_force, empty, laden), "N"
    )
    for state, force in zip(("part,low", "part,high"), wagon.cycle(part), strict=True):
        record(state, force)
    for state in ("empty", "laden"):
        frequency = bounce_frequency(springs.rate(forces[state]), forces[state])
        sheet.add(f"Bounce frequency, {state}", f"f_{state}", frequency, "Hz")
    sheet.charts.append(_chart(springs, stop, forces))
    return forces, deflections


def _chart(springs: Characteristic, stop: float, forces: dict[str, float]) -> Chart:
    def line(label: str, *names: str) -> Series:
        corners = (0, springs.engagement, stop)
        points = ((s, sum(springs.spring_force(n, s) for n in names) / 1000) for s in corners)
        return Series.through(label, points)

    def marks(label: str, *states: str) -> Series:
        points = ((springs.deflection(forces[state]), forces[state] / 1000) for state in states)
        return Series.through(label, points, "points")

    whole = line("Set", "outer", "inner")
    series = (
        *(whole, line("Outer spring", "outer"), line("Inner spring", "inner")),
        *(marks("Empty", "empty"), marks("Laden", "laden"), marks("Laden cycle", "low", "high")),
        Series.through("Stop", [(stop, 0), (stop, whole.y[-1])], "limit"),
    )
    return Chart("Characteristic of one spring set", "Deflection, mm", "Force, kN", series)
