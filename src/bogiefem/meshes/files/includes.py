"""Solver decks that are spread over several files."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path

from bogiefem.errors import InputError, naming
from bogiefem.input_files import decode, read_bytes

MOST_MEGABYTES = 500
_DEEPEST = 10
_INCLUDE = re.compile(r"^[ \t]*(?:\*INCLUDE *, *INPUT *=|INCLUDE[ \t])(.+)", re.I | re.M)


def deck_lines(file: Path, home: Path | None = None, depth: int = 0) -> Iterator[tuple[str, str]]:
    """Each line with its place, through the files that the deck includes."""
    prefix, home = f"{file.name}, " if depth else "", home or file.parent
    for number, line in enumerate(_text(file).split("\n"), 1):
        if not (found := _INCLUDE.match(line)):
            yield f"{prefix}line {number}", line
            continue
        included = _named(found[1], file, home)
        with naming(f"line {number}: {included.name}"):
            if depth == _DEEPEST:
                raise InputError("the file includes itself. Remove that line.")
            yield from deck_lines(included, home, depth + 1)


def included_files(deck: Path) -> set[Path]:
    """As far as they can be read. What is wrong with the rest is said when the deck is."""
    found, waiting = set[Path](), [deck]
    while waiting:
        file = waiting.pop()
        with contextlib.suppress(InputError):
            names = _INCLUDE.findall(_text(file))
            new = {path for name in names if (path := _named(name, file, deck.parent)).is_file()}
            waiting += new - found
            found |= new
    return found


def _text(file: Path) -> str:
    return decode(read_bytes(file, MOST_MEGABYTES))[0]


def _named(written: str, by: Path, home: Path) -> Path:
    """Solvers look from the main deck's folder, and some from that of the including file."""
    name = written.strip().strip("'\"").replace("\\", "/").replace("\0", "")
    return ((home if (home / name).exists() else by.parent) / name).resolve()
