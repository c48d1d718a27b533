"""Reads the workbooks of Excel 97 to 2003 with xlrd."""

import io
import itertools
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
import xlrd.compdoc

from bogiefem.core.spreadsheets.workbooks import sheets
from bogiefem.core.spreadsheets.workbooks.sheets import Sheet

_FORMULA, _END, _CALC_MODE, _UNCALCULATED, _BOUND_SHEET = 0x06, 0x0A, 0x0D, 0x5E, 0x85
_BEGIN = 0x809
_SUPERSCRIPT = 1


def read(content: bytes) -> list[Sheet]:
    log = io.StringIO()  # xlrd would print its remarks
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=log)
    document = xlrd.compdoc.CompDoc(content, logfile=log)
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    entries = [
        struct.unpack_from("<IxB", d) for kind, d in _records(stream, 0) if kind == _BOUND_SHEET
    ]
    starts = [start for start, kind in entries if kind == 0]  # worksheets, and not charts
    found = []
    for source, start in zip(book.sheets(), starts, strict=True):
        found.append(sheet := _sheet(source))
        # xlrd does not tell a formula's result from a typed value.
        for kind, data in _records(stream, start):
            if kind == _FORMULA:
                sheet.formulas[struct.unpack_from("<HH", data)] = ""
            elif kind == _UNCALCULATED:
                sheet.doubt = "was not calculated before the workbook was saved"
            elif kind == _CALC_MODE and not any(data):
                sheet.doubt = sheets.MANUAL
    return found


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part of the stream, with the charts that are embedded in it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, position)
        position += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if not depth:
            return
        yield kind, stream[position - size : position]


def _sheet(source: Any) -> Sheet:
    book, sheet = source.book, Sheet(source.name, bool(source.visibility))
    for at in itertools.product(range(source.nrows), range(source.ncols)):
        cell = source.cell(*at)
        style, value = book.xf_list[cell.xf_index], _value(cell, book)
        changes = [(0, style.font_index), *source.rich_text_runlist_map.get(at, ())]
        fonts = {start: book.font_list[index] for start, index in changes}
        if isinstance(value, str):
            ends = [*list(fonts)[1:], None]
            value = sheets.joined(
                (value[start:end], font.escapement == _SUPERSCRIPT)
                for (start, font), end in zip(fonts.items(), ends, strict=True)
            )
        fault = sheets.STRUCK if any(font.struck_out for font in fonts.values()) else ""
        sheet.put(at, value, book.format_map[style.format_key].format_str or "", fault)
    sheet.merged = [(range(*bounds[:2]), range(*bounds[2:])) for bounds in source.merged_cells]
    sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column for column, info in source.colinfo_map.items() if info.hidden}
    return sheet


def _value(cell: Any, book: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
