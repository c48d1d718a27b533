"""Nominal stresses in the axle beam of a portal axle."""

from bogiefem.forces.formulas.sections import tube_section_modulus
from bogiefem.forces.portal_axle.model import AxleForces
from bogiefem.forces.sheet import Sheet


def check_journal(
    sheet: Sheet, forces: AxleForces, bore: float, allowable: float
) -> dict[str, float]:
    """Bending stress under the large bearing, for each wheel state [MPa]."""
    sheet.section("Axle beam")
    bore = sheet.add("Bore", "d_i", bore, "mm")
    modulus = tube_section_modulus(forces.bearings.large.bore, bore)
    modulus = sheet.add("Section modulus of the large seat", "W", modulus, "mm³")
    return {
        state: sheet.add(
            f"Bending at the large bearing, {state}",
            f"σ_b,{state}",
            wheel.small.radial * forces.bearings.span / modulus,
            "MPa",
            at_most=allowable,
        )
        for state, wheel in forces.wheels.items()
    }
