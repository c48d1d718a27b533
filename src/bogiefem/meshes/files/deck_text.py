"""The text of a solver's deck: its files, their lines, and Fortran's numbers."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bogiefem.core.errors import InputError, naming
from bogiefem.core.input_files import decode, read_bytes

MOST_MEGABYTES = 500
Line = tuple[str, str]  # its place and its text


class DeckFiles:
    """Opens the main file and those that it includes, and remembers the latter."""

    def __init__(self, main: Path) -> None:
        self.included: set[Path] = set()
        self._open = [main]

    def lines(self) -> Iterator[Line]:
        """Of the file that was entered last."""
        file = self._open[-1]
        prefix = f"{file.name}, " if len(self._open) > 1 else ""
        text = decode(read_bytes(file, MOST_MEGABYTES))[0]
        return ((f"{prefix}line {n}", line) for n, line in enumerate(text.split("\n"), 1))

    @contextmanager
    def entering(self, written: str, place: str) -> Iterator[Iterator[Line]]:
        """Gives the lines of the file that is named at this place."""
        name = written.replace("\\", "/").replace("\0", "")
        # Solvers look from the main deck's folder, and some from that of the including file.
        paths = [Path(os.path.realpath(by.parent / name)) for by in (self._open[0], self._open[-1])]
        found = list(dict.fromkeys(filter(os.path.isfile, paths)))
        self.included.update(found)
        file = (found or paths)[0]
        with naming(f"{place}: {file.name}"):
            if len(found) > 1 and len({read_bytes(each, MOST_MEGABYTES) for each in found}) > 1:
                raise InputError(f"this may be {found[0]} or {found[1]}. Rename one of them.")
            if file in map(Path.resolve, self._open):
                raise InputError("the file includes itself. Remove that line.")
            self._open.append(file)
            lines = self.lines()
        yield lines
        self._open.pop()


def real(text: str) -> float:
    """A blank is zero, and an exponent may have a D or no letter at all: 1.5D-3, 1.5-3."""
    try:
        value = float(text or 0)
    except ValueError:
        value = float(re.sub(r"(?<=[\d.])(?:[Dd]|(?=[+-]))", "E", text))
    if not math.isfinite(value):
        raise ValueError(text)
    return value
