"""The keys with which a study points to a table in a file."""

import re
from collections.abc import Callable

from pydantic import field_validator

from bogiefem.core.spreadsheets.cells import Column
from bogiefem.core.spreadsheets.files import read_grids
from bogiefem.core.spreadsheets.numbers import DecimalMark
from bogiefem.core.spreadsheets.table import Spreadsheet, find_table
from bogiefem.core.tables import File, Name, Table

_REMARKS = re.compile(r"(note|comment|remark|description)s?", re.IGNORECASE)


def is_remark(column: Column) -> bool:
    return bool(_REMARKS.fullmatch(column.name))


class TableOptions(Table):
    file: File | None = None
    sheet: Name | None = None
    decimal: DecimalMark | None = None  # by default, as the table's own numbers show it
    encoding: Name | None = None  # of a file that is not Unicode
    ignore: tuple[Name, ...] = ()  # headings

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "".encode(name or "ascii")
        except LookupError:
            raise ValueError(f"unknown encoding '{name}'. Write, say, \"cp1250\"") from None
        return name

    def ignores(self, column: Column) -> bool:
        """Remarks are always left out."""
        is_listed = column.name.casefold() in map(str.casefold, self.ignore)
        return is_listed or is_remark(column)


class TableFile(TableOptions):
    file: File

    def read(
        self, is_heading: Callable[[str], bool], example: str, *, shows_notes: bool = False
    ) -> Spreadsheet:
        grids = read_grids(self.file, self.encoding)
        return find_table(grids, is_heading, example, sheet=self.sheet, shows_notes=shows_notes)
