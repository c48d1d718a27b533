"""The command line. Each command imports what it needs, so that `--help` and `calc` start fast."""

import io
import json
import sys
import traceback
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from bogiefem.errors import BogiefemError, RunError
from bogiefem.pipeline import examples

app = typer.Typer(
    help="Strength analysis for rail running gear: from vehicle data to a verdict.",
    epilog="Exit status: 0 pass, 1 a check fails, 2 bad input, 3 inconclusive, 4 the run failed.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Replace a value, as in part.eye_wall=8."),
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Leave out the pictures.")]


def _show_version(asked: bool) -> None:
    if asked:
        print(f"bogiefem {version('bogiefem')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command()
def demo(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR")] = Path("results"),
    no_report: NoReport = False,
) -> None:
    """Run the axle beam, link and pallet. Exits 0 when all three ran."""
    from bogiefem.pipeline.runner import run_studies

    jobs = [(examples.path_of(name), output / name) for name in examples.DEMO]
    status = run_studies(jobs, {}, report=not no_report)
    raise typer.Exit(status if status in (2, 4) else 0)


@app.command()
def init(
    example: Annotated[str | None, typer.Argument(metavar="EXAMPLE")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: EXAMPLE.toml")
    ] = None,
) -> None:
    """Write a commented study. Without a name, list the examples."""
    if example is None:
        for name, title in examples.titles().items():
            print(f"{name:22}{title}")
        return
    target = output or Path(f"{example}.toml")
    examples.write(example, target)
    print(f"Wrote {target}. Edit it, then give it to `bogiefem calc` or `bogiefem run`.")


@app.command()
def calc(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
    settings: Settings = None,
) -> None:
    """Print the hand calculation alone."""
    from bogiefem.pipeline import terminal
    from bogiefem.pipeline.plan import calculate
    from bogiefem.pipeline.study_file import load_study, parse_override
    from bogiefem.results.result import FORMAT, plain

    loaded = load_study(study, dict(map(parse_override, settings or ())))
    sheet = calculate(loaded)
    if as_json:
        head = {"format": FORMAT, "title": loaded.title, "verdict": sheet.verdict}
        print(json.dumps(plain(head | {"checks": sheet.checks, "calculation": sheet}), indent=1))
    else:
        terminal.print_sheet(Console(), loaded.title, sheet)
    raise typer.Exit(sheet.verdict.exit_status)


@app.command()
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


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe has no Greek letters
    try:
        app(prog_name="bogiefem")
    except BogiefemError as error:
        from bogiefem.pipeline.terminal import print_error

        print_error(error)
        sys.exit(error.exit_status)
    except Exception:  # noqa: BLE001 (Python's own status, 1, would read as "a check fails")
        traceback.print_exc()
        sys.exit(RunError.exit_status)
