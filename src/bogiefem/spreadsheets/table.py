"""Finds the table in a file: its headings, their units and its rows."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from bogiefem import units
from bogiefem.errors import InputError, suggest
from bogiefem.spreadsheets.cells import Cell, Column
from bogiefem.spreadsheets.grids import Grid, Value, read_grids
from bogiefem.spreadsheets.numbers import DecimalMark, marks_shown

_DEEPEST_HEADER = 50  # rows
# Fx [kN], Fx (kN), Fx / kN, Fx in kN and Fx, kN
_WITH_UNIT = re.compile(r"(.*?) ?(?:\[(.*)\]|\((.*)\)|(?:/|, | in ) ?(\S+))")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|celkem|součet):?", re.IGNORECASE)


@dataclass(frozen=True)
class Spreadsheet:
    columns: list[Column]
    rows: list[list[Cell]]  # a cell for each column
    grid: Grid

    def decimal_mark(self, numeric: Iterable[Column]) -> DecimalMark | None:
        """What the numbers in these columns show it to be, if they agree."""
        chosen = set(numeric)
        cells = (cell for row in self.rows for cell in row if cell.column in chosen)
        shown = marks_shown(cell.value for cell in cells if isinstance(cell.value, str))
        return shown.pop() if len(shown) == 1 else None


def read_table(
    path: Path,
    is_heading: Callable[[str], int],
    example: str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Spreadsheet:
    """The header is the first row whose names score highest by `is_heading`, as `example` would."""
    grids = read_grids(path, encoding)
    if sheet is not None:
        names = [grid.sheet for grid in grids if grid.sheet]
        if not (grids := [g for g in grids if (g.sheet or "").casefold() == sheet.casefold()]):
            raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names)}")
    found = []
    for grid in grids:
        tops = grid.rows[:_DEEPEST_HEADER]
        scores = [sum(int(is_heading(_split(str(cell))[0])) for cell in row) for row in tops]
        if any(scores):
            found.append((max(scores), scores.index(max(scores)), grid))
    if not found:
        raise InputError(f"there is no row of headings. Add one, such as: {example}")
    if len(names := [grid.sheet for *_, grid in found if grid.sheet]) > 1:
        raise InputError(f"several sheets have such a table: {', '.join(names)}. Choose the sheet.")
    _, top, grid = max(found, key=lambda each: each[0])
    return _table(grid, top)


def _table(grid: Grid, top: int) -> Spreadsheet:
    header = grid.rows[top]
    columns = [
        Column(index, *_split(str(heading)), _place(grid, top, index))
        for index, heading in enumerate(header)
        if heading != ""
    ]
    body = [
        (number, row)
        for number, row in enumerate(grid.rows)
        if number > top and any(str(cell).strip("[]()-") for cell in row)
    ]
    if body and _are_units(first := body[0][1]):
        given = {index: str(cell).strip("[]()-") for index, cell in enumerate(first)}
        columns = [
            replace(column, unit=column.unit or given.get(column.index, "")) for column in columns
        ]
        del body[0]
    body = [(number, row) for number, row in body if row != header]  # as at the top of each page
    if not body:
        raise InputError("the table has no rows under its headings. Add some.")
    if len(body) > 2 and any(
        _TOTAL.fullmatch(str(cell)) for cell in body[-1][1][: columns[0].index + 1]
    ):
        place = _place(grid, body[-1][0], columns[0].index)
        raise InputError(f"{place}: this looks like a row of totals. Remove it, or rename it.")
    if grid.ends_abruptly and len(body[-1][1]) <= columns[-1].index:
        raise InputError(f"row {body[-1][0] + 1} is cut short. Save the file again.")
    if grid.delimiter == ",":
        for number, row in body:
            _refuse_split_numbers(grid, number, row, is_long=len(row) > len(header))
    return Spreadsheet(columns, [list(_cells(grid, columns, *each)) for each in body], grid)


def _refuse_split_numbers(grid: Grid, number: int, row: list[Value], *, is_long: bool) -> None:
    """Without quotes, 25,000 falls into two cells, which empty cells after them would hide."""
    rest = r"\d{3}(\.\d+)?" if is_long else r"0\d\d(\.\d+)?"
    for index, (first, second) in enumerate(itertools.pairwise(map(str, row))):
        if re.fullmatch(r"[+-]?[1-9]\d{0,2}", first) and re.fullmatch(rest, second):
            raise InputError(
                f"{_place(grid, number, index)}: '{first},{second}' may be one number or two. "
                "Leave out thousands separators, or put the number in quotes."
            )


def _cells(grid: Grid, columns: list[Column], number: int, row: list[Value]) -> Iterator[Cell]:
    headed = {column.index for column in columns}
    for index, value in enumerate(row):
        if value != "" and index not in headed:
            raise InputError(
                f"{_place(grid, number, index)}: '{value}' has no heading. "
                "Add one or, between commas, put a decimal comma in quotes."
            )
    for column in columns:
        value = row[column.index] if column.index < len(row) else ""
        yield Cell(value, _place(grid, number, column.index), column)


def _split(heading: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(heading)
    if not match or not match[1]:
        return heading, ""
    return match[1].rstrip("_"), "".join(match.groups("")[1:]).strip(" -")


def _are_units(row: list[Value]) -> bool:
    names = [str(cell).strip("[]()-") for cell in row]
    # A first cell such as "unit" may label the row.
    return any(names[1:]) and all(units.is_unit(name) for name in names[1:] if name)


def _place(grid: Grid, row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{f'sheet {grid.sheet}, ' if grid.sheet else ''}cell {letters}{row + 1}"
