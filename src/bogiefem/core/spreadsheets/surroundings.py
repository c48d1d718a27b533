"""What a file holds beside the table that is read, and what it hides of that table."""

from collections.abc import Callable, Iterator

from bogiefem.core import units
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import some_of
from bogiefem.core.spreadsheets.cells import Column
from bogiefem.core.spreadsheets.grids import Grid, Value, letters
from bogiefem.core.spreadsheets.headings import split, unit_in
from bogiefem.core.spreadsheets.numbers import is_number


def refuse_rows_above(
    grid: Grid, top: int, columns: list[Column], is_heading: Callable[[str], int]
) -> None:
    """A title may stand above the headings, but no other table and no row of this one."""
    above = [(number, row) for number, row in enumerate(grid.rows[:top]) if any(map(str, row))]
    if not above:
        return
    names = {column.name.casefold() for column in columns[1:]}
    usual = set().union(*map(_shape, grid.rows[top + 1 :]))
    for order, (number, row) in enumerate(above):
        for index, (name, unit) in enumerate(map(split, row)):
            under = [grid.value(later, index) for later, _ in above[order + 1 : order + 3]]
            has_unit = any(map(units.is_unit, (unit, *map(unit_in, under))))
            is_like_one = is_heading(name) and (has_unit or name.casefold() in names)
            if is_like_one and any(map(is_number, under)) and not any(map(is_number, row)):
                raise InputError(
                    f"{grid.place(number, index)}: there is another table above the one in row "
                    f"{top + 1}. Give each a sheet or a file of its own."
                )
        if sum(map(is_number, row)) > 1 and _shape(row) <= usual:
            raise InputError(
                f"{grid.place(number, columns[0].index)}: this looks like a row of the table, but "
                "stands above its headings. Move it, or remove it."
            )


def unread(grid: Grid, top: int, others: list[Grid]) -> Iterator[str]:
    """Notes on the numbers that are not read."""
    above = [
        f"{letters(index)}{number + 1}"
        for number, row in enumerate(grid.rows[:top])
        for index, cell in enumerate(row)
        if is_number(cell)
    ]
    if above:
        yield f"the numbers above the headings are not read: {some_of(above)}."
    names = [str(g.sheet) for g in others if any(any(map(is_number, row)) for row in g.rows)]
    if names:
        yield (
            f"only the sheet {grid.sheet} is read, and not {some_of(names)}. "
            f'If that is meant, add sheet = "{grid.sheet}".'
        )


def hidden(grid: Grid, rows: list[int], columns: list[Column]) -> str:
    """Names what cannot be seen of the table, if there is any."""
    names = [f"sheet {grid.sheet}"] * grid.is_hidden
    names += [f"column {letters(c.index)}" for c in columns if c.index in grid.hidden_columns]
    names += [f"row {row + 1}" for row in rows if row in grid.hidden_rows]
    return some_of(names)


def _shape(row: list[Value]) -> set[tuple[int, bool]]:
    return {(index, is_number(cell)) for index, cell in enumerate(row) if cell != ""}
