"""Splits an Abaqus or CalculiX deck into its keywords."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from bogiefem.errors import InputError
from bogiefem.meshes.files.includes import deck_lines

_T = TypeVar("_T")


@dataclass
class Keyword:
    place: str
    name: str  # in capitals, as are the keys of its options
    options: dict[str, str]
    lines: list[tuple[str, str]] = field(default_factory=list)  # each with its place

    def rows(self, read: Callable[[list[str]], _T]) -> list[_T]:
        """`read` gets the fields of each line, and raises ValueError or IndexError on bad ones."""
        found = []
        for place, line in self.lines:
            try:
                found.append(
                    read([text.strip().strip('"') for text in line.rstrip(",").split(",")])
                )
            except (ValueError, IndexError):
                raise InputError(
                    f"{place}: this line of *{self.name} cannot be read. Export the deck again."
                ) from None
        return found


def keywords(file: Path) -> Iterator[Keyword]:
    keyword, unfinished = None, ""
    for place, line in deck_lines(file):
        line = line.strip()
        if not line or line.startswith("**"):
            continue
        if keyword and unfinished and "=" in line and not line.startswith("*"):
            keyword.options |= _options(line.split(","))
        elif line.startswith("*"):
            if keyword:
                yield keyword
            name, *options = line[1:].split(",")
            keyword = Keyword(place, " ".join(name.upper().split()), _options(options))
        elif keyword:
            keyword.lines.append((place, line))
        unfinished = line if line.endswith(",") and keyword and not keyword.lines else ""
    if keyword:
        yield keyword


def _options(fields: list[str]) -> dict[str, str]:
    pairs = (text.partition("=") for text in fields)
    return {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
