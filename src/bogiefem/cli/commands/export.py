"""`bogiefem export`."""

import functools
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from bogiefem.cli.commands.options import Settings, StudyFile
from bogiefem.core.errors import InputError, naming


def export(
    study: StudyFile,
    to: Annotated[
        Literal["calculix", "abaqus", "step", "msh"],
        typer.Option(
            "--to",
            case_sensitive=False,
            help="A solver's deck, the solid alone, or the mesh with its faces.",
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: NAME.inp, .step or .msh"),
    ] = None,
    case: Annotated[str | None, typer.Option(metavar="NAME", help="Only this case.")] = None,
    settings: Settings = None,
) -> None:
    """Write the same model for another tool."""
    from bogiefem.pipeline.batch.storing.inputs import input_files
    from bogiefem.pipeline.study_file import load_study, parse_override

    loaded = load_study(study, dict(map(parse_override, settings or ())))
    is_deck = to in ("calculix", "abaqus")
    if case is not None and not is_deck:
        raise InputError(f"a {to} file holds no loads. Leave out --case.")
    target = output or Path(f"{study.stem}.{'inp' if is_deck else to}")
    if target.resolve() in (study.resolve(), *map(Path, input_files(loaded))):
        raise InputError(f"{target} is an input of the study. Choose another name with -o.")
    if target.is_dir() or (output is None and target.exists()):
        raise InputError(f"{target} exists. Name the file to write with -o.")

    from bogiefem.pipeline.export.writers import export_deck, export_msh, export_step

    progress = functools.partial(print, file=sys.stderr)
    with naming(study):
        if to == "step":
            export_step(loaded, target)
        elif to == "msh":
            export_msh(loaded, target, progress)
        else:
            export_deck(loaded, to, target, case, progress)
    print(f"Wrote {target}.")
