"""The tables that describe a drivetrain, and their reduction to the wheelset's axis."""

from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.errors import suggest
from bogiefem.core.tables import (
    Factor,
    File,
    Gap,
    Inertia,
    Key,
    Length,
    Stress,
    Symbol,
    Table,
    TorsionalStiffness,
)
from bogiefem.forces.drivetrain.measured import MeasuredShaft, read_shaft
from bogiefem.forces.drivetrain.system import System
from bogiefem.forces.formulas.sections import tube_polar_moment
from bogiefem.forces.sheet import Sheet

Groups = dict[Key, Annotated[tuple[Key, ...], Field(min_length=2)]]


class Rotor(Table):
    """One mass, with its inertia about its own axis."""

    inertia: Inertia | None = None
    half_of: Key | None = None  # a shaft with a `result`: half of its inertia is added
    ratio: Factor = 1.0  # its speed over the wheelset's

    @model_validator(mode="after")
    def _has_an_inertia(self) -> Self:
        if self.inertia is None and self.half_of is None:
            raise ValueError("inertia is missing. Add it, or name a shaft as half_of")
        return self


class Tube(Table):
    length: Annotated[Length, Symbol("l")]
    outer_diameter: Annotated[Length, Symbol("D")]
    inner_diameter: Annotated[Gap, Symbol("d")] = 0.0
    shear_modulus: Annotated[Stress, Symbol("G")]

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if self.inner_diameter >= self.outer_diameter:
            raise ValueError("inner_diameter must be less than outer_diameter")
        return self

    @property
    def stiffness(self) -> float:
        """[N·m/rad]"""
        polar_moment = tube_polar_moment(self.outer_diameter, self.inner_diameter)
        return self.shear_modulus * polar_moment / (1000 * self.length)


class Shaft(Table):
    """A shaft or coupling without inertia, with its stiffness about its own axis."""

    between: tuple[Key, Key]
    stiffness: TorsionalStiffness | None = None
    tube: Tube | None = None
    result: File | None = None  # the summary.json of its FE study

    @model_validator(mode="after")
    def _has_one_stiffness(self) -> Self:
        if sum(way is not None for way in (self.stiffness, self.tube, self.result)) != 1:
            raise ValueError("give either a stiffness or the dimensions of a tube, or a result")
        return self

    @property
    def measured(self) -> MeasuredShaft | None:
        return read_shaft(self.result) if self.result else None

    def record(self, sheet: Sheet, name: str) -> float:
        """Puts the stiffness on the sheet, and returns it."""
        tube = self.tube and sheet.given(self.tube, f"{spoken(name)},", f"_{name}")
        stiffness = tube.stiffness if tube else self.stiffness
        if measured := self.measured:
            stiffness = measured.stiffness
            sheet.warnings.append(
                f"The {spoken(name)} is as the last run of “{measured.title}” found it"
                f"{'' if measured.is_converged else ', which had not converged'}. "
                "After any change to that study, run it again first."
            )
        assert stiffness is not None
        return sheet.add(f"Stiffness, {spoken(name)}", f"k_{name}", stiffness, "N·m/rad")


class Simplification(Table):
    """A smaller model to set beside the full one."""

    merge: Groups = Field(default_factory=dict)
    neglect: tuple[Key, ...] = ()

    def of(self, system: System) -> System:
        require_groups("merge", self.merge, system.inertias)
        system = system.merged(self.merge)
        for mass in self.neglect:
            require_masses("neglect", [mass], system.inertias)
            system = system.without(mass)
        if len(system.inertias) < 2:
            raise ValueError("fewer than two masses are left. Merge or neglect fewer")
        return system


def reduced(value: float, ratio: float) -> float:
    """An inertia or a stiffness that holds the same energy on the wheelset's axis."""
    return value * ratio**2


def spoken(name: str) -> str:
    return name.replace("_", " ")


def require_masses(place: str, names: Iterable[str], masses: Collection[str]) -> None:
    for name in names:
        if name not in masses:
            raise ValueError(f"{place}: there is no mass '{name}'. {suggest(name, masses)}")


def require_groups(
    place: str, groups: Mapping[str, Collection[str]], masses: Collection[str]
) -> None:
    grouped = [mass for members in groups.values() for mass in members]
    require_masses(place, grouped, masses)
    for mass in grouped:
        if grouped.count(mass) > 1:
            raise ValueError(f"{place}: '{mass}' is listed twice. Keep it in one group")
    for name, members in groups.items():
        if name in masses and name not in members:
            raise ValueError(f"{place}: '{name}' is the name of another mass. Rename the group")
