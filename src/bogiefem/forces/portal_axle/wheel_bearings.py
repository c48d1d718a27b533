"""A wheel on two tapered roller bearings, back to back: their loads, safety and life."""

import math
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import model_validator

from bogiefem.core.tables import Distance, Ratio, Speed, Symbol, Table
from bogiefem.forces.formulas import bearings as tapered
from bogiefem.forces.formulas.bearings import Bearing
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import largest, smallest, sqrt


class Shares(Table):
    """Shares of the running time that a wheel spends in each state."""

    light: Annotated[Ratio, Symbol("t_light")]
    heavy: Annotated[Ratio, Symbol("t_heavy")]
    straight: Annotated[Ratio, Symbol("t_straight")]

    @property
    def total(self) -> float:
        return self.light + self.heavy + self.straight


class Duty(Table):
    curve_speed: Annotated[Speed, Symbol("v_c")]
    straight_speed: Annotated[Speed, Symbol("v_s")]
    average_speed: Annotated[Speed, Symbol("v_m")]
    running: Shares
    driving: Shares
    required_life: Distance | None = None

    @model_validator(mode="after")
    def _shares_add_up(self) -> Self:
        if not math.isclose(self.running.total, 1, abs_tol=0.011):
            raise ValueError(f"the running shares add up to {self.running.total:g}. Make that 1")
        if not 0 < self.driving.total <= self.running.total + 1e-9:
            raise ValueError("the driving shares must add up to more than 0 and at most 1")
        return self


@dataclass(frozen=True)
class BearingPair:
    large: Bearing  # inboard of the wheel plane; takes the lateral force
    small: Bearing  # outboard
    large_offset: float
    small_offset: float

    @property
    def span(self) -> float:
        return self.large_offset + self.small_offset


@dataclass(frozen=True)
class BearingLoad:
    """Forces of one bearing on the beam [N]. `driving` and `braking` are along the track."""

    vertical: float  # upwards
    driving: float
    braking: float
    radial: float  # the larger resultant, of driving and braking
    axial: float  # towards the track centre for the large bearing, outwards for the small one


@dataclass(frozen=True)
class WheelLoads:
    lateral: float
    large: BearingLoad
    small: BearingLoad


def load_wheel(
    sheet: Sheet,
    state: str,
    pair: BearingPair,
    *,
    vertical: float,
    lateral_ratio: float,
    adhesion: float,
    braking_adhesion: float,
    radius: float,
) -> WheelLoads:
    """The rail's forces on a wheel, with Y towards the track centre, and its bearings' shares."""
    sheet.section(f"Wheel and bearing forces: {state}")
    q = sheet.add("Wheel force", f"Q_{state}", vertical, "N")
    y = sheet.add("Lateral force", f"Y_{state}", lateral_ratio * q, "N")
    traction = sheet.add("Tractive force", f"T_{state}", adhesion * q, "N")
    braking = sheet.add("Braking force", f"B_{state}", braking_adhesion * q, "N")

    def radial_loads(
        name: str, tag: str, moment: float, lever: float
    ) -> tuple[float, float, float, float]:
        z, x, b = (
            sheet.add(f"{name} bearing, {what}", f"{symbol}_{tag},{state}", value, "N")
            for what, symbol, value in (
                ("vertical", "Fz", moment / pair.span),
                ("driving", "Fx", traction * lever / pair.span),
                ("braking", "Fb", braking * lever / pair.span),
            )
        )
        radial = sqrt(z**2 + largest(x, b) ** 2)
        return z, x, b, sheet.add(f"{name} bearing, radial", f"Fr_{tag},{state}", radial, "N")

    large = radial_loads("Large", "L", q * pair.small_offset + y * radius, pair.small_offset)
    small = radial_loads("Small", "S", q * pair.large_offset - y * radius, pair.large_offset)
    large_axial, small_axial = _axial_loads(sheet, state, pair, large[-1], small[-1], y)
    return WheelLoads(y, BearingLoad(*large, large_axial), BearingLoad(*small, small_axial))


def check_static_safety(
    sheet: Sheet, wheels: dict[str, WheelLoads], pair: BearingPair, required: float
) -> None:
    sheet.section("Static safety of the bearings")
    for name, tag, bearing, loads in _each_bearing(pair, wheels):
        safeties = [
            sheet.add(
                f"{name} bearing, {state}",
                f"s0_{tag},{state}",
                tapered.static_safety(load.radial, load.axial, bearing),
            )
            for state, load in zip(wheels, loads, strict=True)
        ]
        sheet.add(
            f"{name} bearing, static safety", f"s0_{tag}", smallest(*safeties), at_least=required
        )


def check_life(
    sheet: Sheet, wheels: dict[str, WheelLoads], pair: BearingPair, duty: Duty, radius: float
) -> None:
    sheet.section("Life of the bearings")
    duty = sheet.given(duty)
    speeds = {"light": duty.curve_speed, "heavy": duty.curve_speed, "straight": duty.straight_speed}

    def weights(shares: Shares, label: str, suffix: str) -> list[float]:
        """The turns in a state go with its speed and its share of the time."""
        shares = sheet.given(shares, f"share of time {label},", suffix)
        return [
            sheet.add(
                f"Weight {label}, {state}",
                f"n_{state}{suffix}",
                speeds[state] * getattr(shares, state),
                "km/h",
            )
            for state in wheels
        ]

    running, driving = weights(duty.running, "running", ""), weights(duty.driving, "driving", ",x")
    radials = []
    for name, tag, _, loads in _each_bearing(pair, wheels):
        vertical = tapered.cubic_mean([load.vertical for load in loads], running)
        along = tapered.cubic_mean([load.driving for load in loads], driving)
        z = sheet.add(f"{name} bearing, mean vertical", f"Fz_{tag},mean", vertical, "N")
        x = sheet.add(f"{name} bearing, mean driving", f"Fx_{tag},mean", along, "N")
        radial = sqrt(z**2 + x**2)
        radials.append(sheet.add(f"{name} bearing, mean radial", f"Fr_{tag},mean", radial, "N"))
    lateral = tapered.cubic_mean([wheel.lateral for wheel in wheels.values()], running)
    lateral = sheet.add("Mean lateral force", "Y_mean", lateral, "N")
    axials = _axial_loads(sheet, "mean", pair, radials[0], radials[1], lateral)

    for (name, tag, bearing, _), radial, axial in zip(
        _each_bearing(pair, wheels), radials, axials, strict=True
    ):
        load = tapered.dynamic_load(radial, axial, bearing)
        load = sheet.add(f"{name} bearing, equivalent load", f"P_{tag}", load, "N")
        turns = tapered.rating_life(load, bearing)
        turns = sheet.add(f"{name} bearing, life in turns", f"L10_{tag}", turns, "million")
        distance = sheet.add(
            f"{name} bearing, life in distance",
            f"L10s_{tag}",
            tapered.distance_rolled(turns, radius),
            "km",
            at_least=duty.required_life,
        )
        sheet.add(
            f"{name} bearing, life in time", f"L10h_{tag}", distance / duty.average_speed, "h"
        )


def _axial_loads(
    sheet: Sheet,
    state: str,
    pair: BearingPair,
    large_radial: float,
    small_radial: float,
    lateral: float,
) -> tuple[float, float]:
    pressed = tapered.pressed_axial_load(
        tapered.induced_axial_load(large_radial, pair.large),
        tapered.induced_axial_load(small_radial, pair.small),
        lateral,
    )
    large = sheet.add("Large bearing, axial", f"Fa_L,{state}", pressed, "N")
    return large, sheet.add("Small bearing, axial", f"Fa_S,{state}", large - lateral, "N")


def _each_bearing(
    pair: BearingPair, wheels: dict[str, WheelLoads]
) -> list[tuple[str, str, Bearing, list[BearingLoad]]]:
    return [
        ("Large", "L", pair.large, [wheel.large for wheel in wheels.values()]),
        ("Small", "S", pair.small, [wheel.small for wheel in wheels.values()]),
    ]
