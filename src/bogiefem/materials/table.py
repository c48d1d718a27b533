"""The [material] table."""

from typing import Annotated, Any, Self

from pydantic import StrictBool, ValidationInfo, field_validator, model_validator

from bogiefem.core.errors import InputError
from bogiefem.core.tables import Density, File, Length, Stress, Table, Unit
from bogiefem.materials.catalogue import Catalogue, Entry
from bogiefem.materials.families import DUCTILE, EXPANSIONS, WARNINGS, Family, in_words
from bogiefem.materials.grade import PoissonRatio, Strengths
from bogiefem.materials.material import Material, impossibility
from bogiefem.materials.stated_size import StatedSize

_CONSTANTS = ("E", "nu", "density")
_MOST_EXPANSION = 1e-3  # 1/K: three times that of rubber


class MaterialTable(Table):
    """A grade, or the properties themselves, or a grade with some of them replaced."""

    table: File | None = None  # of a company's grades
    grade: str | None = None
    family: Family | None = None
    E: Stress | None = None
    nu: PoissonRatio | None = None
    density: Density | None = None
    yield_strength: Stress | None = None
    tensile_strength: Stress | None = None
    thickness: Length | None = None
    diameter: Length | None = None  # of the round bar that the part is made from
    expansion: Annotated[float, Unit("1/K")] | None = None
    ductile: StrictBool | None = None  # enough for a limit load

    @field_validator("expansion")
    @classmethod
    def _possible_expansion(cls, expansion: float | None) -> float | None:
        if abs(expansion or 0) > _MOST_EXPANSION:
            raise ValueError("no solid expands so much. A bare number is per K: 12e-6 for steel")
        return expansion

    @field_validator("table")
    @classmethod
    def _valid_table(cls, table: File | None) -> File | None:
        try:
            Catalogue.of(table)
        except InputError as error:
            raise ValueError(error) from None
        return table

    @field_validator("grade", mode="before")
    @classmethod
    def _known_grade(cls, written: Any, info: ValidationInfo) -> str | None:
        if written is None or "table" not in info.data:  # a faulty table has its own error
            return None
        # Unquoted, or after --set, a material number such as 1.4301 arrives as a number.
        text = f"{written:.4f}" if isinstance(written, float) else str(written)
        try:
            return Catalogue.of(info.data["table"]).find(text).spelling
        except InputError as error:
            raise ValueError(
                f"{error} For another material give E, nu, density and yield_strength, "
                "or name a material.table"
            ) from None

    @model_validator(mode="after")
    def _complete_and_consistent(self) -> Self:
        missing = [key for key in (*_CONSTANTS, "yield_strength") if getattr(self, key) is None]
        entry = self._entry()
        if entry is None and self.table:
            raise ValueError("give the grade to take from the table, or remove the table")
        if entry is None and missing:
            raise ValueError(f"give a grade, or else also {', '.join(missing)}")
        if entry and self.family not in (None, entry.grade.family):
            raise ValueError(f"{self.grade} is {in_words(entry.grade.family)}. Remove the family")
        if self.thickness and self.diameter:
            raise ValueError("give a thickness, or the diameter of a round bar, but not both")
        return self

    @property
    def needs_thickness(self) -> bool:
        entry, is_stated = self._entry(), self.yield_strength or self.thickness or self.diameter
        return bool(entry and entry.grade.thicknesses and not is_stated)

    @property
    def size_to_check(self) -> StatedSize | None:
        """The thickness or diameter, if the yield strength gains by it."""
        entry, size = self._entry(), self.diameter or self.thickness
        if entry is None or size is None or self.yield_strength:
            return None
        stated = StatedSize(entry.grade, size, self.diameter is not None)
        return stated if stated.raises_strength else None

    def resolve(self, part_thickness: float | None, measured: float | None = None) -> Material:
        """The material of a part whose thickest section is known, or measured [mm], or neither."""
        entry = self._entry()
        family = entry.grade.family if entry else self.family
        if family == "steel" and (self.E or self.density):
            family = self.family  # the grade may only be standing in for another metal
        warnings = [WARNINGS.get(family, "") if family else ""]
        if entry and self.yield_strength is None:
            size = self.diameter or self.thickness or part_thickness or measured
            (strength, tensile), origin = self._tabulated(entry, size), self._origin(entry, size)
            if self.needs_thickness and measured and not part_thickness:
                origin += "; that is the part's thickest section, as measured"
            warnings.append(entry.grade.note)
            if part_thickness and (to_check := self.size_to_check):
                warnings += to_check.warnings(part_thickness)
        else:  # a stated yield strength belongs to no band, and so has no tensile strength
            strength, tensile, origin = self.yield_strength or 0, None, "stated in the study"
        if self.tensile_strength is not None and self.tensile_strength < strength:
            raise InputError(
                f"material.tensile_strength is below the yield strength of {strength:g} MPa. "
                "Correct one of them."
            )
        stated = self.model_dump(include=set(_CONSTANTS), exclude_none=True)
        constants = (entry.grade.constants if entry else {}) | stated
        elasticity, nu, density = (float(constants[key]) for key in _CONSTANTS)
        if problem := impossibility(elasticity, density, strength):
            raise InputError(f"material: {problem}")
        tensile, notes = self.tensile_strength or tensile, tuple(filter(None, warnings))
        usual = EXPANSIONS.get(family) if family and not (self.E or self.density) else None
        expansion = usual if self.expansion is None else self.expansion
        said = self.ductile, entry and entry.grade.ductile, family and family in DUCTILE
        ductile = next((bool(each) for each in said if each is not None), None)
        return Material(
            elasticity, nu, density, strength, origin, tensile, family, notes, expansion, ductile
        )

    def _entry(self) -> Entry | None:
        return None if self.grade is None else Catalogue.of(self.table).find(self.grade)

    def _tabulated(self, entry: Entry, size: float | None) -> Strengths:
        grade, is_round = entry.grade, self.diameter is not None
        if strengths := grade.strengths(size, is_round):
            return strengths
        for_bars = ""
        if grade.diameters and not is_round:
            for_bars = f" For round bar of up to {grade.diameters[-1]:g} mm give material.diameter."
        raise InputError(
            f"material: {entry.label} is tabulated up to {grade.band_ends(is_round)[-1]:g} mm, and "
            f"the part is {size:g} mm thick. "
            f"Check the part's unit of length, or give material.yield_strength.{for_bars}"
        )

    def _origin(self, entry: Entry, size: float | None) -> str:
        if not entry.grade.thicknesses:
            return f"{entry.label} ({entry.source})"
        if size is None:
            return f"{entry.label} at its weakest, until the part is measured ({entry.source})"
        shape = "round bar" if self.diameter else "thick"
        return f"{entry.label}, {size:g} mm {shape} ({entry.source})"
