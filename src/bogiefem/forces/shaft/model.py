"""The [forces] table of a shaft that drives a wheelset."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Factor, Force, Length, Torque
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet


@dataclass(frozen=True)
class ShaftTorques:
    """[N·mm]. Both are positive."""

    driving: float
    braking: float


class ShaftTorque(ForceModel):
    kind: Literal["shaft_torque"]
    torque: Torque | None = None
    tractive_effort: Force | None = None  # of one wheelset
    wheel_diameter: Length | None = None
    ratio: Factor = 1.0  # the shaft's speed over the wheelset's
    braking_share: Annotated[Factor, Field(le=10)] = 1.0  # of the driving torque

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        at_the_rail = (self.tractive_effort, self.wheel_diameter)
        if not (all(at_the_rail) if self.torque is None else not any(at_the_rail)):
            raise ValueError("give either torque, or tractive_effort and wheel_diameter")
        if self.torque and self.ratio != 1:
            raise ValueError("torque is that of the shaft itself. Remove ratio")
        return self

    def calculate(self, sheet: Sheet) -> ShaftTorques:
        sheet.section("Torque")
        torque = self.torque or 0.0
        if self.tractive_effort and self.wheel_diameter:
            effort = sheet.add("Tractive effort", "F_t", self.tractive_effort, "N")
            wheel = sheet.add("Wheel diameter", "D_w", self.wheel_diameter, "mm")
            torque = effort * wheel / (2 * sheet.add("Speed ratio", "i", self.ratio))
        driving = sheet.add("Torque, driving", "M_driving", torque, "N·mm")
        braking = sheet.add("Braking share", "k_b", self.braking_share) * driving
        return ShaftTorques(driving, sheet.add("Torque, braking", "M_braking", braking, "N·mm"))
