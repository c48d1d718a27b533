"""`bogiefem view`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.cli.commands.options import Screenshot, Settings
from bogiefem.core.errors import InputError, naming

_FIELDS = "von_mises, max_principal, min_principal, utilisation, deflection, contact_pressure, "
_FIELDS += "or an array of one of its layers"


def view(
    target: Annotated[
        Path, typer.Argument(metavar="DIR|STUDY", help="A result folder, or a study file.")
    ],
    case: Annotated[
        str | None,
        typer.Option("--case", metavar="NAME", help="Default: the envelope, or a study's first."),
    ] = None,
    field: Annotated[
        str | None, typer.Option("--field", metavar="NAME", help=f"For a result: {_FIELDS}.")
    ] = None,
    screenshot: Screenshot = None,
    settings: Settings = None,
) -> None:
    """Look at a result, or at a study's supports and loads."""
    from bogiefem.results.staging import SUMMARY
    from bogiefem.views.viewer import launch

    if not target.exists():
        raise InputError(f"there is no {target}. Give a result folder or a study file.")
    launch.require_outlet(screenshot)
    if target.is_dir() or target.name == SUMMARY:
        if settings:
            raise InputError("--set changes a study, not a result. Give it to `bogiefem run`.")
        folder = target if target.is_dir() else target.parent
        launch.view_result(folder, case, field or "von_mises", screenshot)
    elif field is not None:
        raise InputError("a study has no fields before it is solved. Run it, and view the result.")
    else:
        _view_study(target, case, screenshot, settings or [])
    if screenshot:
        print(f"Wrote {screenshot}")


def _view_study(path: Path, case: str | None, screenshot: Path | None, settings: list[str]) -> None:
    from bogiefem.pipeline.analysis import unsolved_mesh
    from bogiefem.pipeline.plan import require_part
    from bogiefem.pipeline.study_file import load_study, parse_override
    from bogiefem.results.vtu import require_case
    from bogiefem.views.viewer.launch import view_study

    study = load_study(path, dict(map(parse_override, settings)))
    with naming(path):
        loading = require_part(study).loading
        require_case(case, [each.name for each in loading.cases])
        typer.echo(f"{path.stem}: building and meshing the part", err=True)
        mesh = unsolved_mesh(study)
        view_study(study.title, mesh, require_part(study, mesh.faces).loading, case, screenshot)
