"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Replace a value, as in part.eye_wall=8."),
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Leave out the report and pictures.")]
Fresh = Annotated[bool, typer.Option("--fresh", help="Reuse no earlier result or mesh.")]
AtOnce = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Studies at once. Default: one a core."),
]
Memory = Annotated[
    float | None,
    typer.Option("--memory", metavar="GB", help="For all studies together. Default: what is free."),
]
Timeout = Annotated[
    float, typer.Option("--timeout", metavar="SECONDS", help="Give a study up after this time.")
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Solve on this Dask scheduler's workers."),
]
CsvFile = Annotated[
    Path | None, typer.Option("--csv", metavar="FILE", help="Also write the table here.")
]
StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")]
