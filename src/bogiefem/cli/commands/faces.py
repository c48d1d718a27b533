"""`bogiefem faces`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bogiefem.cli.commands.options import Bond, LengthUnit, Screenshot, Solids
from bogiefem.core.errors import InputError, naming

if TYPE_CHECKING:
    from bogiefem.cli.survey import Survey


def faces(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CAD, mesh or study file.")],
    solids: Solids = None,
    bond: Bond = False,
    unit: LengthUnit = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")] = False,
    view: Annotated[bool, typer.Option("--view", help="Show the faces, to click on.")] = False,
    screenshot: Screenshot = None,
    edges: Annotated[
        bool, typer.Option("--edges", help="List the sharp inside edges instead, for welds.")
    ] = False,
) -> None:
    """List a part's faces with a selector for each, and an assembly's bodies and connections."""
    from bogiefem.cli import edge_list, face_list, own_part
    from bogiefem.meshes.options import MeshOptions
    from bogiefem.views.viewer.launch import require_outlet

    if view or screenshot:
        require_outlet(screenshot)
    if file.suffix.lower() != ".toml":
        survey = own_part.survey_of(own_part.part_of(file, solids or [], bond, unit), MeshOptions())
    elif solids or bond or unit:
        raise InputError("a study says which solid and unit it takes. Leave out those options.")
    else:
        survey = _survey_of_study(file)
    mesh, listed = survey.mesh, survey.faces
    listing = edge_list if edges else face_list
    print((listing.as_json if as_json else listing.as_text)(survey), flush=True)
    if (view or screenshot) and (clicked := face_list.show(file.name, mesh, listed, screenshot)):
        print("\n# The faces that you clicked, for [faces]:", *clicked, sep="\n")


def _survey_of_study(path: Path) -> "Survey":
    """Without the study's own faces, as one that cannot be found is why users come here."""
    from bogiefem.cli.own_part import survey_of
    from bogiefem.cli.survey import Survey
    from bogiefem.pipeline.plan import require_part
    from bogiefem.pipeline.start import geometry_of
    from bogiefem.pipeline.study_file import load_study

    study = load_study(path)
    with naming(path):
        part = require_part(study)
        if study.part and part.blueprint.has_solids and not study.bodies:
            return survey_of(study.part, study.mesh)
        return Survey.of(replace(geometry_of(study, part), faces={}))
