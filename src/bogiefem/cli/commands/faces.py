"""`bogiefem faces`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bogiefem.cli.commands.options import Bond, LengthUnit, Screenshot, Solids
from bogiefem.core.errors import InputError, naming

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh


def faces(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CAD, mesh or study file.")],
    solids: Solids = None,
    bond: Bond = False,
    unit: LengthUnit = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")] = False,
    view: Annotated[bool, typer.Option("--view", help="Show the faces, to click on.")] = False,
    screenshot: Screenshot = None,
) -> None:
    """List a part's faces, each with a selector to paste into a study."""
    from bogiefem.cli import face_list, own_part
    from bogiefem.meshes.faces.listing import list_faces
    from bogiefem.views.viewer.launch import require_outlet

    if view or screenshot:
        require_outlet(screenshot)
    if file.suffix.lower() != ".toml":
        mesh = own_part.mesh_of(own_part.part_of(file, solids or [], bond, unit))
    elif solids or bond or unit:
        raise InputError("a study says which solid and unit it takes. Leave out those options.")
    else:
        mesh = _mesh_of_study(file)
    listed = list_faces(mesh)
    print((face_list.as_json if as_json else face_list.as_text)(mesh, listed), flush=True)
    if (view or screenshot) and (clicked := face_list.show(file.name, mesh, listed, screenshot)):
        print("\n# The faces that you clicked, for [faces]:", *clicked, sep="\n")


def _mesh_of_study(path: Path) -> "Mesh":
    """Without the study's own faces, as one that cannot be found is why users come here."""
    from bogiefem.meshes.generation.generate import generate
    from bogiefem.pipeline.plan import require_part
    from bogiefem.pipeline.study_file import load_study

    study = load_study(path)
    with naming(path):
        return generate(require_part(study).blueprint, study.mesh, {})
