"""Steel grades, the [material] table, and the stress that a part may carry."""

import bisect
import math
import unicodedata
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from bogiefem.errors import InputError, suggest
from bogiefem.tables import Density, Length, Number, Stress, Table


@dataclass(frozen=True)
class Grade:
    source: str
    thicknesses: tuple[float, ...]  # upper ends of the bands [mm]
    yield_strengths: tuple[float, ...]  # one a band [MPa]
    tensile_strengths: tuple[float, ...] = ()  # likewise, if they are known
    E: float = 210_000
    nu: float = 0.3
    density: float = 7850


_STIFFEST = 1.3e6  # MPa: diamond
_DENSITIES = (25, 25_000)  # kg/m³: from foam to beyond osmium

GRADES = {
    "S355NL": Grade(
        "EN 10025-3, quoted second-hand",
        thicknesses=(16, 40, 63, 80, 100, 150, 200, 250),
        yield_strengths=(355, 345, 335, 325, 315, 295, 285, 275),
        tensile_strengths=(470, 470, 470, 470, 470, 450, 450, 450),
    ),
    "ČSN 12 060": Grade(
        "Folwarczný 2018",
        thicknesses=(math.inf,),
        yield_strengths=(350,),
        tensile_strengths=(600,),  # assumed, for the normalised steel: the thesis gives none
    ),
}


@dataclass(frozen=True)
class Material:
    """An isotropic, linear elastic material, as it is in one part."""

    E: float  # MPa
    nu: float
    density: float  # kg/m³
    yield_strength: float  # MPa
    yield_origin: str
    tensile_strength: float | None = None  # MPa

    @property
    def lame(self) -> tuple[float, float]:
        """Lamé's λ and μ [MPa]."""
        shear = self.E / (2 * (1 + self.nu))
        return 2 * shear * self.nu / (1 - 2 * self.nu), shear

    def mass(self, volume: float) -> float:
        """The mass [kg] of a volume [mm³]."""
        return self.density * 1e-9 * volume


class MaterialTable(Table):
    """A grade, or the properties themselves, or a grade with some of them replaced."""

    grade: str | None = None
    E: Stress | None = None
    nu: Annotated[Number, Field(gt=-1, lt=0.5)] | None = None
    density: Density | None = None
    yield_strength: Stress | None = None
    tensile_strength: Stress | None = None
    thickness: Length | None = None

    @field_validator("grade")
    @classmethod
    def _known_grade(cls, written: str | None) -> str | None:
        if written is None:
            return None
        for name in GRADES:
            if _plain(name) == _plain(written):
                return name
        raise ValueError(
            f"unknown grade '{written}'. {suggest(written, GRADES)} "
            "For another material give E, nu, density and yield_strength"
        )

    @model_validator(mode="after")
    def _complete_and_possible(self) -> Self:
        missing = [k for k in ("E", "nu", "density", "yield_strength") if getattr(self, k) is None]
        if self.grade is None and missing:
            raise ValueError(f"give a grade, or else also {', '.join(missing)}")
        return self

    @property
    def needs_thickness(self) -> bool:
        is_stated = self.yield_strength is not None or self.thickness is not None
        return not is_stated and len(GRADES[str(self.grade)].thicknesses) > 1

    def resolve(self, part_thickness: float | None, measured: float | None = None) -> Material:
        """The material of a part whose thickest section is known, or measured [mm], or neither."""
        strength, origin = self._yield_strength(self.thickness or part_thickness or measured)
        if self.needs_thickness and measured and not part_thickness:
            origin += "; that is the part's thickest section, as measured"
        elasticity, nu, density = (self._property(key) for key in ("E", "nu", "density"))
        if self.tensile_strength is not None and self.tensile_strength < strength:
            raise InputError(
                f"material.tensile_strength is below the yield strength of {strength:g} MPa. "
                "Correct one of them."
            )
        if elasticity > _STIFFEST:
            raise InputError(
                f"material.E: nothing is as stiff as {elasticity:g} MPa. "
                'Bare numbers are MPa: write a unit, as in "210 GPa".'
            )
        if not _DENSITIES[0] <= density <= _DENSITIES[1]:
            raise InputError(
                f"material.density: no structural material has {density:g} kg/m³. "
                'Bare numbers are kg/m³: write a unit, as in "7.85e-9 t/mm3".'
            )
        if strength > elasticity / 10:
            raise InputError(
                f"material: a yield strength of {strength:g} MPa is impossible with "
                f'E = {elasticity:g} MPa. Bare numbers are MPa: write a unit, as in "210 GPa".'
            )
        tensile = self.tensile_strength or self._tabulated_tensile_strength(strength)
        return Material(elasticity, nu, density, strength, origin, tensile)

    def _tabulated_tensile_strength(self, yield_strength: float) -> float | None:
        """That of the band which has this yield strength. A stated one has no band."""
        if self.grade is None or self.yield_strength is not None:
            return None
        grade = GRADES[self.grade]
        return dict(zip(grade.yield_strengths, grade.tensile_strengths, strict=False)).get(
            yield_strength
        )

    def _property(self, key: str) -> float:
        stated = getattr(self, key)
        return float(getattr(GRADES[str(self.grade)], key) if stated is None else stated)

    def _yield_strength(self, thickness: float | None) -> tuple[float, str]:
        if self.yield_strength is not None:
            return self.yield_strength, "stated in the study"
        grade = GRADES[str(self.grade)]
        if len(grade.thicknesses) == 1:
            return grade.yield_strengths[0], f"{self.grade} ({grade.source})"
        if thickness is None:
            origin = f"{self.grade} at its weakest, until the part is measured ({grade.source})"
            return grade.yield_strengths[-1], origin
        band = bisect.bisect_left(grade.thicknesses, thickness)
        if band == len(grade.thicknesses):
            raise InputError(
                f"material: {self.grade} is tabulated up to {grade.thicknesses[-1]:g} mm, and the "
                f"part is {thickness:g} mm thick. "
                "Check the part's unit of length, or give material.yield_strength."
            )
        return grade.yield_strengths[band], f"{self.grade}, {thickness:g} mm thick ({grade.source})"


def allowable_stress(yield_strength: float, pulsating_factor: float, safety_factor: float) -> float:
    """The highest von Mises stress that passes [MPa]."""
    return yield_strength * pulsating_factor / safety_factor


def _plain(grade: str) -> str:
    """Lets "CSN 12060" and "12 060" both find ČSN 12 060."""
    unaccented = unicodedata.normalize("NFKD", grade).encode("ascii", "ignore").decode()
    return "".join(unaccented.upper().split()).removeprefix("CSN")
