"""The study's table for a part from a CAD file."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, StrictBool, StrictInt, model_validator

from bogiefem.core import units
from bogiefem.core.tables import Factor, File, Table
from bogiefem.core.unit_names import respelt

FORMATS = {
    **dict.fromkeys((".step", ".stp", ".p21"), "step"),
    **dict.fromkeys((".iges", ".igs"), "iges"),
    **dict.fromkeys((".brep", ".brp"), "brep"),
}


def millimetres_in(unit: str) -> float:
    return units.convert(f"1 {unit}", "mm")


def _length_unit(unit: str) -> str:
    unit = respelt(unit)
    try:
        if unit.isalpha() and millimetres_in(unit):
            return unit
    except ValueError:
        pass
    raise ValueError(f"'{unit}' is no unit of length. Write mm, cm, m or in")


LengthUnit = Annotated[str, AfterValidator(_length_unit)]


class CadFile(Table):
    kind: Literal["step"]
    file: File
    solid: StrictInt | str | tuple[StrictInt | str, ...] | None = None  # by number or by name
    bond: StrictBool = False
    unit: LengthUnit | None = None  # of a BREP file, or an IGES file that is unclear about it
    scale: Factor = 1.0  # for a file that states the wrong unit

    @model_validator(mode="after")
    def _readable(self) -> Self:
        if self.file.suffix.lower() not in FORMATS:
            raise ValueError(
                f"{self.file.name} is not named as a STEP, IGES or BREP file is. "
                'Export the part as STEP or, if it is a mesh, write kind = "mesh"'
            )
        if self.unit and self.format == "step":
            raise ValueError(
                f"{self.file.name} states its own unit. Remove unit; if it is wrong, give scale"
            )
        return self

    @property
    def format(self) -> str:
        return FORMATS[self.file.suffix.lower()]
