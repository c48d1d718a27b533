"""Finds the table in a file: its headings, their units and its rows."""

import itertools
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from bogiefem.core import units
from bogiefem.core.errors import InputError, suggest
from bogiefem.core.spreadsheets import headings, surroundings
from bogiefem.core.spreadsheets.cells import Cell, Column
from bogiefem.core.spreadsheets.grids import Grid, Value
from bogiefem.core.spreadsheets.numbers import DecimalMark, are_row_numbers, marks_shown

_DEEPEST_HEADER = 50  # rows
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|celkem|součet):?", re.IGNORECASE)


@dataclass(frozen=True)
class Spreadsheet:
    columns: list[Column]
    rows: list[list[Cell]]  # a cell for each column
    grid: Grid
    top: int  # the row of the headings
    numbers: list[int]  # of the rows in the grid
    notes: list[str]  # for the checker: what is not read, and what is read unseen

    def decimal_mark(self, numeric: Iterable[Column]) -> DecimalMark | None:
        """What the numbers in these columns show it to be, if they agree."""
        chosen = set(numeric)
        cells = (cell for row in self.rows for cell in row if cell.column in chosen)
        shown = marks_shown(cell.value for cell in cells if isinstance(cell.value, str))
        return shown.pop() if len(shown) == 1 else None


def find_table(
    grids: list[Grid],
    is_heading: Callable[[str], int],
    example: str,
    *,
    sheet: str | None = None,
    shows_notes: bool = False,
) -> Spreadsheet:
    """The header is the first row whose names score highest by `is_heading`, as `example` would.

    Hidden cells are read only for a caller that shows the notes.
    """
    if sheet is not None:
        names = [grid.sheet for grid in grids if grid.sheet]
        if not (grids := [g for g in grids if (g.sheet or "").casefold() == sheet.casefold()]):
            raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names)}")
    found = []
    for grid in grids:
        tops = grid.rows[:_DEEPEST_HEADER]
        scores = [sum(int(is_heading(headings.split(cell)[0])) for cell in row) for row in tops]
        if any(scores):
            found.append((max(scores), scores.index(max(scores)), grid))
    if not found:
        raise InputError(f"there is no row of headings. Add one, such as: {example}")
    if len(names := [grid.sheet for *_, grid in found if grid.sheet]) > 1:
        raise InputError(f"several sheets have such a table: {', '.join(names)}. Choose the sheet.")
    _, top, grid = max(found, key=lambda each: (each[0], _width(each[2], each[1])))
    if grid.problem:
        raise InputError(grid.problem)
    columns, rows = _table(grid, top, headings.columns_of(grid, top))
    surroundings.refuse_rows_above(grid, top, columns, is_heading)
    others = [other for other in grids if other.sheet != grid.sheet]
    notes = list(surroundings.unread(grid, top, others))
    if hidden := surroundings.hidden(grid, list(rows), columns):
        if not shows_notes:
            raise InputError(f"this is hidden or filtered out: {hidden}. Show it, or delete it.")
        notes.append(f"what is hidden or filtered out is read too: {hidden}.")
    return Spreadsheet(columns, list(rows.values()), grid, top, list(rows), notes)


def _width(grid: Grid, top: int) -> int:
    """Tells between delimiters: a whole line such as `Lastfall,tip Fx` passes for one heading."""
    names = sum(cell == "" or not units.is_unit(str(cell)) for cell in grid.rows[top])
    return min(names, max(map(len, grid.rows[top + 1 :]), default=0))


def _table(
    grid: Grid, top: int, columns: list[Column]
) -> tuple[list[Column], dict[int, list[Cell]]]:
    """The columns with their units, and the rows by their numbers."""
    header, heads = grid.rows[top], [top]
    body = [
        (number, row)
        for number, row in enumerate(grid.rows)
        if number > top and any(str(cell).strip("[]()-") for cell in row)
    ]
    if body and headings.are_units(body[0][1]):
        heads.append(body.pop(0)[0])
        columns = [headings.with_unit(column, grid, heads[-1]) for column in columns]
    body = [(number, row) for number, row in body if row != header]  # as at the top of each page
    if not body:
        raise InputError("the table has no rows under its headings. Add some.")
    if len(body) > 2 and any(
        _TOTAL.fullmatch(str(cell)) for cell in body[-1][1][: columns[0].index + 1]
    ):
        place = grid.place(body[-1][0], columns[0].index)
        raise InputError(f"{place}: this looks like a row of totals. Remove it, or rename it.")
    if grid.ends_abruptly and len(body[-1][1]) <= columns[-1].index:
        raise InputError(f"row {body[-1][0] + 1} is cut short. Save the file again.")
    # R and pandas number the rows in a first column without a heading.
    is_unheaded = columns[0].index > 0 or columns[0].name == "Unnamed: 0"  # after a second saving
    has_index = is_unheaded and are_row_numbers([row[0] for _, row in body])
    columns = [column for column in columns if column.index or not has_index]
    headed = {column.index for column in columns} | ({0} if has_index else set())
    for number, row in body:
        if grid.delimiter == ",":
            _refuse_split_numbers(grid, number, row, is_long=len(row) > len(header))
        _refuse_unheaded(grid, headed, number, row)
    return columns, {n: [_cell(grid, heads, n, column) for column in columns] for n, _ in body}


def _refuse_split_numbers(grid: Grid, number: int, row: list[Value], *, is_long: bool) -> None:
    """Without quotes, 25,000 falls into two cells, which empty cells after them would hide."""
    rest = r"\d{3}(\.\d+)?" if is_long else r"0\d\d(\.\d+)?"
    for index, (first, second) in enumerate(itertools.pairwise(map(str, row))):
        if re.fullmatch(r"[+-]?[1-9]\d{0,2}", first) and re.fullmatch(rest, second):
            raise InputError(
                f"{grid.place(number, index)}: '{first},{second}' may be one number or two. "
                "Leave out thousands separators, or put the number in quotes."
            )


def _refuse_unheaded(grid: Grid, headed: set[int], number: int, row: list[Value]) -> None:
    for index, value in enumerate(row):
        if value != "" and index not in headed:
            raise InputError(
                f"{grid.place(number, index)}: '{value}' has no heading. "
                "Add one or, between commas, put a decimal comma in quotes."
            )


def _cell(grid: Grid, heads: list[int], row: int, column: Column) -> Cell:
    """Merged down a column, a value stands in each row. `heads` are the rows of the headings."""
    own = row, column.index
    first = grid.merged.get(own, own)
    value, fault = grid.value(*first), grid.faults.get(first, "")
    if first[0] <= heads[-1] or (value != "" and first[1] != column.index):
        fault = f"it is merged into {grid.place(*own)}. Unmerge them, and give each its value."
    elif grid.value(*own) not in ("", value):
        fault = f"it is merged over '{grid.value(*own)}' in {grid.place(*own)}. Unmerge them."
    for head in heads:
        if of_heading := grid.faults.get((head, column.index)):
            return Cell(value, grid.place(head, column.index), column, fault=of_heading)
    return Cell(value, grid.place(*first), column, grid.number_formats.get(first, ""), fault)
