"""The [forces] table of a drivetrain."""

import itertools
import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Count, Key
from bogiefem.forces.drivetrain import parts, shapes
from bogiefem.forces.drivetrain.campbell import Campbell, check_resonances
from bogiefem.forces.drivetrain.parts import Groups, Rotor, Shaft, Simplification, reduced, spoken
from bogiefem.forces.drivetrain.system import Mode, Spring, System, group_of
from bogiefem.forces.model import ForceModel
from bogiefem.forces.sheet import Sheet


@dataclass(frozen=True)
class Vibration:
    """The drivetrain on the wheelset's axis, and its modes."""

    system: System
    modes: tuple[Mode, ...]


class Drivetrain(ForceModel):
    kind: Literal["drivetrain"]
    masses: Annotated[dict[Key, Rotor], Field(min_length=2)]
    gears: Groups = Field(default_factory=dict)  # masses in rigid mesh, which move as one
    shafts: Annotated[dict[Key, Shaft], Field(min_length=1)]
    simplified: dict[Key, Simplification] = Field(default_factory=dict)
    campbell: Campbell | None = None
    detailed_modes: Count = 6  # how many get a shape and sensitivities; all of them are checked

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        parts.require_groups("gears", self.gears, self.masses)
        for name, shaft in self.shafts.items():
            self._require_sound(f"shafts.{name}", *shaft.between)
        for name, excitation in (self.campbell.excitations if self.campbell else {}).items():
            counted = [excitation.of] if excitation.of else []
            parts.require_masses(f"campbell.excitations.{name}", counted, self.masses)
        system = self._reduce(Sheet())[0].merged(self.gears)
        if loose := [mass for mass in system.inertias if mass not in system.tour()]:
            raise ValueError(
                f"nothing joins '{loose[0]}' to '{system.tour()[0]}'. Add a shaft or gears"
            )
        for name, simplification in self.simplified.items():
            try:
                simplification.of(system)
            except ValueError as error:
                raise ValueError(f"simplified.{name}: {error}") from None
        return self

    def _require_sound(self, shaft: str, first: str, second: str) -> None:
        parts.require_masses(shaft, (first, second), self.masses)
        if group_of(first, self.gears) == group_of(second, self.gears):
            raise ValueError(f"{shaft}: its two ends move as one. Join two different masses")
        if not math.isclose(self.masses[first].ratio, self.masses[second].ratio):
            raise ValueError(
                f"{shaft}: '{first}' and '{second}' turn at different speeds. "
                "Give them the same ratio, and put the gear stage under [forces.gears]"
            )

    def calculate(self, sheet: Sheet) -> Vibration:
        apart, ratios = self._reduce(sheet)
        system = _record_merged(sheet, apart.merged(self.gears), apart, "Jm_{}")
        modes = system.modes()
        sheet.section("Natural frequencies")
        frequencies = _record_frequencies(sheet, modes, "")
        if any(math.isclose(a, b, rel_tol=1e-6) for a, b in itertools.pairwise(frequencies)):
            sheet.warnings.append(
                "Two modes share a frequency, so their shapes and sensitivities are not unique."
            )
        shapes.record_shapes(sheet, system, modes[: self.detailed_modes])
        shapes.record_sensitivities(sheet, apart, self.gears, modes[: self.detailed_modes])
        for name, simplification in self.simplified.items():
            sheet.section(f"Simplified, for comparison only: {spoken(name)}")
            simple = _record_merged(sheet, simplification.of(system), system, f"Jm_{{}},{name}")
            for joined, spring in simple.springs.items():
                if joined not in system.springs:
                    what = f"Stiffness, {spoken(joined).replace('+', ' + ')}"
                    sheet.add(what, f"km_{joined},{name}", spring.stiffness, "N·m/rad")
            _record_frequencies(sheet, simple.modes(), f",{name}")
        if self.campbell:
            check_resonances(sheet, self.campbell, frequencies, ratios)
        else:
            sheet.warnings.append("Nothing is checked. Add [forces.campbell] for a verdict.")
        return Vibration(system, modes)

    def _inertia(self, name: str) -> float:
        mass = self.masses[name]
        if mass.half_of is None:
            return mass.inertia or 0.0
        shaft = self.shafts.get(mass.half_of)
        if not (shaft and name in shaft.between and (measured := shaft.measured)):
            raise ValueError(f"masses.{name}: half_of must name a shaft at it that has a result")
        if measured.inertia is None:
            raise ValueError(f"masses.{name}: a coupling's result has no inertia. Remove half_of")
        return (mass.inertia or 0.0) + measured.inertia / 2

    def _reduce(self, sheet: Sheet) -> tuple[System, dict[str, float]]:
        """Every mass and shaft on the wheelset's axis, and the ratio of each mass."""
        sheet.section("Masses and shafts, reduced to the wheelset's axis")
        inertias, springs, ratios = {}, {}, {}
        for name, mass in self.masses.items():
            label, ratio = spoken(name), mass.ratio
            inertia = sheet.add(f"Inertia, {label}", f"J_{name}", self._inertia(name), "kg·m²")
            if ratio != 1:
                ratio = sheet.add(f"Speed ratio, {label}", f"i_{name}", ratio)
                inertia = reduced(inertia, ratio)
                inertia = sheet.add(f"Reduced inertia, {label}", f"Jr_{name}", inertia, "kg·m²")
            inertias[name], ratios[name] = inertia, ratio
        for name, shaft in self.shafts.items():
            stiffness, ratio = shaft.record(sheet, name), ratios[shaft.between[0]]
            if ratio != 1:
                what = f"Reduced stiffness, {spoken(name)}"
                stiffness = sheet.add(what, f"kr_{name}", reduced(stiffness, ratio), "N·m/rad")
            springs[name] = Spring(shaft.between, (stiffness,))
        return System(inertias, springs), ratios


def _record_merged(sheet: Sheet, system: System, before: System, symbol: str) -> System:
    """Records the masses that merging has made."""
    merged = {
        name: sheet.add(f"Merged inertia, {spoken(name)}", symbol.format(name), inertia, "kg·m²")
        for name, inertia in system.inertias.items()
        if inertia != before.inertias.get(name)
    }
    return System(system.inertias | merged, system.springs)


def _record_frequencies(sheet: Sheet, modes: tuple[Mode, ...], suffix: str) -> list[float]:
    return [
        sheet.add(f"Frequency of mode {number}", f"f_{number}{suffix}", mode.frequency, "Hz")
        for number, mode in enumerate(modes, 1)
    ]
