"""The headings of a table, and their units."""

import re
from dataclasses import replace

from bogiefem.core import units
from bogiefem.core.errors import InputError
from bogiefem.core.spreadsheets.cells import Column
from bogiefem.core.spreadsheets.grids import Grid, Value
from bogiefem.core.spreadsheets.numbers import is_number
from bogiefem.core.unit_names import respelt

# Fx [kN], Fx (kN), Fx / kN, Fx in kN and Fx, kN
_WITH_UNIT = re.compile(r"(.*?) ?(?:\[(.*)\]|\((.*)\)|(?:/|, | in ) ?(\S+))")
_WITH_SPACED_UNIT = re.compile(r"(.+?) ?(?:/|, | in ) ?(.+)")  # p / N mm-2


def split(heading: Value) -> tuple[str, str]:
    """Its name and its unit."""
    match = _WITH_SPACED_UNIT.fullmatch(str(heading))
    if not (match and " " in match[2] and units.is_unit(match[2])):
        match = _WITH_UNIT.fullmatch(str(heading))
    if not match or not match[1]:
        return str(heading), ""
    return match[1].rstrip("_"), unit_in("".join(match.groups("")[1:]))


def unit_in(cell: Value) -> str:
    """Without its brackets. A dash is no unit."""
    text = re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$", r"\1\2", str(cell).strip()).strip()
    return text if text.strip("-–") else ""


def columns_of(grid: Grid, top: int) -> list[Column]:
    """A heading may be merged with the cells above it."""
    width = max(len(row) for row in grid.rows[: top + 1])
    firsts = [grid.merged.get((top, index), (top, index)) for index in range(width)]
    return [
        Column(index, *split(grid.value(*first)), grid.place(*first))
        for index, first in enumerate(firsts)
        if first[1] == index and grid.value(*first) != ""
    ]


def are_units(row: list[Value]) -> bool:
    first, *names = map(unit_in, row)
    # A first cell such as "unit" may label the row.
    has_one = any(names) or (bool(names) and all(map(str, row[1:])) and units.is_unit(first))
    return has_one and not is_number(first) and all(map(units.is_unit, filter(None, names)))


def with_unit(column: Column, grid: Grid, row: int) -> Column:
    """From a row of units, in which one may be merged over several columns."""
    at = grid.merged.get((row, column.index), (row, column.index))
    unit = unit_in(grid.value(*at)) if at[0] == row else ""
    if column.unit and units.is_unit(unit) and not _are_alike(column.unit, unit):
        raise InputError(
            f"{grid.place(*at)}: the unit is {unit}, but the heading has {column.unit}. Remove one."
        )
    return replace(column, unit=column.unit or unit)


def _are_alike(first: str, second: str) -> bool:
    try:
        return abs(units.convert(f"1 {respelt(first)}", respelt(second)) - 1) < 1e-9
    except ValueError:
        return False
