"""One grade of a table: its strengths in bands of thickness."""

import bisect
import itertools
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from bogiefem.core.tables import Density, Length, Name, Number, Stress, Table, Text
from bogiefem.materials.families import CONSTANTS, Family
from bogiefem.materials.material import impossibility

_T = TypeVar("_T")
_OneOrMore = Annotated[
    tuple[_T, ...], BeforeValidator(lambda v: v if isinstance(v, list | tuple) else [v])
]
PoissonRatio = Annotated[Number, Field(gt=-1, lt=0.5)]
Strengths = tuple[float, float | None]  # yield and tensile [MPa]


class Grade(Table):
    family: Family
    source: Name  # printed with every result
    reference: Text = ""  # where to find it
    note: Text = ""  # a warning in every result
    aliases: _OneOrMore[Name] = ()
    replaces_built_in: StrictBool = False
    thicknesses: _OneOrMore[Length] = ()  # upper ends of the bands; none for any thickness
    diameters: _OneOrMore[Length] = ()  # of the same bands in round bar, where they differ
    yield_strengths: _OneOrMore[Stress]
    tensile_strengths: _OneOrMore[Stress] = ()
    E: Stress | None = None
    nu: PoissonRatio | None = None
    density: Density | None = None
    ductile: StrictBool | None = None  # enough for a limit load; by default as its family is

    @model_validator(mode="after")
    def _has_whole_bands(self) -> Self:
        bands = len(self.thicknesses) or 1
        if self.diameters and not self.thicknesses:
            raise ValueError("diameters need the thicknesses of the same bands. Add them")
        for key in ("diameters", "yield_strengths", "tensile_strengths"):
            count = len(getattr(self, key))
            if count != bands and (count or key == "yield_strengths"):
                raise ValueError(
                    f"there are {count} {key} and {len(self.thicknesses)} thicknesses. "
                    "Give one of each for every band"
                )
        for key in ("thicknesses", "diameters"):
            if any(a >= b for a, b in itertools.pairwise(getattr(self, key))):
                raise ValueError(f"{key} must ascend. Give the upper end of each band, thin first")
        return self

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if missing := [key for key, value in self.constants.items() if value is None]:
            raise ValueError(f"this family has no usual constants. Give {', '.join(missing)}")
        for strength, tensile in zip(self.yield_strengths, self.tensile_strengths, strict=False):
            if tensile < strength:
                raise ValueError(
                    f"a tensile strength of {tensile:g} MPa is below its band's yield strength "
                    f"of {strength:g} MPa. Correct one of them"
                )
        elasticity, _, density = self.constants.values()
        if problem := impossibility(elasticity, density, max(self.yield_strengths)):
            raise ValueError(problem)
        return self

    @property
    def constants(self) -> dict[str, Any]:
        """E, nu and density: its own, or else its family's."""
        usual = CONSTANTS.get(self.family, {})
        own = {"E": self.E, "nu": self.nu, "density": self.density}
        return {key: usual.get(key) if value is None else value for key, value in own.items()}

    def band_ends(self, is_round: bool) -> tuple[float, ...]:
        return self.diameters if is_round and self.diameters else self.thicknesses

    def strengths(self, size: float | None, is_round: bool = False) -> Strengths | None:
        """Of a round bar, or of a part with this thickest section [mm]. None beyond the table.

        A part has thinner walls too, and in an extrusion those are the weaker ones.
        """
        bands, ends = slice(None), self.band_ends(is_round)
        if ends and size is not None:
            band = bisect.bisect_left(ends, size * (1 - 1e-9))  # a converted unit leaves round-off
            if band == len(ends):
                return None
            bands = slice(band if is_round else 0, band + 1)
        return min(self.yield_strengths[bands]), min(self.tensile_strengths[bands], default=None)
