"""`bogiefem export`."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from bogiefem.errors import InputError, naming
from bogiefem.pipeline.commands.options import Settings


def export(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    to: Annotated[Literal["calculix", "abaqus"], typer.Option("--to", help="The other tool.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: NAME.inp")
    ] = None,
    case: Annotated[str | None, typer.Option(metavar="NAME", help="Only this case.")] = None,
    settings: Settings = None,
) -> None:
    """Write the same mesh, supports and loads for another tool."""
    from bogiefem.pipeline.study_file import load_study, parse_override

    loaded = load_study(study, dict(map(parse_override, settings or ())))
    target = output or Path(f"{study.stem}.inp")
    if target.resolve() in (study.resolve(), getattr(loaded.part, "file", None)):
        raise InputError(f"{target} is an input of the study. Choose another name with -o.")
    if target.is_dir() or (output is None and target.exists()):
        raise InputError(f"{target} exists. Name the file to write with -o.")

    from bogiefem.pipeline.export import export_deck

    with naming(study):
        export_deck(loaded, to, target, case, lambda stage: print(stage, file=sys.stderr))
    print(f"Wrote {target}.")
