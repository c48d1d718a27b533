"""The link coupling of a tram wheel (Folwarczný 2018): its data, forces, joints and pins."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import (
    Angle,
    Coordinate,
    Factor,
    Force,
    Length,
    SignedStress,
    Stress,
    Symbol,
    Table,
    Weight,
)
from bogiefem.forces.formulas.buckling import Buckling
from bogiefem.forces.formulas.fits import fit_limits
from bogiefem.forces.formulas.sections import circle_area
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import PI, asin, cos, sin, sqrt


class Space(Table):
    """The ring that the coupling must fit in."""

    outer_diameter: Length
    inner_diameter: Length
    length: Length


class Joint(Table):
    """The rubber-metal joint that is pressed into each eye of a link."""

    diameter: Annotated[Length, Symbol("D")]
    core_length: Annotated[Length, Symbol("l_j")]
    fit: str
    bore_pressure: Annotated[SignedStress, Field(ge=0), Symbol("p_1")]
    radial_rating: Force
    angle_rating: Angle
    axial_rating: Force
    axial_force: Force | None = None  # the statics give none, so only a stated one is checked

    @model_validator(mode="after")
    def _fit_is_tabulated(self) -> Self:
        fit_limits(self.fit, self.diameter)
        return self


class Pin(Table):
    diameter: Annotated[Length, Symbol("d")]
    allowable_shear: Stress
    allowable_pressure: Stress
    allowable_eye_pressure: Stress


@dataclass(frozen=True)
class CouplingForces:
    """What the checks and load cases of the link and the pallet need from the sheet."""

    coupling: "LinkCoupling"
    link_forces: dict[str, float]  # "nominal" and "maximum" [N]
    interferences: dict[str, float]  # "min" and "max", on the diameter [µm]
    pin_radius: float  # of the circle on which all the pins lie [mm]

    def check_outer_space(self, sheet: Sheet, eye_radius: float) -> None:
        """Judges the reach of the eyes round the pins, with the coupling centred."""
        space = self.coupling.space
        swept = 2 * (self.pin_radius + eye_radius)
        sheet.add("Diameter swept by the eyes", "D_max", swept, "mm", at_most=space.outer_diameter)


class LinkCoupling(ForceModel):
    kind: Literal["link_coupling"]
    wheel_load: Annotated[Weight, Symbol("Q_nominal")]
    max_wheel_load: Annotated[Weight, Symbol("Q_maximum")]
    adhesion: Annotated[Factor, Field(le=1), Symbol("μ")]
    wheel_radius: Annotated[Length, Symbol("r")]
    link_spacing: Annotated[Length, Symbol("a")]
    link_length: Annotated[Length, Symbol("L")]
    link_angle: Annotated[Angle, Field(lt=90), Symbol("φ")]
    shaft_offset: Annotated[Coordinate, Field(ge=0), Symbol("e")]
    space: Space
    joint: Joint
    pin: Pin
    buckling: Buckling

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.max_wheel_load < self.wheel_load:
            raise ValueError("max_wheel_load is below wheel_load. Raise it")
        if self.pin.diameter >= self.joint.diameter:
            raise ValueError("pin.diameter must be less than joint.diameter")
        if self.shaft_offset >= self._reach:
            raise ValueError("the links cannot follow so large a shaft_offset. Reduce it")
        return self

    @property
    def _reach(self) -> float:
        """The offset that would swing a link through 90°, with the two pairs 2φ apart [mm]."""
        return self.link_length * sin(2 * self.link_angle)

    @property
    def pallet_eye(self) -> tuple[float, float]:
        """x and z of the pallet's first eye [mm]. The links are chords of one circle."""
        lever, half_link, angle = self.link_spacing / 2, self.link_length / 2, self.link_angle
        return (
            lever * sin(angle) + half_link * cos(angle),
            lever * cos(angle) - half_link * sin(angle),
        )

    def calculate(self, sheet: Sheet) -> CouplingForces:
        sheet.section("Coupling")
        coupling = sheet.given(self).model_copy(
            update={"joint": sheet.given(self.joint, "joint"), "pin": sheet.given(self.pin, "pin")}
        )
        forces = coupling._link_forces(sheet)
        pin_radius = coupling._kinematics(sheet)
        coupling._check_joint_and_pin(sheet, forces["maximum"])
        return CouplingForces(coupling, forces, coupling._interferences(sheet), pin_radius)

    def _link_forces(self, sheet: Sheet) -> dict[str, float]:
        sheet.section("Torque and link force")
        forces = {}
        for level, load in (("nominal", self.wheel_load), ("maximum", self.max_wheel_load)):
            torque = load * self.adhesion * self.wheel_radius
            torque = sheet.add(f"Torque, {level}", f"M_{level}", torque, "N·mm")
            force = torque / self.link_spacing
            forces[level] = sheet.add(f"Link force, {level}", f"F_{level}", force, "N")
        return forces

    def _kinematics(self, sheet: Sheet) -> float:
        sheet.section("Kinematics")
        offset, length = self.shaft_offset, self.link_length
        error = sheet.add("Kinematic error", "Δφ", offset**2 / (self.link_spacing * length), "rad")
        sheet.add("Kinematic error in degrees", "Δφ_deg", error * 180 / PI, "°")
        swing = asin(offset / self._reach)
        sheet.add("Joint angle", "β", swing, "°", at_most=self.joint.angle_rating)
        radius = sqrt(self.link_spacing**2 + length**2) / 2
        return sheet.add("Radius of the pin circle", "R", radius, "mm")

    def _check_joint_and_pin(self, sheet: Sheet, force: float) -> None:
        sheet.section("Joint and pin")
        joint, pin = self.joint, self.pin
        sheet.add("Joint radial force", "F_r", force, "N", at_most=joint.radial_rating)
        if joint.axial_force is not None:
            sheet.add(
                "Joint axial force", "F_a", joint.axial_force, "N", at_most=joint.axial_rating
            )
        shear = force / (2 * circle_area(pin.diameter))
        sheet.add("Pin in double shear", "τ", shear, "MPa", at_most=pin.allowable_shear)

    def _interferences(self, sheet: Sheet) -> dict[str, float]:
        sheet.section(f"Fit Ø{self.joint.diameter:g} {self.joint.fit}")
        limits = fit_limits(self.joint.fit, self.joint.diameter)
        hole = sheet.add("Hole, upper deviation", "ES", limits.hole_upper, "µm")
        lower = sheet.add("Joint, lower deviation", "ei", limits.shaft_lower, "µm")
        upper = sheet.add("Joint, upper deviation", "es", limits.shaft_upper, "µm")
        return {
            "min": sheet.add("Least interference", "δ_min", lower - hole, "µm"),
            "max": sheet.add("Greatest interference", "δ_max", upper, "µm"),
        }
