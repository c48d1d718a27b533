"""The cells of a file, before anything is known of what they mean."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogiefem.errors import InputError
from bogiefem.input_files import decode, read_bytes

_MOST_MEGABYTES, _MOST_UNPACKED_MEGABYTES = 20, 200
_MOST_CELLS = 2_000_000
_DELIMITERS = ";\t,|"
UNCALCULATED = "a formula that has never been calculated"

Value = str | float


@dataclass(frozen=True)
class Grid:
    rows: list[list[Value]]  # an empty cell is ""
    sheet: str | None = None  # of a workbook
    delimiter: str | None = None  # of a text file
    code_page: str | None = None  # if it had to be guessed
    ends_abruptly: bool = False


def read_grids(path: Path, encoding: str | None) -> list[Grid]:
    """A workbook's sheets, or a text file as each of the usual delimiters would split it."""
    content = read_bytes(path, _MOST_MEGABYTES)
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or an encrypted workbook. Save it as xlsx or CSV.")
    text, code_page = decode(content, encoding)
    if "\0" in text.rstrip("\0"):
        raise InputError("this is neither text nor a workbook. Save it as xlsx or CSV.")
    text, delimiters = text.rstrip("\0"), _DELIMITERS
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel does not count this row
        text, delimiters = text[stated.end() :], stated[1]
    grids, problem = [], None
    for delimiter in delimiters:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [[_tidy(cell) for cell in row] for row in reader]
        except csv.Error as error:
            problem = f"line {reader.line_num} is not CSV ({error}). Check its quotes."
        else:
            grids.append(Grid(rows, None, delimiter, code_page, not text.endswith("\n")))
    if not grids:
        raise InputError(problem)
    return grids


def _sheets(content: bytes) -> list[Grid]:
    import openpyxl  # a fifth of a second

    try:
        packed = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(member.file_size for member in packed) > 1e6 * _MOST_UNPACKED_MEGABYTES:
            raise InputError("the workbook is too large. Save the table's sheet on its own.")
        with warnings.catch_warnings(action="ignore"):  # of styles and the like that it skips
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=only)
                for only in (True, False)
            )
            return [
                Grid(list(_rows(sheet, formulas[sheet.title])), sheet.title)
                for sheet in values.worksheets
            ]
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 (a damaged file can raise anything in there)
        raise InputError(f"this is no whole xlsx workbook ({error}). Save it again.") from None


def _rows(values: Any, formulas: Any) -> Iterator[list[Value]]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state too small a size, which would drop rows
    count = 0
    for cells, written in zip(values.rows, formulas.rows, strict=True):
        if (count := count + len(cells)) > _MOST_CELLS:
            raise InputError(f"a sheet has over {_MOST_CELLS} cells. Save the table on its own.")
        yield [
            UNCALCULATED
            if cell.value is None and cell.data_type == "n" and source.data_type == "f"
            else _tidy(cell.value)
            for cell, source in zip(cells, written, strict=True)
        ]


def _tidy(value: object) -> Value:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else re.sub("[\u200b\ufeff]", "", str(value))
    return " ".join(unicodedata.normalize("NFC", text).split())
