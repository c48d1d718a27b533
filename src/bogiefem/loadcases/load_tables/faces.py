"""The faces that a load table names: how they are spelt, and those above its headings."""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from bogiefem.core.errors import InputError
from bogiefem.core.spreadsheets.cells import Column
from bogiefem.core.spreadsheets.numbers import is_number
from bogiefem.core.spreadsheets.table import Spreadsheet
from bogiefem.loadcases.load_tables.columns import Meaning


class Spelling:
    """Gives a face's own name for one in any letter case."""

    def __init__(self, faces: Collection[str]) -> None:
        self._exact = set(faces)
        self._counts = Counter(face.casefold() for face in self._exact)
        self._folded = {face.casefold(): face for face in self._exact}

    def __call__(self, written: str) -> str:
        if written in self._exact:
            return written
        if self._counts[written.casefold()] > 1:
            alike = sorted(face for face in self._exact if face.casefold() == written.casefold())
            raise InputError(f"'{written}' could be the face {' or '.join(alike)}. Write which.")
        # A mesh's own faces are not known before it is read.
        return self._folded.setdefault(written.casefold(), written)


def check_faces_above(
    table: Spreadsheet, columns: dict[Column, Meaning], faces: Collection[str], on: str | None
) -> Iterator[str]:
    """In two rows of headings the upper one is not read, so its loads would go to another face.

    A face that is named elsewhere above the table gets a note, if the loads go `on` another.
    """
    grid, faceless = table.grid, [column for column in columns if columns[column].lacks_face]
    rows = [row for row in range(table.top) if any(map(str, grid.rows[row]))]
    # Numbers above the headings have a note of their own.
    others = {f.casefold() for f in faces if not is_number(f)} - {(on or "").casefold()}
    for column in faceless if rows else ():
        above = grid.merged.get((rows[-1], column.index), (rows[-1], column.index))
        if (face := str(grid.value(*above))).casefold() in others:
            raise InputError(
                f"{grid.place(*above)}: a face above the headings is not read. "
                f"Head the column '{face} {column.name}'."
            )
    if not (faceless and on and others):
        return
    any_face = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, sorted(others)))})(?!\w)")
    for row in rows:
        for index, cell in enumerate(grid.rows[row]):
            if found := any_face.search(str(cell).casefold()):
                yield (
                    f"{grid.place(row, index)} names the face '{found[1]}', but is not read. "
                    f"Loads without a face of their own act on '{on}'."
                )
                return
