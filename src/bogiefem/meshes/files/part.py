"""A part that comes as a mesh."""

import functools
import importlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NoReturn, Self

from pydantic import model_validator

from bogiefem.core.errors import InputError
from bogiefem.core.tables import File, Table
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.cad import LengthUnit, millimetres_in
from bogiefem.meshes.raw_mesh import RawMesh

# The module of this package that reads each.
FORMATS = {
    ".msh": "msh",
    ".inp": "abaqus",
    **dict.fromkeys((".bdf", ".nas", ".dat", ".fem"), "nastran"),
    ".vtu": "vtu",
}


class MeshFile(Table):
    kind: Literal["mesh"]
    file: File
    unit: LengthUnit

    @model_validator(mode="before")
    @classmethod
    def _unit_is_stated(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("unit") is None:
            raise ValueError(
                'a mesh file does not state its unit of length. Give it, as in unit = "mm" (--unit)'
            )
        return data

    @model_validator(mode="after")
    def _readable(self) -> Self:
        if self.file.suffix.lower() not in FORMATS:
            raise ValueError(
                f"{self.file.name} is no mesh that can be read. Export it as {', '.join(FORMATS)} "
                'or, if it is CAD, write kind = "step"'
            )
        return self

    @property
    def is_deck(self) -> bool:
        return FORMATS[self.file.suffix.lower()] in ("abaqus", "nastran")


@dataclass(frozen=True, kw_only=True)
class GivenMesh(Blueprint):
    """It has no solid, so it cannot be meshed again."""

    file: Path
    read: Callable[[], RawMesh]  # picklable


def blueprint(part: MeshFile, forces: object) -> Blueprint:
    read = functools.partial(_read, part.file, millimetres_in(part.unit))
    return GivenMesh(_no_solid, file=part.file, read=read)


def _no_solid() -> NoReturn:
    raise InputError("the part is a mesh, and has no solid. Give its CAD file instead.")


def _read(file: Path, scale: float) -> RawMesh:
    from bogiefem.meshes.files.conversion import to_raw_mesh

    reader = importlib.import_module(f"{__package__}.{FORMATS[file.suffix.lower()]}.reader")
    try:
        return to_raw_mesh(reader.read(file), scale)
    except OverflowError:
        raise InputError("a node's or an element's number is too large. Renumber them.") from None
