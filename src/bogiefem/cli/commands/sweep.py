"""`bogiefem sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.cli.commands import options
from bogiefem.cli.commands.batch_options import with_batch_options
from bogiefem.pipeline.batch.jobs import DEFAULT_OUTPUT, BatchOptions


@with_batch_options
def sweep(
    study: options.StudyFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUES", help="LOW:HIGH:COUNT or A,B,C: part.eye_wall=5:9:5."),
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="CSV with keys as headings, and a variant in each row."),
    ] = None,
    show: Annotated[
        list[str] | None,
        typer.Option(metavar="SYMBOL", help="Add a value of the hand calculation to the table."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Default: results/NAME-sweep"),
    ] = None,
    settings: options.Settings = None,
    csv: options.CsvFile = None,
    *,
    batch: BatchOptions,
) -> None:
    """Run variants of a study, and tabulate and plot them."""
    from rich.console import Console

    from bogiefem.cli.batch_table import print_reasons, print_rows, print_where
    from bogiefem.pipeline.study_file import parse_override
    from bogiefem.pipeline.variants.family import Family
    from bogiefem.pipeline.variants.ranges import keys_of, variants_of
    from bogiefem.pipeline.variants.sweep import Sweep

    folder = output or DEFAULT_OUTPUT / f"{study.stem}-sweep"
    family = Family(study, folder, dict(map(parse_override, settings or ())))
    variants = variants_of(vary or (), table)
    result = Sweep(family, variants, show or (), csv).run(batch)
    console = Console()
    print_rows(console, result.title, result.rows, but=["study", "title"])
    print_reasons(console, result.rows, keys_of(variants))
    print_where(console, folder, result.outcomes)
    raise typer.Exit(result.exit_status)
