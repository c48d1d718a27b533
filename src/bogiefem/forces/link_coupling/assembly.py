"""Hand values of a whole link coupling, whose pallet and flanges are taken as rigid."""

from typing import Annotated

from bogiefem.core.tables import Stiffness, Symbol, Table, TorsionalStiffness
from bogiefem.forces.link_coupling.link import LinkSections
from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.sheet import Sheet
from bogiefem.materials import Material


class JointRates(Table):
    """Of each rubber joint."""

    radial: Annotated[Stiffness, Symbol("k_r")]
    axial: Stiffness
    torsional: TorsionalStiffness  # about its own axis
    conical: TorsionalStiffness


def torsional_stiffness(
    sheet: Sheet, joint: JointRates, link: LinkSections, forces: CouplingForces, material: Material
) -> float:
    """[N·m/rad]. The two links of a pair act side by side, and the two pairs in series."""
    sheet.section("Torsional stiffness")
    joint, link, coupling = sheet.given(joint, "joint"), sheet.given(link), forces.coupling
    area = sheet.add("Area of a shank", "A", link.shank_area, "mm²")
    rate = 1 / (2 / joint.radial + coupling.link_length / (material.E * area))
    rate = sheet.add("Rate of a link with its joints", "k_l", rate, "N/mm")
    return sheet.add(
        "Torsional stiffness", "k_t", rate * coupling.link_spacing**2 / 4000, "N·m/rad"
    )
