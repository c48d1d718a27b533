"""Options that several commands share."""

from typing import Annotated

import typer

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Replace a value, as in part.eye_wall=8."),
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Leave out the pictures.")]
