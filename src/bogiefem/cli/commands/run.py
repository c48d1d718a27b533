"""`bogiefem run` and `bogiefem demo`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.cli.commands import options
from bogiefem.cli.commands.batch_options import with_batch_options
from bogiefem.pipeline import examples
from bogiefem.pipeline.batch.jobs import DEFAULT_OUTPUT, BatchOptions, Job, find_studies, jobs_in


def demo(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR")] = DEFAULT_OUTPUT,
    no_report: options.NoReport = False,
    fresh: options.Fresh = False,
) -> None:
    """Run the axle beam, link and pallet. Exits 0 when all three ran."""
    from bogiefem.cli.runner import Runner

    jobs = jobs_in(output, [examples.path_of(name) for name in examples.DEMO], {})
    # On two cores the third would otherwise run last, beside an idle core.
    batch = BatchOptions(not no_report, fresh, at_once=len(jobs))
    status = Runner(batch, output, details=True).run(jobs)
    raise typer.Exit(status if status in (2, 4) else 0)


@with_batch_options
def run(
    studies: Annotated[
        list[Path], typer.Argument(metavar="STUDY", help="Study files, or folders of them.")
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
    settings: options.Settings = None,
    baseline: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Exit 1 only for what is worse than in this baseline."),
    ] = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the checks as JUnit XML.")
    ] = None,
    csv: options.CsvFile = None,
    *,
    batch: BatchOptions,
) -> None:
    """Calculate, mesh, solve and judge."""
    from bogiefem.pipeline.batch.running.warm_start import ready_to_run

    with ready_to_run():
        from bogiefem.cli.runner import Runner
        from bogiefem.pipeline.regression.compare import Reference
        from bogiefem.pipeline.study_file import parse_override

        overrides = dict(map(parse_override, settings or ()))
        if len(studies) == 1 and not studies[0].is_dir():
            (path,), overview = studies, None
            jobs = [Job(path.stem, path, output or DEFAULT_OUTPUT / path.stem, overrides)]
        else:
            overview = output or DEFAULT_OUTPUT
            jobs = jobs_in(overview, find_studies(studies, but=baseline), overrides)
        reference = Reference(baseline) if baseline else None
        raise typer.Exit(
            Runner(batch, overview, junit=junit, csv=csv, baseline=reference).run(jobs)
        )
