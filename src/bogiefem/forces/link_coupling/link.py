"""Hand checks of a coupling's link: its eyes with their press fit, and its shank."""

from dataclasses import dataclass
from typing import Annotated

from bogiefem.core.tables import Length, Symbol, Table
from bogiefem.forces.formulas import press_fit
from bogiefem.forces.formulas.buckling import check_strut
from bogiefem.forces.formulas.sections import plane_von_mises, rectangle_second_moment
from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import largest, smallest
from bogiefem.materials import STEEL_MODULI, Material

_STIFFER_JOINT = (
    "the joint's ring is given the link's Young's modulus, and a steel ring presses harder. "
    "Model the link as your own part, with the bush's E under [[contacts]]."
)


class LinkSections(Table):
    """The dimensions that the hand calculation shares with the geometry."""

    eye_wall: Annotated[Length, Symbol("t")]
    eye_width: Annotated[Length, Symbol("b")]
    flange_width: Annotated[Length, Symbol("b_f")]
    flange_thickness: Annotated[Length, Symbol("t_f")]
    web_height: Annotated[Length, Symbol("h_w")]
    web_thickness: Annotated[Length, Symbol("t_w")]

    @property
    def shank_area(self) -> float:
        """[mm²]"""
        return 2 * self.flange_width * self.flange_thickness + self.web_height * self.web_thickness


@dataclass(frozen=True)
class LinkStresses:
    """[MPa]. The stresses are given for each level of the link force."""

    fit_pressure: float  # at the greatest interference
    fit_hoop: float
    eye: dict[str, float]
    shank: dict[str, float]


def check_link(
    sheet: Sheet, link: LinkSections, forces: CouplingForces, material: Material, allowable: float
) -> LinkStresses:
    sheet.section("Link")
    link = sheet.given(link)
    joint = forces.coupling.joint
    outer = sheet.add("Outer diameter of the eye", "D_o", joint.diameter + 2 * link.eye_wall, "mm")
    forces.check_outer_space(sheet, outer / 2)
    sheet.add("Eye width within the core", "w_eye", link.eye_width, "mm", at_most=joint.core_length)
    sheet.add("Width", "w", joint.core_length, "mm", at_most=forces.coupling.space.length)
    pressure, hoop, eye = _check_eye(sheet, link, outer, forces, material, allowable)
    shank = _check_shank(sheet, link, forces, material, allowable)
    return LinkStresses(pressure, hoop, eye, shank)


def _check_eye(
    sheet: Sheet,
    link: LinkSections,
    outer: float,
    forces: CouplingForces,
    material: Material,
    allowable: float,
) -> tuple[float, float, dict[str, float]]:
    sheet.section("Eye")
    joint, pin = forces.coupling.joint, forces.coupling.pin
    pressures = {}
    for end, interference in forces.interferences.items():
        pressure = press_fit.contact_pressure(
            interference, pin.diameter, joint.diameter, outer, joint.bore_pressure, material.E
        )
        name = f"Fit pressure, {end}. interference"
        pressures[end] = sheet.add(name, f"p_{end}", largest(pressure, 0), "MPa")
    pressure = pressures["max"]
    hoop = press_fit.hoop_stress(pressure, joint.diameter, outer)
    hoop = sheet.add("Hoop stress from the fit", "σ_t", hoop, "MPa")
    is_softer = STEEL_MODULI[0] > material.E and forces.interferences["max"] > 0
    stresses = {}
    for level, force in forces.link_forces.items():
        tension = force / (2 * link.eye_wall * link.eye_width)
        tension = sheet.add(f"Net tension in the eye, {level}", f"σ_n,{level}", tension, "MPa")
        stresses[level] = sheet.add(
            f"Eye, von Mises, {level}",
            f"σ_eye,{level}",
            plane_von_mises(hoop + tension, -pressure),
            "MPa",
            at_most=allowable,
            doubt=_STIFFER_JOINT * is_softer,
        )
        safety = material.yield_strength / stresses[level]
        sheet.add(f"Eye, safety against yield, {level}", f"k_eye,{level}", safety)
    return pressure, hoop, stresses


def _check_shank(
    sheet: Sheet, link: LinkSections, forces: CouplingForces, material: Material, allowable: float
) -> dict[str, float]:
    sheet.section("Shank")
    width, flange = link.flange_width, link.flange_thickness
    height, web = link.web_height, link.web_thickness
    area = sheet.add("Area", "A", link.shank_area, "mm²")
    stresses = {
        level: sheet.add(
            f"Shank tension, {level}", f"σ_shank,{level}", force / area, "MPa", at_most=allowable
        )
        for level, force in forces.link_forces.items()
    }
    in_plane = 2 * rectangle_second_moment(width, flange, (height + flange) / 2)
    in_plane += rectangle_second_moment(web, height)
    sideways = 2 * rectangle_second_moment(flange, width) + rectangle_second_moment(height, web)
    least = smallest(
        sheet.add("Second moment, in plane", "J_y", in_plane, "mm⁴"),
        sheet.add("Second moment, sideways", "J_z", sideways, "mm⁴"),
    )
    check_strut(
        sheet,
        length=forces.coupling.link_length,
        area=area,
        second_moment=sheet.add("Least second moment", "J_min", least, "mm⁴"),
        forces=forces.link_forces,
        buckling=forces.coupling.buckling,
        material=material,
    )
    return stresses
