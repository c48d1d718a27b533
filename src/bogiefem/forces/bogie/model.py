"""The [forces] table of a bogie: exceptional and service loads from the vehicle's masses.

The formulas are recalled from the practice of UIC 615-4 and EN 13749. Neither was consulted.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core import tables
from bogiefem.core.tables import Factor, Length, Mass, Ratio, Stiffness, Symbol, Table, Unit
from bogiefem.core.units import GRAVITY
from bogiefem.forces.bogie.roles import Roles
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import largest

_Load = Annotated[float, Unit("kg"), Field(ge=0)]
_Force = Annotated[tables.SignedForce, Field(ge=0)]
_Share = Annotated[Ratio, Field(lt=1)]
_Acceleration = Annotated[Ratio, Field(le=100)]  # in g
_Twist = Annotated[Ratio, Field(le=0.05)]

# A value below these was typed in tonnes, metres or kN/mm.
_LEAST = {
    **dict.fromkeys(("exceptional_payload", "normal_payload", "bogie_mass"), (150, "kg")),
    "motor_mass": (10, "kg"),
    **dict.fromkeys(("wheelbase", "wheel_diameter", "spring_spacing", "rail_spacing"), (100, "mm")),
    **dict.fromkeys(("vertical_stiffness", "lateral_stiffness"), (30, "N/mm")),
}
_WIDEST_TRACK = 1800  # mm, between the contact points
_ORIGIN = (
    "The bogie's loads follow formulas that are recalled from practice, and conform to no "
    "standard. Only the coefficients for the transverse and lozenging forces agree with a "
    "published table. Check the unconfirmed ones against the rules that apply to your vehicle."
)


class TrackCoefficients(Table):
    """Those that reproduce table 1 of Adv. Mater. Sci. Eng. 2017, article 5656497."""

    transverse_base: Annotated[_Force, Symbol("F_0")] = 10_000  # of an axle
    exceptional_transverse_share: Annotated[_Share, Symbol("k_ye")] = 1 / 12
    service_transverse_share: Annotated[_Share, Symbol("k_ys")] = 1 / 8
    exceptional_lozenging_share: Annotated[_Share, Symbol("k_xe")] = 0.1
    service_lozenging_share: Annotated[_Share, Symbol("k_xs")] = 0.05


class UnconfirmedCoefficients(Table):
    exceptional_vertical_factor: Annotated[Factor, Field(ge=1), Symbol("k_z")] = 1.4
    service_payload_factor: Annotated[Factor, Symbol("k_P")] = 1.2
    roll: Annotated[_Share, Symbol("α")] = 0.1
    bounce: Annotated[_Share, Symbol("β")] = 0.2
    straight_transverse_share: Annotated[Ratio, Field(le=1), Symbol("k_yd")] = 0.5  # of a curve's
    exceptional_twist: Annotated[_Twist, Symbol("g_e")] = 0.01
    service_twist: Annotated[_Twist, Symbol("g_s")] = 0.005
    shunting: Annotated[_Acceleration, Symbol("a_sh")] = 3
    exceptional_adhesion: Annotated[_Share, Symbol("μ_e")] = 0.35
    service_adhesion: Annotated[_Share, Symbol("μ_s")] = 0.15
    exceptional_motor_longitudinal: Annotated[_Acceleration, Symbol("a_xe")] = 3
    exceptional_motor_lateral: Annotated[_Acceleration, Symbol("a_ye")] = 5
    exceptional_motor_vertical: Annotated[_Acceleration, Symbol("a_ze")] = 10
    service_motor_longitudinal: Annotated[_Acceleration, Symbol("a_xs")] = 2.5
    service_motor_lateral: Annotated[_Acceleration, Symbol("a_ys")] = 2.5
    service_motor_vertical: Annotated[_Acceleration, Symbol("a_zs")] = 3


class Coefficients(UnconfirmedCoefficients, TrackCoefficients):
    pass


@dataclass(frozen=True)
class LoadLevel:
    """Exceptional loads, or those in service [N]."""

    vertical: float  # on each secondary spring
    transverse: float  # on the bogie
    lozenging: float  # on each axlebox
    twist: float  # by which each axlebox rises or falls [mm]
    traction: float  # of the bogie
    torque: float  # of both wheelsets [N·mm]
    motor: tuple[float, float, float]  # its inertia along each axis


@dataclass(frozen=True)
class BogieLoads:
    bogie: "Bogie"
    exceptional: LoadLevel
    service: LoadLevel
    shunting: float  # [N]
    motor_weight: float


class Bogie(ForceModel):
    kind: Literal["bogie"]
    vehicle_mass: Annotated[Mass, Symbol("M_v")]  # empty, with both its bogies
    exceptional_payload: Annotated[_Load, Symbol("P_1")]
    normal_payload: Annotated[_Load, Symbol("P_2")]
    bogie_mass: Annotated[Mass, Symbol("m")]  # of one, with its wheelsets and motors
    motor_mass: Annotated[_Load, Symbol("m_M")]  # of one that hangs on the frame; 0 for none
    wheelbase: Annotated[Length, Symbol("l")]
    wheel_diameter: Annotated[Length, Symbol("D_w")]
    spring_spacing: Annotated[Length, Symbol("b")]  # between the primary springs of an axle
    rail_spacing: Annotated[Length, Symbol("b_r")] = 1500  # between the wheels' contact points
    vertical_stiffness: Annotated[Stiffness, Symbol("c_z")]  # of the primary suspension at a wheel
    lateral_stiffness: Annotated[Stiffness, Symbol("c_y")]
    lateral_spring_force: Annotated[_Force, Symbol("F_2y")] = 0  # of both, when a stop closes
    coefficients: Coefficients = Field(default_factory=Coefficients)
    faces: Roles | None = None  # of a user's own frame

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key, (least, unit) in _LEAST.items():
            if 0 < getattr(self, key) < least:
                raise ValueError(
                    f"{key} is only {getattr(self, key):g} {unit}. A bare number is in {unit}: "
                    "correct it, or give its unit"
                )
        if self.vehicle_mass <= 2 * self.bogie_mass:
            raise ValueError("vehicle_mass leaves nothing for the body. Include both bogies in it")
        if self.bogie_mass <= 2 * self.motor_mass:
            raise ValueError("bogie_mass leaves nothing for the frame. Include both motors in it")
        if self.normal_payload > self.exceptional_payload:
            raise ValueError("normal_payload is above exceptional_payload. Swap them")
        if self.faces and bool(self.faces.motors) != bool(self.motor_mass):
            raise ValueError("give both motor_mass and faces.motors, or a mass of 0 and no motors")
        return self

    def calculate(self, sheet: Sheet) -> BogieLoads:
        sheet.warnings.append(_ORIGIN)
        sheet.section("Vehicle")
        bogie, gravity = sheet.given(self), sheet.add("Gravity", "g", GRAVITY, "m/s²")
        values, symbols = dict(self.coefficients), dict[str, float]()
        for title, table in (
            ("Coefficients that agree with a published table", TrackCoefficients),
            ("Unconfirmed coefficients", UnconfirmedCoefficients),
        ):
            sheet.section(title)
            symbols |= sheet.given(table(**{key: values[key] for key in table.model_fields}))
        k = self.coefficients.model_copy(update=symbols)

        sheet.section("Exceptional loads")
        laden = bogie.vehicle_mass + bogie.exceptional_payload
        exceptional = _load_level(
            sheet,
            "e",
            bogie,
            laden,
            k.exceptional_vertical_factor * gravity * (laden - 2 * bogie.bogie_mass) / 4,
            2 * (k.transverse_base + k.exceptional_transverse_share * laden * gravity),
            {key.removeprefix("exceptional_"): value for key, value in k},
        )
        shunting = sheet.add("Shunting force", "F_sh", k.shunting * gravity * bogie.bogie_mass, "N")
        sheet.section("Loads in service")
        laden = bogie.vehicle_mass + k.service_payload_factor * bogie.normal_payload
        service = _load_level(
            sheet,
            "s",
            bogie,
            laden,
            gravity * (laden - 2 * bogie.bogie_mass) / 4,
            k.service_transverse_share * laden * gravity,
            {key.removeprefix("service_"): value for key, value in k},
        )
        weight = sheet.add("Weight of a motor", "G_M", bogie.motor_mass * gravity, "N")
        sheet.warnings += self._doubts(exceptional)
        return BogieLoads(bogie, exceptional, service, shunting, weight)

    def _doubts(self, exceptional: LoadLevel) -> list[str]:
        """On inputs that are possible, and lower a load."""
        doubts = {
            "With no motors the frame takes no torque of the wheelsets. If a gearbox or a motor's "
            "nose rests on it, add that reaction.": not self.motor_mass,
            "rail_spacing is wider than any track, which lowers the twist. Check it.": (
                self.rail_spacing > _WIDEST_TRACK
            ),
            "lateral_spring_force is so high that the stops are never loaded. Check it.": (
                self.lateral_spring_force >= exceptional.transverse
            ),
            "service_payload_factor is below 1, and so takes less than the normal payload.": (
                self.coefficients.service_payload_factor < 1
            ),
        }
        return [text for text, applies in doubts.items() if applies]


def _load_level(
    sheet: Sheet,
    index: str,
    bogie: Bogie,
    laden: float,
    vertical: float,
    transverse: float,
    k: Mapping[str, float],
) -> LoadLevel:
    """`laden` is the vehicle's mass [kg], and `k` has this level's coefficients."""

    def add(name: str, symbol: str, value: float, unit: str = "N") -> float:
        return sheet.add(name, symbol + index, value, unit)

    gravity = sheet.term("g")
    vertical = add("Vertical force on each side", "F_z", vertical)
    transverse = add("Transverse force", "F_y", transverse)
    lozenging = k["lozenging_share"] * (2 * vertical + bogie.bogie_mass * gravity)
    lozenging = add("Lozenging force on each wheel", "F_x", lozenging)
    # Inboard axleboxes need more force for the wheels' moment. Outboard ones are given no less.
    lozenging *= largest(bogie.rail_spacing / bogie.spring_spacing, 1)
    lozenging = add("Lozenging force on each axlebox", "F_xb", lozenging)
    # One wheel falls by the twist over the wheelbase. Less a rigid motion, all move by a quarter.
    twist = k["twist"] * bogie.wheelbase * bogie.spring_spacing / bogie.rail_spacing / 4
    twist = add("Rise or fall of each axlebox", "h_", twist, "mm")
    traction = add("Traction force", "F_t", k["adhesion"] * laden * gravity / 2)
    if not bogie.motor_mass:
        return LoadLevel(vertical, transverse, lozenging, twist, traction, 0, (0, 0, 0))
    torque = add("Torque of both wheelsets", "M_t", traction * bogie.wheel_diameter / 2, "N·mm")
    x, y, z = (
        add(
            f"Inertia of a motor, {way}",
            f"F_M{axis}",
            k[f"motor_{way}"] * gravity * bogie.motor_mass,
        )
        for axis, way in zip("xyz", ("longitudinal", "lateral", "vertical"), strict=True)
    )
    return LoadLevel(vertical, transverse, lozenging, twist, traction, torque, (x, y, z))
