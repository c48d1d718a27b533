"""The [forces] table of a wheel on its seat."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Factor, Length, SafetyFactor, Speed, Symbol, Weight
from bogiefem.forces.formulas.wheels import wheel_speed
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet


@dataclass(frozen=True)
class WheelLoads:
    wheelset: "Wheelset"
    moment: float  # in the axle, between the wheels [N·mm]
    torque: float  # [N·mm]
    speed: float  # [rpm]


class Wheelset(ForceModel):
    kind: Literal["wheelset"]
    wheel_load: Annotated[Weight, Symbol("Q")]  # with its dynamic share
    wheel_diameter: Annotated[Length, Symbol("D_w")]
    journal_offset: Annotated[Length, Symbol("a")]  # from the wheel's middle to the bearing's
    top_speed: Annotated[Speed, Symbol("v")]
    adhesion: Annotated[Factor, Field(le=1), Symbol("μ_a")]
    least_interference: Annotated[Length, Symbol("δ_min")]  # on the diameter
    greatest_interference: Annotated[Length, Symbol("δ_max")]
    friction: Annotated[Factor, Field(le=1), Symbol("μ")]  # in the fit
    slip_safety: SafetyFactor

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.greatest_interference < self.least_interference:
            raise ValueError("greatest_interference is below least_interference. Swap them")
        return self

    def calculate(self, sheet: Sheet) -> WheelLoads:
        sheet.section("Wheel loads")
        given = sheet.given(self)
        load, diameter = given.wheel_load, given.wheel_diameter
        return WheelLoads(
            given,
            sheet.add("Bending moment", "M_b", load * given.journal_offset, "N·mm"),
            sheet.add("Torque at adhesion", "M_t", given.adhesion * load * diameter / 2, "N·mm"),
            sheet.add("Speed of the wheel", "n", wheel_speed(given.top_speed, diameter), "rpm"),
        )
