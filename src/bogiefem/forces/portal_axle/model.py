"""The portal axle of a low-floor tram (Reichert 2023): its data and its calculation."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Factor, Length, Ratio, Stiffness, Symbol, Weight
from bogiefem.forces.formulas.bearings import Bearing
from bogiefem.forces.model import ForceModel
from bogiefem.forces.portal_axle import swing_arms, wheel_bearings
from bogiefem.forces.portal_axle.swing_arms import Stations
from bogiefem.forces.portal_axle.wheel_bearings import BearingPair, Duty, WheelLoads
from bogiefem.forces.sheet import Sheet

_Friction = Annotated[Ratio, Field(le=1)]


@dataclass(frozen=True)
class AxleForces:
    """What the beam's load cases need from the sheet."""

    axle: "PortalAxle"
    bearings: BearingPair
    wheels: dict[str, WheelLoads]  # "light", "heavy" and "straight"


class PortalAxle(ForceModel):
    kind: Literal["portal_axle"]
    wheel_load: Annotated[Weight, Symbol("Q_0")]
    wheel_radius: Annotated[Length, Symbol("r")]
    load_transfer: Annotated[Ratio, Field(lt=1), Symbol("q")]
    lateral_ratio: Annotated[Ratio, Symbol("κ")]
    lateral_friction: Annotated[_Friction, Symbol("μ_y")]
    curve_adhesion: Annotated[_Friction, Symbol("μ_c")]
    straight_adhesion: Annotated[_Friction, Symbol("μ_s")]
    braking_adhesion: Annotated[_Friction, Symbol("μ_b")]
    beam_weight: Annotated[Weight, Symbol("G")]
    spring_rate: Stiffness
    arms: Literal["leading", "trailing"] = "leading"
    pin_bushes: Literal["rigid", "swivelling"] = "rigid"
    stations: Stations
    large_bearing: Bearing
    small_bearing: Bearing
    duty: Duty
    required_static_safety: Factor

    @model_validator(mode="after")
    def _arms_lie_inside_the_bearings(self) -> Self:
        if self.stations.arm >= self.stations.large_bearing:
            raise ValueError("stations.arm must be inboard of the large bearing. Reduce it")
        return self

    def calculate(self, sheet: Sheet) -> AxleForces:
        sheet.section("Vehicle")
        axle = sheet.given(self)
        stations = sheet.given(self.stations)
        bearings = BearingPair(
            large=sheet.given(self.large_bearing, "large bearing", "_L"),
            small=sheet.given(self.small_bearing, "small bearing", "_S"),
            large_offset=stations.large_bearing_offset,
            small_offset=stations.small_bearing_offset,
        )
        q0, transfer = axle.wheel_load, axle.load_transfer
        wheels = {
            name: wheel_bearings.load_wheel(
                sheet,
                name,
                bearings,
                vertical=vertical,
                lateral_ratio=lateral_ratio,
                adhesion=adhesion,
                braking_adhesion=axle.braking_adhesion,
                radius=axle.wheel_radius,
            )
            for name, vertical, lateral_ratio, adhesion in (
                ("light", q0 * (1 - transfer), axle.lateral_friction, axle.curve_adhesion),
                ("heavy", q0 * (1 + transfer), axle.lateral_ratio, axle.curve_adhesion),
                ("straight", q0, axle.lateral_ratio, axle.straight_adhesion),
            )
        }
        swing_arms.load_arms(sheet, wheels, stations, axle.beam_weight)
        wheel_bearings.check_static_safety(sheet, wheels, bearings, axle.required_static_safety)
        wheel_bearings.check_life(sheet, wheels, bearings, axle.duty, axle.wheel_radius)
        return AxleForces(axle, bearings, wheels)
