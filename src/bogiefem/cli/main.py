"""The command line."""

import io
import sys
import traceback
from importlib.metadata import version
from typing import Annotated

import typer

from bogiefem.cli.commands import (
    baseline,
    calc,
    export,
    faces,
    init,
    materials,
    run,
    size,
    sweep,
    view,
)
from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.runtime.startup import tune_process

app = typer.Typer(
    help="Strength analysis for rail running gear: from vehicle data to a verdict.",
    epilog="Exit status: 0 pass, 1 a check fails, 2 bad input, 3 inconclusive, 4 the run failed.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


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


for _command in (
    run.demo,
    init.init,
    faces.faces,
    materials.materials,
    calc.calc,
    run.run,
    view.view,
    sweep.sweep,
    size.size,
    baseline.baseline,
    export.export,
):
    app.command()(_command)


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe has no Greek letters
    try:
        app(prog_name="bogiefem")
    except BogiefemError as error:
        from bogiefem.views.terminal.printing import print_error

        print_error(error)
        sys.exit(error.exit_status)
    except Exception:  # noqa: BLE001 (Python's own status, 1, would read as "a check fails")
        traceback.print_exc()
        sys.exit(RunError.exit_status)
