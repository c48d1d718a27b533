"""`bogiefem size`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.cli.commands import options
from bogiefem.cli.commands.batch_options import with_batch_options
from bogiefem.pipeline.batch.jobs import DEFAULT_OUTPUT, BatchOptions


@with_batch_options
def size(
    study: options.StudyFile,
    vary: Annotated[
        list[str] | None, typer.Option(metavar="KEY=LOW:HIGH", help="As in part.eye_wall=5:9.")
    ] = None,
    step: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=STEP", help="Take only these steps from LOW: part.eye_wall=0.5."),
    ] = None,
    minimise: Annotated[
        str | None,
        typer.Option(metavar="SYMBOL", help="A value of the hand calculation, in place of mass."),
    ] = None,
    max_solves: Annotated[
        int | None,
        typer.Option(metavar="N", min=2, help="Of the quick ones. Default: 10 a --vary."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Default: results/NAME-size"),
    ] = None,
    write: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The winner. Default: DIR/NAME-sized.toml")
    ] = None,
    settings: options.Settings = None,
    *,
    batch: BatchOptions,
) -> None:
    """Find the lightest design that passes, and write it as a study."""
    from bogiefem.cli.sizing_text import print_conclusion, print_runs
    from bogiefem.pipeline.study_file import parse_override
    from bogiefem.pipeline.variants import sized_study, sizing
    from bogiefem.pipeline.variants.family import Family
    from bogiefem.pipeline.variants.problem import SizingProblem
    from bogiefem.pipeline.variants.space import read_dimensions

    folder = output or DEFAULT_OUTPUT / f"{study.stem}-size"
    family = Family(study, folder, dict(map(parse_override, settings or ())))
    problem = SizingProblem(family, read_dimensions(vary or (), step or ()), batch, minimise)
    target = write or folder / f"{study.stem}-sized.toml"
    sized_study.require_free(target, study)  # before a search that may take hours
    result = sizing.size(problem, max_solves)
    print_runs(problem)
    if result.winner is not None:
        result.write_study(result.winner, target)
    print_conclusion(result, target)
    raise typer.Exit(result.exit_status)
