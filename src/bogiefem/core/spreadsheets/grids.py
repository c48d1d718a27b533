"""The cells of a file, before anything is known of what they mean."""

import re
import unicodedata
from dataclasses import dataclass, field

Value = str | float
Address = tuple[int, int]  # row and column, from 0


@dataclass(frozen=True)
class Grid:
    rows: list[list[Value]]  # an empty cell is ""
    # Of a text file:
    delimiter: str | None = None
    code_page: str | None = None  # if it had to be guessed
    ends_abruptly: bool = False
    problem: str = ""  # if this delimiter is the right one
    # Of a workbook:
    sheet: str | None = None
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: dict[Address, Address] = field(default_factory=dict)  # to the first cell of its range
    number_formats: dict[Address, str] = field(default_factory=dict)
    faults: dict[Address, str] = field(default_factory=dict)  # why a cell must not be used

    def value(self, row: int, column: int) -> Value:
        is_there = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if is_there else ""

    def place(self, row: int, column: int) -> str:
        return f"{f'sheet {self.sheet}, ' if self.sheet else ''}cell {letters(column)}{row + 1}"


def letters(column: int) -> str:
    return letters(column // 26 - 1) + chr(ord("A") + column % 26) if column >= 0 else ""


def tidy(value: object) -> Value:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else re.sub("[\u200b\ufeff]", "", str(value))
    return " ".join(unicodedata.normalize("NFC", text).split())
