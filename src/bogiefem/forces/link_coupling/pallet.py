"""Hand checks of a coupling's pallet: its ring, its eyes and the pins in them."""

from dataclasses import dataclass
from typing import Annotated

from bogiefem.core.tables import Length, Symbol, Table
from bogiefem.forces.formulas.buckling import check_strut
from bogiefem.forces.formulas.sections import rectangle_second_moment
from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import cos
from bogiefem.materials import Material


class PalletSections(Table):
    """The dimensions that the hand calculation shares with the geometry."""

    bore_radius: Annotated[Length, Symbol("r_i")]
    flange_radius: Annotated[Length, Symbol("r_o")]
    flange_thickness: Annotated[Length, Symbol("t_f")]
    web_thickness: Annotated[Length, Symbol("t_w")]
    web_width: Annotated[Length, Symbol("b_w")]
    lug_radius: Annotated[Length, Symbol("r_e")]

    @property
    def width(self) -> float:
        return self.web_width + 2 * self.flange_thickness


@dataclass(frozen=True)
class PalletStresses:
    """[MPa], for each level of the link force."""

    ring: dict[str, float]
    eye: dict[str, float]


def check_pallet(
    sheet: Sheet,
    pallet: PalletSections,
    forces: CouplingForces,
    material: Material,
    allowable: float,
) -> PalletStresses:
    sheet.section("Pallet")
    pallet = sheet.given(pallet)
    space, joint = forces.coupling.space, forces.coupling.joint
    forces.check_outer_space(sheet, pallet.lug_radius)
    sheet.add("Bore", "D_min", 2 * pallet.bore_radius, "mm", at_least=space.inner_diameter)
    sheet.add("Width", "w", pallet.width, "mm", at_most=space.length)
    sheet.add("Gap of the forks", "w_gap", pallet.web_width, "mm", at_least=joint.core_length)
    return PalletStresses(
        ring=_check_ring(sheet, pallet, forces, material, allowable),
        eye=_check_eyes(sheet, pallet, forces, allowable),
    )


def _check_ring(
    sheet: Sheet,
    pallet: PalletSections,
    forces: CouplingForces,
    material: Material,
    allowable: float,
) -> dict[str, float]:
    sheet.section("Ring")
    coupling, flange = forces.coupling, pallet.flange_thickness
    eye_x = sheet.add("Eye position, x", "x_e", coupling.pallet_eye[0], "mm")
    sheet.add("Eye position, z", "z_e", coupling.pallet_eye[1], "mm")
    depth = sheet.add("Depth of the flanges", "h", pallet.flange_radius - pallet.bore_radius, "mm")
    area = 2 * (2 * flange * depth + pallet.web_width * pallet.web_thickness)
    area = sheet.add("Area of both sides", "A", area, "mm²")
    resultants, stresses = {}, {}
    for level, force in forces.link_forces.items():
        resultant = 2 * force * cos(coupling.link_angle)
        resultants[level] = sheet.add(f"Resultant, {level}", f"F_x,{level}", resultant, "N")
        stresses[level] = sheet.add(
            f"Ring, nominal stress, {level}",
            f"σ_ring,{level}",
            resultants[level] / area,
            "MPa",
            at_most=allowable,
        )
    sideways = 2 * (
        2 * rectangle_second_moment(depth, flange, (pallet.web_width + flange) / 2)
        + rectangle_second_moment(pallet.web_thickness, pallet.web_width)
    )
    check_strut(
        sheet,
        length=2 * eye_x,
        area=area,
        second_moment=sheet.add("Least second moment, sideways", "J_min", sideways, "mm⁴"),
        forces=resultants,
        buckling=coupling.buckling,
        material=material,
    )
    return stresses


def _check_eyes(
    sheet: Sheet, pallet: PalletSections, forces: CouplingForces, allowable: float
) -> dict[str, float]:
    sheet.section("Eyes")
    pin, plate = forces.coupling.pin, pallet.flange_thickness
    net = (2 * pallet.lug_radius - pin.diameter) * plate
    net = sheet.add("Net section of one plate", "A_e", net, "mm²")
    pressure = forces.link_forces["maximum"] / (2 * plate * pin.diameter)
    sheet.add("Pressure on the pin", "p_pin", pressure, "MPa", at_most=pin.allowable_pressure)
    sheet.add("Pressure on the eye", "p_eye", pressure, "MPa", at_most=pin.allowable_eye_pressure)
    return {
        level: sheet.add(
            f"Eye, net tension, {level}",
            f"σ_eye,{level}",
            force / (2 * net),
            "MPa",
            at_most=allowable,
        )
        for level, force in forces.link_forces.items()
    }
