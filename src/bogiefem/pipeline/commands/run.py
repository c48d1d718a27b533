"""`bogiefem run` and `bogiefem demo`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.pipeline import examples
from bogiefem.pipeline.commands.options import NoReport, Settings


def demo(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR")] = Path("results"),
    no_report: NoReport = False,
) -> None:
    """Run the axle beam, link and pallet. Exits 0 when all three ran."""
    from bogiefem.pipeline.runner import run_studies

    jobs = [(examples.path_of(name), output / name) for name in examples.DEMO]
    status = run_studies(jobs, {}, report=not no_report)
    raise typer.Exit(status if status in (2, 4) else 0)


def run(
    studies: Annotated[
        list[Path], typer.Argument(metavar="STUDY", help="One or more study files.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="DIR",
            help="One study writes into DIR, several into DIR/NAME. Default: results/NAME",
        ),
    ] = None,
    settings: Settings = None,
    no_report: NoReport = False,
) -> None:
    """Calculate, mesh, solve and judge."""
    from bogiefem.pipeline.runner import result_folders, run_studies
    from bogiefem.pipeline.study_file import parse_override

    jobs = list(zip(studies, result_folders(studies, output), strict=True))
    overrides = dict(map(parse_override, settings or ()))
    raise typer.Exit(run_studies(jobs, overrides, report=not no_report))
