"""The [forces] table of a suspension."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.errors import InputError
from bogiefem.core.tables import Factor
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.brief import Brief, Design
from bogiefem.forces.suspension.buffers import Buffers, check_buffers
from bogiefem.forces.suspension.characteristic import Characteristic, record_states
from bogiefem.forces.suspension.coil import Coil, Steel
from bogiefem.forces.suspension.design import design_springs
from bogiefem.forces.suspension.fatigue import LoadedSpring, Service
from bogiefem.forces.suspension.spring import Spring, check_lengths, record_rate
from bogiefem.forces.suspension.twist import WHEELS, Twist, check_derailment
from bogiefem.forces.suspension.wagon import Travel, Wagon


@dataclass(frozen=True)
class SpringSet:
    """What a model of either spring needs."""

    outer: LoadedSpring
    inner: LoadedSpring
    steel: Steel
    lateral_travel: float  # mm

    def spring(self, name: str) -> LoadedSpring:
        return self.outer if name == "outer" else self.inner


class Suspension(ForceModel):
    kind: Literal["suspension"]
    wagon: Wagon
    travel: Travel
    steel: Steel
    outer: Spring | None = None
    inner: Spring | None = None
    design: Design | None = None
    rate_tolerance: Annotated[Factor, Field(lt=1)] = 0.05  # between a stated rate and the real one
    buffers: Buffers | None = None
    twist: Twist | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.design and (self.outer or self.inner):
            raise ValueError("[forces.design] finds both springs. Remove it, or outer and inner")
        if not self.design and not (self.outer and self.inner):
            raise ValueError("give [forces.outer] and [forces.inner], or [forces.design] for both")
        if self.twist and self.wagon.spring_sets % WHEELS:
            raise ValueError(
                f"twist is for two bogies of two axles: spring_sets must be a multiple of {WHEELS}"
            )
        return self

    def calculate(self, sheet: Sheet) -> SpringSet:
        sheet.section("Wagon, travel and steel")
        wagon, travel = sheet.given(self.wagon), sheet.given(self.travel, "travel,")
        steel = sheet.given(self.steel)
        coils, rates = {}, {}
        for name, spring in self._springs(sheet).items():
            coils[name], rates[name] = record_rate(sheet, name, spring, steel, self.rate_tolerance)
        self._check_nesting(sheet, coils["outer"], coils["inner"])
        springs = Characteristic(rates["outer"], rates["inner"], travel.engagement)
        forces, deflections = record_states(sheet, wagon, springs, travel.stop)
        loaded = []
        for name, coil in coils.items():
            check_lengths(sheet, name, coil, springs, steel, travel)
            loaded.append(
                Service(name, springs, deflections, travel.lateral, steel).check(sheet, coil)
            )
        if self.buffers:
            check_buffers(sheet, self.buffers, deflections)
        else:
            sheet.warnings.append("The buffer height is not checked. Add [forces.buffers].")
        if self.twist:
            check_derailment(sheet, self.twist, wagon, springs, forces["empty"], travel.stop)
        else:
            sheet.warnings.append("Derailment is not checked. Add [forces.twist].")
        outer, inner = loaded
        return SpringSet(outer, inner, steel, travel.lateral)

    def _springs(self, sheet: Sheet) -> dict[str, Spring]:
        """As given, or as designed. Both go through the same checks."""
        if self.design is None:
            given = {"outer": self.outer, "inner": self.inner}
            return {name: spring for name, spring in given.items() if spring}
        sheet.section("Design")
        design = sheet.given(self.design)
        if design.empty_length <= self.travel.stop:
            raise InputError("forces.design.empty_length must be more than forces.travel.stop.")
        brief = Brief(self.design, self.wagon, self.travel, self.steel, self.buffers)
        pair, obstacle = design_springs(brief)
        if obstacle:
            sheet.warnings.append(obstacle)
        sheet.add("Laden deflection", "s_design", pair.laden_deflection, "mm")
        outside = pair.outer.coil.outside_diameter
        sheet.add("Outside diameter", "D_e", outside, "mm", at_most=design.outer_diameter)
        coils = {"outer": pair.outer.coil, "inner": pair.inner.coil}
        for name, coil in coils.items():
            what, least = f"Active coils, {name}", design.min_active_coils
            sheet.add(what, f"n_design,{name}", coil.active_coils, at_least=least)
        return {name: Spring.model_validate(vars(coil)) for name, coil in coils.items()}

    def _check_nesting(self, sheet: Sheet, outer: Coil, inner: Coil) -> None:
        sheet.section("Nesting")
        bore = sheet.add("Bore of the outer spring", "D_i,outer", outer.bore, "mm")
        outside = inner.outside_diameter
        sheet.add("Outside of the inner spring", "D_e,inner", outside, "mm", at_most=bore)
        on_level_seats = outer.free_length - inner.free_length
        step = on_level_seats - self.travel.engagement
        if abs(step) > 0.5:
            sheet.warnings.append(
                f"The free lengths differ by {on_level_seats:g} mm. For the engagement at "
                f"{self.travel.engagement:g} mm that is used, the inner spring's seats must be "
                f"{abs(step):g} mm {'closer' if step > 0 else 'further apart'} than the outer's."
            )
