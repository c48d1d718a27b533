"""`bogiefem init`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.cli.commands.options import Bond, LengthUnit, Solids
from bogiefem.core.errors import InputError
from bogiefem.pipeline import examples


def init(
    source: Annotated[
        str | None,
        typer.Argument(metavar="EXAMPLE|FILE", help="An example, or your own CAD or mesh file."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: NAME.toml")
    ] = None,
    solids: Solids = None,
    bond: Bond = False,
    unit: LengthUnit = None,
) -> None:
    """Write a commented study. Without a name, list the examples."""
    if source is None:
        for name, title in examples.titles().items():
            print(f"{name:22}{title}")
        return
    file = Path(source)
    target = output or Path(f"{file.stem}.toml")
    if file.suffix.lower() not in ("", ".toml"):
        _start_from(file, target, solids or [], bond, unit)
    elif solids or bond or unit:
        raise InputError("--solid, --bond and --unit are for your own file. Leave them out.")
    else:
        examples.write(source, target)
        print(f"Wrote {target}. Edit it, then give it to `bogiefem calc` or `bogiefem run`.")


def _start_from(file: Path, target: Path, solids: list[str], bond: bool, unit: str | None) -> None:
    from bogiefem.cli import own_part
    from bogiefem.meshes.options import MeshOptions

    part = own_part.part_of(file, solids, bond, unit)
    survey = own_part.survey_of(part, MeshOptions())
    study = own_part.starter_study(part, survey, target)
    examples.write_new(study.encode(errors="replace"), target)
    for note in survey.mesh.notes:
        print(f"Note: {note}")
    if survey.bodies:
        found = (
            f"{len(survey.bodies)} bodies, and {len(survey.connections)} places where they touch"
        )
        print(f"Found {found}. Check the kind of each connection.")
    print(f"Wrote {target}. Fill in its supports and loads, then give it to `bogiefem run`.")
