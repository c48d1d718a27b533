"""Reads a table's file by what it holds, whatever its name ends in."""

import csv
import io
import re
import warnings
import zipfile
from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.core.input_files import decode, read_bytes
from bogiefem.core.spreadsheets.grids import Grid, tidy
from bogiefem.core.spreadsheets.workbooks.sheets import Sheet, as_grids

_MOST_MEGABYTES, _MOST_UNPACKED_MEGABYTES = 20, 200
_DELIMITERS = ";\t,|"
WORKBOOK_STARTS = _ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_grids(path: Path, encoding: str | None) -> list[Grid]:
    """A workbook's sheets, or a text file as each of the usual delimiters would split it."""
    content = read_bytes(path, _MOST_MEGABYTES)
    if not content.startswith(WORKBOOK_STARTS):
        return delimited(*decode(content, encoding))
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and the like that are skipped
            return as_grids(_sheets(content))
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 (a damaged file can raise anything in there)
        raise InputError(
            f"this is no whole xlsx, xls or ods workbook ({error}). "
            "Save it again as one, without a password."
        ) from None


def _sheets(content: bytes) -> list[Sheet]:
    # Imported here, as openpyxl takes a fifth of a second.
    from bogiefem.core.spreadsheets.workbooks import ods, xls, xlsx

    if content.startswith(_COMPOUND_FILE):
        return xls.read(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > 1e6 * _MOST_UNPACKED_MEGABYTES:
        raise InputError("the workbook is too large. Save the table's sheet on its own.")
    return ods.read(archive) if "content.xml" in archive.namelist() else xlsx.read(content)


def delimited(text: str, code_page: str | None, delimiters: str = _DELIMITERS) -> list[Grid]:
    if "\0" in text.rstrip("\0"):
        raise InputError("this is neither text nor a workbook. Save it as xlsx or CSV.")
    text = text.rstrip("\0")
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel does not count this row
        text, delimiters = text[stated.end() :], stated[1]
    grids, problem = [], None
    for delimiter in delimiters:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            written = list(reader)
        except csv.Error as error:
            problem = f"line {reader.line_num} is not CSV ({error}). Check its quotes."
        else:
            rows = [[tidy(cell) for cell in row] for row in written]
            stray = _stray_quote(written, delimiter)
            grids.append(Grid(rows, delimiter, code_page, not text.endswith("\n"), stray))
    if not grids:
        raise InputError(problem)
    return grids


def _stray_quote(rows: list[list[str]], delimiter: str) -> str:
    """One that opens a remark, as a ditto mark does, takes in all rows up to the next."""
    between = re.escape(delimiter)
    further_row = re.compile(rf"\n.*{between} *[-+]?\d[\d.,]* *({between}|$)", re.MULTILINE)
    for number, row in enumerate(rows, 1):
        if any("\n" in cell and further_row.search(cell) for cell in row):
            return f"a quote in row {number} takes in the rows under it. Remove it, or close it."
    return ""
