"""Hand checks of a coupling's pin, which carries a joint between the two plates of a fork."""

from dataclasses import dataclass
from typing import Annotated

from bogiefem.core.tables import Length, Symbol, Table
from bogiefem.forces.formulas.sections import tube_section_modulus
from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.sheet import Sheet


class Fork(Table):
    """The dimensions that the hand calculation shares with the geometry."""

    plate_thickness: Annotated[Length, Symbol("t_f")]
    fork_gap: Annotated[Length, Symbol("b_w")]  # between the plates


@dataclass(frozen=True)
class PinStresses:
    """At the maximum link force [MPa]."""

    shear: float
    bending: float


def check_pin(sheet: Sheet, fork: Fork, forces: CouplingForces, allowable: float) -> PinStresses:
    """Each part presses evenly along its length. A tight fit bends the pin less."""
    sheet.section("Pin")
    fork, pin, force = sheet.given(fork), forces.coupling.pin, forces.link_forces["maximum"]
    pressure = force / (2 * fork.plate_thickness * pin.diameter)
    sheet.add("Pressure on the pin", "p_pin", pressure, "MPa", at_most=pin.allowable_pressure)
    lever = (fork.plate_thickness + fork.fork_gap) / 2 - forces.coupling.joint.core_length / 4
    moment = sheet.add("Bending moment", "M_b", force / 2 * lever, "N·mm")
    modulus = sheet.add("Section modulus", "W", float(tube_section_modulus(pin.diameter, 0)), "mm³")
    bending = sheet.add("Pin in bending", "σ_b", moment / modulus, "MPa", at_most=allowable)
    return PinStresses(sheet["τ"].value, bending)
