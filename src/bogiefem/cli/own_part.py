"""What `faces` and `init` make of a CAD or mesh file that has no study yet."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from bogiefem.core.errors import InputError, SeveralBodiesError
from bogiefem.core.formatting import format_point
from bogiefem.core.tables import Table
from bogiefem.geometry import cad
from bogiefem.meshes.files import part as mesh_files
from bogiefem.meshes.options import MeshOptions
from bogiefem.pipeline.registry import PARTS
from bogiefem.pipeline.study import FORMAT

if TYPE_CHECKING:
    from bogiefem.cli.survey import Survey
    from bogiefem.meshes.faces.listing import ListedFace
    from bogiefem.meshes.mesh import Mesh

Part = cad.CadFile | mesh_files.MeshFile
_MOST_FACES = 40  # in a starter study
_OTHERWISE = {
    "bonded": 'a guess: it can neither slip nor open. If it may, write "contact"',
    "contact": 'a guess, without friction. Add interference = "40 µm", or write "bonded"',
}


def part_of(file: Path, solids: list[str], bond: bool, unit: str | None) -> Part:
    if not file.is_file():
        raise InputError(f"there is no file {file}. Check its name.")
    is_mesh = file.suffix.lower() in mesh_files.FORMATS
    if is_mesh and (solids or bond):
        raise InputError(f"{file} is a mesh, and has no solids. Leave out --solid and --bond.")
    chosen = [int(solid) if solid.isdecimal() else solid for solid in solids]
    given = {"solid": chosen[0] if len(chosen) == 1 else chosen, "bond": bond, "unit": unit}
    table = {"file": file} | {
        key: value for key, value in given.items() if value not in (None, []) and value is not False
    }
    try:
        if is_mesh:
            return mesh_files.MeshFile.model_validate({"kind": "mesh"} | table)
        return cad.CadFile.model_validate({"kind": "step"} | table)
    except ValidationError as error:
        problem = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise InputError(f"{file}: {problem}.") from None


def survey_of(part: Table, options: MeshOptions) -> "Survey":
    """A file with several solids is an assembly, unless the part says what to make of them."""
    from bogiefem.cli.survey import Survey
    from bogiefem.meshes.generation.bodies import Geometry

    blueprint = PARTS[type(part)].blueprint(part, None)
    try:
        return Survey.of(Geometry.of_part(blueprint, options, {}))
    except SeveralBodiesError:
        if isinstance(part, mesh_files.MeshFile) or getattr(part, "solid", None):
            raise
    return Survey.of_solids(blueprint, options)


def inline(value: Any) -> str:
    """As TOML writes it on one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def starter_study(part: Part, survey: "Survey", target: Path) -> str:
    """It has no cases: a made-up load could be run, and would give a verdict."""
    mesh, faces = survey.mesh, survey.faces
    try:
        file = Path(os.path.relpath(part.file, target.resolve().parent))
    except ValueError:  # on another of Windows's drives
        file = part.file
    table = part.model_dump(exclude_defaults=True) | {"file": file.as_posix()}
    low, high = map(format_point, mesh.skin.bounds)
    named = {survey.face_name(n): face for n, face in enumerate(faces) if face.selector}
    connected = {survey.face_name(n) for each in survey.connections for n in each.faces}
    # Supports and loads go on planes and bores, as a rule.
    ranked = sorted(
        named,
        key=lambda n: (named[n].kind not in ("plane", "bore", "cylinder"), -named[n].surface.area),
    )
    kept = {
        name: face for name, face in named.items() if name in {*ranked[:_MOST_FACES], *connected}
    }
    return _TEMPLATE.format(
        format=FORMAT,
        title=inline(part.file.stem),
        size=f"{mesh.volume:.6g} mm³, from {low} to {high} mm",
        part="\n".join(f"{key} = {inline(value)}" for key, value in table.items()),
        faces="\n".join(_face_lines(kept, len(faces), mesh)),
        bodies="".join(f"{entry}\n\n" for entry in body_entries(survey)),
        connections="".join(f"{entry}\n\n" for entry in connection_entries(survey)),
    )


def body_entries(survey: "Survey") -> Iterator[str]:
    for name, solid in survey.bodies.items():
        mesh = survey.mesh.bodies[name].mesh
        yield (
            f"[[bodies]]  # {mesh.volume:.6g} mm³ round {format_point(mesh.centroid)}\n"
            f"name = {inline(name)}\n"
            f"solid = {solid}\n"
            '# material = { grade = "S235" }  # in place of [material]'
        )


def connection_entries(survey: "Survey") -> Iterator[str]:
    for each in survey.connections:
        if not (each.kind and all(survey.faces[n].selector for n in each.faces)):
            found = " and ".join(map(inline, each.bodies))
            yield f"# {found} overlap, or meet in no two faces. Correct that in CAD."
            continue
        yield (
            "[[connections]]\n"
            f"name = {inline(survey.connection_name(each))}\n"
            f'kind = "{each.kind}"  # {_OTHERWISE[each.kind]}\n'
            f"between = {inline([survey.face_name(n) for n in each.faces])}"
        )


def _face_lines(faces: dict[str, "ListedFace"], count: int, mesh: "Mesh") -> Iterator[str]:
    if mesh.faces:
        yield f"# The file's own groups are faces already: {', '.join(map(inline, mesh.faces))}."
    if count > len(faces):
        yield f"# These are {len(faces)} of the {count} faces. `bogiefem faces` lists them all."
    for name, face in faces.items():
        place = format_point(face.surface.centroid)
        yield f"{name} = {inline(face.selector)}  # {face.size} at {place}"


_TEMPLATE = """\
# Bare numbers are mm, N, MPa and N·mm. Any quantity may have a unit, in quotes: "25 kN".
format = {format}
title = {title}

[part]  # {size}
{part}

[material]
grade = "S355NL"  # `bogiefem materials` lists others; or give E, nu, density and yield_strength
# thickness = 20  # of the stock; by default the part's thickest section is measured

{bodies}[faces]  # rename those that you need, and delete the rest
{faces}

{connections}# Say how the part is held: held, fixed, sliding, pinned, elastic or displacement.
# [[supports]]
# on = "FACE"
# kind = "held"  # a clamp that lets the face deform. "fixed" is rigid, and its rim is singular

# Give the loads here, or in a table, or both.
# [[cases]]
# name = "pull"
# loads = [{{ on = "FACE", kind = "force", force = ["1 kN", 0, 0] }}]  # in a bore: "bearing"

# [[load_tables]]
# file = "loads.csv"  # with headings such as: case, FACE Fx [kN], FACE My [N·m]

[checks]
safety_factor = 1.5
# Elastic stress has no finite value in a sharp inside corner. This judges the stress across the
# wall there instead. It assumes a ductile part under static load, and says nothing of fatigue:
# delete it for a brittle material.
singular = "structural"
# max_deflection = 0.5
"""
