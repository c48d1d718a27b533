"""One spring of the set: its rate, its lengths and its stability."""

from typing import Self

from pydantic import model_validator

from bogiefem.core.errors import InputError
from bogiefem.core.tables import Factor, Length, Stiffness, Table
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension import coil as formulas
from bogiefem.forces.suspension.characteristic import Characteristic
from bogiefem.forces.suspension.coil import Coil, Steel
from bogiefem.forces.suspension.limits import doubt_about, solid_stress_limit
from bogiefem.forces.suspension.wagon import Travel


class Spring(Table):
    wire_diameter: Length
    mean_diameter: Length
    free_length: Length
    active_coils: Factor | None = None
    stated_rate: Stiffness | None = None

    @model_validator(mode="after")
    def _can_be_wound(self) -> Self:
        if self.active_coils is None and self.stated_rate is None:
            raise ValueError("give active_coils, stated_rate or both")
        if self.mean_diameter <= 2 * self.wire_diameter:
            raise ValueError("mean_diameter must be more than twice wire_diameter")
        return self


def record_rate(
    sheet: Sheet, name: str, spring: Spring, steel: Steel, tolerance: float
) -> tuple[Coil, float]:
    """The coil and its real rate. A stated rate never overrules the geometry."""
    sheet.section(f"{name.capitalize()} spring")
    wire = sheet.add("Wire diameter", f"d_{name}", spring.wire_diameter, "mm")
    mean = sheet.add("Mean diameter", f"D_{name}", spring.mean_diameter, "mm")
    length = sheet.add("Free length", f"L_0,{name}", spring.free_length, "mm")
    one_coil, stated = formulas.rate_of_one_coil(wire, mean, steel), spring.stated_rate
    stated = stated and sheet.add("Stated rate", f"R_stated,{name}", stated, "N/mm")
    coils = spring.active_coils
    if coils is None:
        assert stated is not None
        coils = one_coil / stated
        sheet.warnings.append(
            f"The {name} spring's {coils:.2f} active coils are inferred from its stated rate, "
            "which nothing then confirms. Give active_coils from the drawing."
        )
    coils = sheet.add("Active coils", f"n_{name}", coils)
    rate = sheet.add("Rate", f"R_{name}", one_coil / coils, "N/mm")
    if stated and spring.active_coils:
        what, error = f"Error of the stated rate, {name}", 100 * abs(rate - stated) / stated
        if sheet.add(what, f"ΔR_{name}", error, "%", at_most=100 * tolerance) > 100 * tolerance:
            sheet.warnings.append(
                f"The {name} spring is stated as {stated:.5g} N/mm, but as drawn it has "
                f"{rate:.5g} N/mm, which is what is used. The stated rate needs "
                f"{one_coil / stated:.2f} active coils."
            )
    coil = Coil(wire, mean, coils, length)
    if coil.solid_length >= length:
        raise InputError(
            f"forces.{name}: {coils:.3g} active coils are {coil.solid_length:.4g} mm long when "
            "solid, which is more than free_length. Use fewer coils or thinner wire."
        )
    return coil, rate


def check_lengths(
    sheet: Sheet, name: str, coil: Coil, springs: Characteristic, steel: Steel, travel: Travel
) -> None:
    sheet.section(f"{name.capitalize()} spring at the stop")
    at_stop = springs.compression(name, travel.stop)
    sheet.add("Total coils", f"n_t,{name}", coil.total_coils)
    solid = sheet.add("Solid length", f"L_c,{name}", coil.solid_length, "mm")
    gaps = sheet.add("Sum of the least gaps", f"S_a,{name}", coil.least_gaps, "mm")
    least = sheet.add("Least permitted length", f"L_n,{name}", solid + gaps, "mm")
    length = coil.free_length - at_stop
    sheet.add(f"Length at the stop, {name}", f"L_stop,{name}", length, "mm", at_least=least)
    sheet.add(
        f"Stress when solid, {name}",
        f"τ_c,{name}",
        formulas.solid_shear(springs.spring_rate(name), coil),
        "MPa",
        at_most=steel.solid_stress_limit or solid_stress_limit(coil.wire_diameter),
        doubt="" if steel.solid_stress_limit else doubt_about(coil.wire_diameter),
    )
    critical = formulas.buckling_travel(coil, steel, travel.seating_coefficient)
    critical = sheet.add("Buckling travel", f"s_K,{name}", critical, "mm")
    sheet.add(f"Travel against buckling, {name}", f"s_stop,{name}", at_stop, "mm", at_most=critical)
