"""`bogiefem init`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.pipeline import examples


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
