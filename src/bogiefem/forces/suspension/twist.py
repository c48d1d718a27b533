"""Safety against derailment of an empty wagon with two two-axle bogies, on twisted track."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import (
    Factor,
    Force,
    Length,
    SignedForce,
    Stiffness,
    Symbol,
    Table,
    TorsionalStiffness,
)
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.characteristic import Characteristic
from bogiefem.forces.suspension.unloading import Chain
from bogiefem.forces.suspension.wagon import Wagon, g

WHEELS = 8


class Twist(Table):
    bogie_wheelbase: Annotated[Length, Field(ge=1000), Symbol("l_bogie")]
    pivot_distance: Annotated[Length, Symbol("l_body")]
    wheel_spacing: Annotated[Length, Symbol("b_w")]
    spring_spacing: Annotated[Length, Symbol("b_s")]
    side_bearer_spacing: Annotated[Length, Symbol("b_g")]
    side_bearer_rate: Annotated[Stiffness, Symbol("R_g")]  # of one whole side bearer
    side_bearer_clearance: Length | None = None
    frame_stiffness: Annotated[TorsionalStiffness, Symbol("c_frame")]
    body_stiffness: Annotated[TorsionalStiffness, Symbol("c_body")]
    guiding_force: Annotated[Force, Symbol("Y")]
    other_unloading: Annotated[SignedForce, Field(ge=0), Symbol("ΔQ_other")] = 0.0
    max_ratio: Factor
    bogie_twist: Factor | None = None  # ‰
    body_twist: Factor | None = None

    @model_validator(mode="after")
    def _twists_are_known(self) -> Self:
        if self.bogie_twist is None and self.bogie_wheelbase > 4000:
            raise ValueError(
                "the test twist is known for a bogie_wheelbase to 4 m. Give bogie_twist"
            )
        if self.body_twist is None and not 4000 <= self.pivot_distance <= 20_000:
            raise ValueError(
                "the test twist is known for a pivot_distance of 4 to 20 m. Give body_twist"
            )
        return self


def check_derailment(
    sheet: Sheet, twist: Twist, wagon: Wagon, springs: Characteristic, empty: float, stop: float
) -> None:
    sheet.section("Twisted track, empty")
    twist = sheet.given(twist)
    short, long, track = twist.bogie_wheelbase, twist.pivot_distance, twist.wheel_spacing
    bogie = sheet.add("Test twist, bogie", "g_bogie", twist.bogie_twist or 7 - 5000 / short, "‰")
    body = sheet.add("Test twist, body", "g_body", twist.body_twist or 15_000 / long + 2, "‰")
    bogie = sheet.add("Lift, bogie", "z_bogie", bogie * short / 1000, "mm")
    body = sheet.add("Lift, body", "z_body", body * long / 1000, "mm")
    lever = sheet.add("Wheel over spring spacing", "ρ", track / twist.spring_spacing)
    sets = sheet.add("Sets on a wheel", "j", wagon.spring_sets / WHEELS)
    bearers = twist.side_bearer_rate * twist.side_bearer_spacing**2 / 2
    bearers = sheet.add("Side bearers in roll", "c_g", bearers, "N·mm/rad")
    frame = track**2 / (1000 * twist.frame_stiffness)
    frame = sheet.add("Give of the frame", "a_frame", frame, "mm/N")
    above = 2 * track**2 * (2 / bearers + 1 / (1000 * twist.body_stiffness))
    above = sheet.add("Give of the side bearers and body", "a_body", above, "mm/N")
    chain = Chain(bogie, body, lever, sets, frame, above)

    by_bogie, by_body = chain.linear_unloading(springs.rate(empty))
    sheet.add("Unloading by the bogie, at the empty rate", "ΔQ_bogie,empty", by_bogie, "N")
    sheet.add("Unloading by the body, at the empty rate", "ΔQ_body,empty", by_body, "N")
    by_bogie, by_body = chain.unloading(springs, empty)
    by_bogie = sheet.add("Unloading by the bogie, on both stages", "ΔQ_bogie", by_bogie, "N")
    by_body = sheet.add("Unloading by the body, on both stages", "ΔQ_body", by_body, "N")
    deflection = springs.deflection(empty + chain.change_on_a_set(by_bogie + by_body))
    sheet.add("Deflection on twisted track", "s_twist", deflection, "mm", at_most=stop)
    closing = by_body * track * twist.side_bearer_spacing / bearers
    sheet.add("Side bearer travel", "s_g", closing, "mm", at_most=twist.side_bearer_clearance)
    static = sheet.add("Static wheel load", "Q_0", wagon.tare * g / WHEELS, "N")
    least = static - by_bogie - by_body - twist.other_unloading
    least = sheet.add("Least wheel load", "Q_min", least, "N")
    ratio = twist.guiding_force / least if least > 0 else math.inf  # the wheel lifts
    sheet.add("Derailment ratio Y/Q", "Y/Q", ratio, at_most=twist.max_ratio)
