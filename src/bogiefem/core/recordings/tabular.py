"""Channels in the columns of a workbook, or of a text file that may have millions of rows.

The start of a text file is read as any table is. Further rows go to NumPy as long as they are plain
numbers, and otherwise through the same cells, which take any spelling and name what is wrong.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError
from bogiefem.core.input_files import text_blocks
from bogiefem.core.recordings.recording import (
    NO_VALUE,
    ON_GAPS,
    Recording,
    indices_of,
    require_room,
    unit_factor,
)
from bogiefem.core.recordings.times import even_step, seconds_in
from bogiefem.core.spreadsheets.cells import Cell, Column
from bogiefem.core.spreadsheets.files import delimited, read_grids
from bogiefem.core.spreadsheets.numbers import DecimalMark, is_number, marks_shown
from bogiefem.core.spreadsheets.source import TableOptions
from bogiefem.core.spreadsheets.table import Spreadsheet, find_table

_FIRST_BYTES, _FURTHER_BYTES = 100_000, 2_000_000
_TIME = re.compile(r"t|time[ _]?(stamp|s)?|zeit|[čc]as|temps|tempo|tiempo|czas", re.IGNORECASE)

_Block = tuple[Indices, Floats]  # the numbers of its rows, and its (row, column) values


def read_columns(
    path: Path, options: TableOptions, wanted: Mapping[str, str], *, is_workbook: bool
) -> Recording:
    blocks = map(_whole, text_blocks(path, options.encoding, _FIRST_BYTES, _FURTHER_BYTES))
    grids = read_grids(path, None) if is_workbook else delimited(next(blocks), None)
    names = {name.casefold() for name in wanted}
    example = ", ".join(f"{n} [{u}]" if u else n for n, u in {"time": "s", **wanted}.items())
    table = find_table(
        grids,
        lambda name: 2 * (_bare(name).casefold() in names) or bool(_TIME.fullmatch(_bare(name))),
        example,
        sheet=options.sheet,
        shows_notes=True,
    )
    reader = _Reader(table, options, wanted)
    rows, values, times, count = [], [], [], 0
    for numbers, block in reader.blocks(() if is_workbook else blocks):
        require_room(count := count + len(numbers), len(wanted))
        rows.append(numbers)
        values.append(block.T[: len(wanted)].astype(np.float32))
        times.append(block[:, -1].copy())
    channels = dict(zip(wanted, np.concatenate(values, axis=1), strict=True))
    found = Recording(channels, None, reader.unused, table.notes, np.concatenate(rows))
    if reader.time is None:
        _refuse_empty_rows(np.concatenate(rows))
        return found
    step = even_step(np.concatenate(times), found.place)
    return replace(found, step=step * seconds_in(reader.time.unit) or None)


def _whole(text: str) -> str:
    if text.endswith("\0"):
        raise InputError(
            "it ends in empty bytes, as a file does whose writing broke off. Save it again."
        )
    return text


def _refuse_empty_rows(rows: Indices) -> None:
    """Without times, nothing tells them from samples that were lost."""
    for before in rows[:-1][np.diff(rows) > 1][:1]:
        raise InputError(f"row {before + 2} has no values. {ON_GAPS}")


class _Reader:
    """Of the wanted columns, and then of any times."""

    def __init__(self, table: Spreadsheet, options: TableOptions, wanted: Mapping[str, str]):
        self._table, self._grid, self._stated_mark = table, table.grid, options.decimal
        first = str(table.rows[0][0].value).split()
        if len(table.columns) == 1 < len(first) and all(map(is_number, first)):
            raise InputError("blanks part its columns. Save it with commas, semicolons or tabs.")
        indices = indices_of(wanted, [[_bare(c.name), c.name] for c in table.columns])
        chosen = [table.columns[index] for index in indices.values()]
        others = [c for c in table.columns if c not in chosen and not options.ignores(c)]
        self.time = next(filter(_is_time, others), None)
        self.unused = [column.name for column in others if column != self.time]
        self._units = list(zip(chosen, wanted.values(), strict=True))
        if self.time:
            _require_numbers(table.rows[0][table.columns.index(self.time)])
            self._units.append((self.time, self.time.unit))
        self._marks = set[DecimalMark]()

    def blocks(self, further: Iterable[str]) -> Iterator[_Block]:
        table, start = self._table, len(self._grid.rows)
        places = [table.columns.index(column) for column, _ in self._units]
        yield self._from_cells(table.numbers, [[row[n] for n in places] for row in table.rows])
        for text in further:
            lines = text.removesuffix("\n").split("\n")
            yield self._plain(text, lines, start) or self._spelt_out(text, start)
            start += len(lines)

    @property
    def _mark(self) -> DecimalMark | None:
        return self._stated_mark or (next(iter(self._marks)) if len(self._marks) == 1 else None)

    def _plain(self, text: str, lines: list[str], start: int) -> _Block | None:
        """Nothing unless every row is certain to be read as its cells would be."""
        delimiter, commas = str(self._grid.delimiter), self._mark == ","
        strange = {".": "", ",": ".", None: ".,"}[self._mark].replace(delimiter, "") + '"'
        widths = {line.rstrip(delimiter).count(delimiter) for line in lines}
        is_regular = max(widths) <= self._table.columns[-1].index and all(lines)
        if not is_regular or any(each in text for each in strange):
            return None
        try:
            factors = [unit_factor(column.unit, unit) for column, unit in self._units]
            values = np.loadtxt(
                [line.replace(",", ".") for line in lines] if commas else lines,
                comments=None,
                delimiter=delimiter,
                usecols=[column.index for column, _ in self._units],
                ndmin=2,
            )
        except ValueError:
            return None
        is_whole = len(values) == len(lines) and (np.abs(values) < NO_VALUE).all()
        return (start + np.arange(len(lines)), values * factors) if is_whole else None

    def _spelt_out(self, text: str, start: int) -> _Block:
        (block,) = delimited(text, None, str(self._grid.delimiter))
        if block.problem:
            raise InputError(f"a quote after row {start} takes in the rows under it. Close it.")
        heads, numbers, rows = self._grid.rows[self._table.top : self._table.numbers[0]], [], []
        width = self._table.columns[-1].index + 1
        for index, row in enumerate(block.rows):
            if any(map(str, row[width:])):
                place = block.place(start + index, width)
                raise InputError(f"{place}: the row has more cells than headings. Correct it.")
            if any(map(str, row)) and row not in heads:
                numbers.append(number := start + index)
                cells = ((block.value(index, c.index), c) for c, _ in self._units)
                rows.append([Cell(v, block.place(number, c.index), c) for v, c in cells])
        return self._from_cells(numbers, rows)

    def _from_cells(self, numbers: list[int], rows: list[list[Cell]]) -> _Block:
        self._marks |= marks_shown(c.value for row in rows for c in row if isinstance(c.value, str))
        mark, wanted = self._mark, [unit for _, unit in self._units]
        values = [[_value(c, u, mark) for c, u in zip(row, wanted, strict=True)] for row in rows]
        return np.array(numbers, dtype=np.intp), np.reshape(values, (len(rows), len(wanted)))


def _bare(name: str) -> str:
    """NumPy and MATLAB write the headings as a comment."""
    return name.lstrip("#% ")


def _is_time(column: Column) -> bool:
    """By its name, unless its unit makes it a torque or a temperature, say."""
    may_be_time = not column.unit or seconds_in(column.unit)
    return bool(may_be_time and _TIME.fullmatch(_bare(column.name)))


def _require_numbers(time: Cell) -> None:
    if time.text and not is_number(time.value):
        raise time.error(
            f"'{time.text}' is no number. Give the times in seconds, or list that column under "
            "`ignore`."
        )


def _value(cell: Cell, wanted: str, mark: DecimalMark | None) -> float:
    if cell.text.casefold().strip("+-") in ("", "nan", "na", "n/a", "null", "inf"):
        found = f"'{cell.text}' is no value" if cell.text else "it is empty"
        raise cell.error(f"{found}. {ON_GAPS}")
    number, unit = cell.quantity(mark)
    if not abs(number) < NO_VALUE:
        raise cell.error(f"{cell.text} stands for a sample that is missing. {ON_GAPS}")
    try:
        return number * unit_factor(unit, wanted)
    except ValueError as error:
        raise cell.error(f"{error}.") from None
