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
CsvFile = Annotated[
    Path | None, typer.Option("--csv", metavar="FILE", help="Also write the table here.")
]
StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")]
Solids = Annotated[
    list[str] | None,
    typer.Option("--solid", metavar="NUMBER|NAME", help="Which of a CAD file's solids to take."),
]
Bond = Annotated[bool, typer.Option("--bond", help="Join a CAD file's solids where they touch.")]
LengthUnit = Annotated[
    str | None,
    typer.Option("--unit", metavar="UNIT", help="Of a mesh, BREP or IGES file: mm, cm, m or in."),
]
Screenshot = Annotated[
    Path | None,
    typer.Option("--screenshot", metavar="FILE", help="Write a picture, and open no window."),
]
