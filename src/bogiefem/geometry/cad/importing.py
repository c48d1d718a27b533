"""Brings a CAD file's part into gmsh's model, as one solid or as those of an assembly."""

import contextlib
import functools
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bogiefem.core.errors import InputError, naming
from bogiefem.core.input_files import decode, read_bytes
from bogiefem.geometry.blueprint import Blueprint, Solids
from bogiefem.geometry.cad import bodies, brep, completeness, healing, sewing, topology
from bogiefem.geometry.cad.contents import Contents
from bogiefem.geometry.cad.iges import reader as iges
from bogiefem.geometry.cad.part import CadFile, millimetres_in
from bogiefem.geometry.cad.step import reader as step
from bogiefem.geometry.kernel import gmsh, occ

_MOST_MEGABYTES = 200


def blueprint(part: CadFile, forces: object) -> Blueprint:
    build_solids = functools.partial(_build_solids, part)
    return Blueprint(functools.partial(_build, part), build_solids=build_solids, mend=_mend)


def _build(part: CadFile) -> list[str]:
    with _readable_copy(part) as (contents, copy):

        def build() -> list[str]:
            solids, notes = _solids_of(part, contents, copy)
            return notes + bodies.keep(solids, part.solid, part.bond)

        return contents.notes + _mended(build, copy.parent)


def _build_solids(part: CadFile) -> tuple[Solids, list[str]]:
    with _readable_copy(part) as (contents, copy):
        solids, notes = _solids_of(part, contents, copy)
        return solids, contents.notes + notes


def _mend() -> list[str]:
    """Of the solid in gmsh's model."""
    with tempfile.TemporaryDirectory() as folder:
        stored = brep.of(topology.tags(3))

        def build() -> list[str]:
            gmsh().clear()
            brep.load(stored)
            return []

        return _mended(build, Path(folder))


def _mended(build: Callable[[], list[str]], folder: Path) -> list[str]:
    notes = build()
    if healing.has_slivers():
        # A repair can also wreck a solid, which is then better meshed as it came.
        note = healing.drop_slivers()
        notes = [*notes, note] if note else build()
    return notes + healing.close(folder)


@contextlib.contextmanager
def _readable_copy(part: CadFile) -> Iterator[tuple[Contents, Path]]:
    """OpenCASCADE takes neither a byte-order mark nor, on every system, an accent in a path."""
    with naming(part.file.name), tempfile.TemporaryDirectory() as folder:
        contents, copy = _read(part), Path(folder, f"part.{part.format}")
        copy.write_bytes(contents.text.encode())
        yield contents, copy


def _read(part: CadFile) -> Contents:
    text, _ = decode(read_bytes(part.file, _MOST_MEGABYTES))
    unit = millimetres_in(part.unit) if part.unit else None
    if part.format == "step":
        return step.read(text)
    if part.format == "iges":
        return iges.read(text, unit)
    if "CASCADE Topology" not in text[:10_000]:
        raise InputError("this is no BREP file. Export the part again.")
    # OpenCASCADE builds what it can from half of a file.
    if not re.search(r"\*\s+[-+ie]1 \d+", text[-100_000:]):
        raise InputError("the file is cut short. Copy or export it again.")
    note = "A BREP file states no unit, so mm were taken. For another, give part.unit."
    return Contents(re.sub(r"(?m)[ \t]+$", "", text), unit or 1, notes=[] if unit else [note])


def _solids_of(part: CadFile, contents: Contents, file: Path) -> tuple[Solids, list[str]]:
    scale = part.scale * contents.scale
    solids = _named_solids(part, contents, file, scale)
    faces = topology.loose(2)
    notes = completeness.check_faces(contents, len(faces))
    sewn = sewing.sew(faces, file.parent) if faces else sewing.Sewn({}, 0, "", [])
    names = {}
    if len(faces) == len(contents.loose_faces):
        names = dict(zip(faces, contents.loose_faces, strict=True))
    for solid, own_faces in sewn.solids.items():
        found = {names.get(face, "") for face in own_faces}
        solids[solid] = found.pop() if len(found) == 1 else ""
    notes += sewn.notes + completeness.check_faceted(contents, solids, scale)
    notes += completeness.check_solids(contents, solids, sewn, part.solid)
    return solids, notes


def _named_solids(part: CadFile, contents: Contents, file: Path, scale: float) -> Solids:
    """Imports the file."""
    # gmsh finds a name by the solid's place in the file, and so loses it in scaling.
    needs_names = part.format == "step" and (len(contents.solids) > 1 or part.solid is not None)
    _import(file, 1 if needs_names else scale)
    names = [_name(solid) for solid in topology.tags(3)]
    if needs_names and scale != 1:
        _import(file, scale)
    if part.format == "iges" and len(names) == len(contents.solids):
        names = contents.solids
    return dict(zip(topology.tags(3), names, strict=True))


def _import(file: Path, scale: float) -> None:
    gmsh().clear()
    # OpenCASCADE converts to mm by default. Asking for that fails on an IGES file.
    gmsh().option.setNumber("Geometry.OCCScaling", scale)
    try:
        occ().importShapes(str(file), highestDimOnly=False)
        occ().synchronize()
    except Exception as error:  # noqa: BLE001 (gmsh raises nothing narrower)
        reason = str(error).replace(f" '{file}'", "").replace(str(file), "it")
        raise InputError(f"the file is damaged ({reason}). Export the part again.") from None
    finally:
        gmsh().option.setNumber("Geometry.OCCScaling", 1)


def _name(solid: int) -> str:
    """The last step of its path in the assembly that says anything."""
    steps = gmsh().model.getEntityName(3, solid).split("/")
    blank = re.compile(r"Shapes|SOLID|COMPOUND|=>.*|Open CASCADE.*|")
    return next((str(step) for step in reversed(steps) if not blank.fullmatch(step)), "")
