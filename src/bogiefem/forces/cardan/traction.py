"""The traction characteristic, and the torques and speeds that it gives the shaft."""

import math
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.charts import Chart, Series
from bogiefem.core.tables import (
    Factor,
    Length,
    Power,
    Ratio,
    ShaftSpeed,
    Speed,
    Symbol,
    Table,
    Torque,
    Weight,
)
from bogiefem.forces.formulas.bearings import cubic_mean
from bogiefem.forces.formulas.wheels import wheel_speed
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import PI, largest


def torque_times_speed(power: float) -> float:
    """[N·mm·rpm] from kW."""
    return 30_000_000 * power / PI


class Vehicle(Table):
    axle_load: Annotated[Weight, Symbol("A")]
    adhesion: Annotated[Factor, Field(le=1), Symbol("μ")]
    new_wheel_diameter: Annotated[Length, Symbol("D_new")]
    worn_wheel_diameter: Annotated[Length, Symbol("D_worn")]
    max_speed: Annotated[Speed, Symbol("v_top")]
    curve_speed: Annotated[Speed, Symbol("v_curve")]  # in the tightest curve
    gear_ratio: Factor | None = None  # by default the motor's max_speed is the vehicle's

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.worn_wheel_diameter > self.new_wheel_diameter:
            raise ValueError("worn_wheel_diameter is above new_wheel_diameter. Swap them")
        if self.curve_speed > self.max_speed:
            raise ValueError("curve_speed is above max_speed. Lower it")
        return self


class Motor(Table):
    power: Annotated[Power, Symbol("P")]
    rated_torque: Annotated[Torque, Symbol("M_rated")]
    rated_speed: Annotated[ShaftSpeed, Symbol("n_rated")]
    max_torque: Annotated[Torque, Symbol("M_start")]
    max_speed: Annotated[ShaftSpeed, Symbol("n_max")]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        implied = torque_times_speed(self.power) / self.rated_speed
        if not math.isclose(self.rated_torque, implied, rel_tol=0.1):
            raise ValueError(
                f"power and rated_speed give {implied / 1000:.4g} N·m, but rated_torque is "
                f"{self.rated_torque / 1000:.4g} N·m. Bare numbers are kW, rpm and N·mm"
            )
        if self.max_torque < self.rated_torque:
            raise ValueError("max_torque is below rated_torque. A bare torque is in N·mm")
        if self.max_speed < self.rated_speed:
            raise ValueError("max_speed is below rated_speed. Raise it")
        return self


class Duty(Table):
    """Shares of the running time."""

    start: Annotated[Ratio, Symbol("t_start")]
    rated: Annotated[Ratio, Symbol("t_rated")]
    top: Annotated[Ratio, Symbol("t_top")]
    start_speed: ShaftSpeed | None = None  # by default where power and adhesion meet

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        total = self.start + self.rated + self.top
        if not math.isclose(total, 1, abs_tol=0.005):
            raise ValueError(f"start, rated and top add up to {total:g}. Make that 1")
        return self


@dataclass(frozen=True)
class ShaftLoads:
    """Torques in N·mm and speeds in rpm, at the shaft."""

    adhesion_torque: float  # on worn wheels
    peak_torque: float
    equivalent_torque: float
    speeds: dict[str, float]  # "top" and "curve"


def shaft_loads(sheet: Sheet, vehicle: Vehicle, motor: Motor, duty: Duty) -> ShaftLoads:
    sheet.section("Vehicle and motor")
    vehicle, motor = sheet.given(vehicle), sheet.given(motor, "motor")
    sheet.section("Traction")
    worn, top_speed = vehicle.worn_wheel_diameter, vehicle.max_speed
    wheels = sheet.add("Wheel speed, top", "n_wheel", wheel_speed(top_speed, worn), "rpm")
    ratio = sheet.add("Gear ratio", "i", vehicle.gear_ratio or motor.max_speed / wheels)
    limit = motor.max_speed if vehicle.gear_ratio else None
    top = sheet.add("Shaft speed, top", "n_top", ratio * wheels, "rpm", at_most=limit)
    curve = sheet.add("Shaft speed, curve", "n_curve", top * vehicle.curve_speed / top_speed, "rpm")
    grip = sheet.add("Adhesion force", "F_ad", vehicle.axle_load * vehicle.adhesion, "N")
    on_worn, on_new = (
        sheet.add(f"Adhesion torque, {age} wheels", f"M_ad,{age}", grip * d / (2 * ratio), "N·mm")
        for age, d in (("worn", worn), ("new", vehicle.new_wheel_diameter))
    )
    sheet.add("Motor torque against adhesion", "M_motor", motor.max_torque, "N·mm", at_most=on_worn)
    peak = sheet.add("Peak torque", "M_peak", largest(on_new, motor.max_torque), "N·mm")

    sheet.section("Duty cycle")
    duty = sheet.given(duty, "share of time,")
    power = torque_times_speed(motor.power)
    start = sheet.add("Shaft speed, start", "n_start", duty.start_speed or power / on_worn, "rpm")
    at_top = sheet.add("Torque at top speed", "M_top", power / top, "N·mm")
    torques, speeds = (
        (motor.max_torque, motor.rated_torque, at_top),
        (start, motor.rated_speed, top),
    )
    turns = [n * t for n, t in zip(speeds, (duty.start, duty.rated, duty.top), strict=True)]
    equivalent = sheet.add(
        "Equivalent torque", "M_e", cubic_mean(torques, turns), "N·mm", at_most=motor.rated_torque
    )

    def at_the_rail(speed: float, torque: float) -> tuple[float, float]:
        return top_speed * speed / top, grip * torque / on_worn / 1000

    steps = (top * step / 200 for step in range(1, 201))
    effort = [(0.0, motor.max_torque)]
    effort += [(n, min(motor.max_torque, power / n)) for n in steps]
    series = (
        Series.through("Motor", (at_the_rail(*point) for point in effort)),
        Series.through("Duty points", map(at_the_rail, speeds, torques), "points"),
        Series.through("Adhesion", (at_the_rail(n, on_worn) for n in (0, top)), "limit"),
    )
    title = "Traction characteristic, on worn wheels"
    sheet.charts.append(Chart(title, "Speed, km/h", "Tractive effort, kN", series))
    return ShaftLoads(on_worn, peak, equivalent, {"top": top, "curve": curve})
