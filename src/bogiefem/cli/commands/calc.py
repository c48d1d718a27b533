"""`bogiefem calc`."""

import json
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from bogiefem.cli.commands.options import Settings


def calc(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
    settings: Settings = None,
) -> None:
    """Print the hand calculation alone."""
    from bogiefem.pipeline.plan import calculate
    from bogiefem.pipeline.study_file import load_study, parse_override
    from bogiefem.results.result import FORMAT, plain
    from bogiefem.views.terminal import printing

    loaded = load_study(study, dict(map(parse_override, settings or ())))
    sheet = calculate(loaded)
    if as_json:
        head = {"format": FORMAT, "title": loaded.title, "verdict": sheet.verdict}
        print(
            json.dumps(
                plain(
                    head
                    | {"checks": sheet.checks, "warnings": sheet.warnings, "calculation": sheet}
                ),
                indent=1,
            )
        )
    else:
        printing.print_sheet(Console(), loaded.title, sheet)
    raise typer.Exit(sheet.verdict.exit_status)
