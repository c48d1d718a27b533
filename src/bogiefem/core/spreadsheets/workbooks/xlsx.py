"""Reads xlsx with openpyxl's parser.

Its read-only sheets tell nothing of merged or hidden cells, and trust the size that a file states.
"""

import io
import itertools
import re
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange

from bogiefem.core.spreadsheets.workbooks import sheets
from bogiefem.core.spreadsheets.workbooks.sheets import Area, Sheet

_TRUE = ("1", "true")
# Searched for in the XML, as openpyxl takes a missing fullCalcOnLoad for true.
_DOUBTS = {
    rb"""[cC]alcPr\s[^>]*calcMode=["']manual""": sheets.MANUAL,
    rb"""[cC]alcPr\s[^>]*(fullCalcOnLoad=["'][1t]|calcCompleted=["'][0f]|calcId=["']0["'])""": (
        f"{sheets.NEVER_CALCULATED} since a program wrote the workbook"
    ),
}


class _Parser(WorkSheetParser):
    """Gives a cell's formula as well as its stored result."""

    def parse_cell(self, element: Any) -> tuple[dict[str, Any], Any]:
        cell = super().parse_cell(element)
        return cell, None if element.find(FORMULA_TAG) is None else self.parse_formula(element)


def read(content: bytes) -> list[Sheet]:
    reader = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False, rich_text=True)
    reader.read()
    settings = reader.archive.read(reader.parser.workbook_part_name)
    return [_sheet(source, settings) for source in reader.wb.worksheets]


def _sheet(source: Any, settings: bytes) -> Sheet:
    book, xml = source.parent, source._get_source().read()
    doubts = (text for mark, text in _DOUBTS.items() if re.search(mark, settings + xml))
    sheet = Sheet(source.title, source.sheet_state != "visible", next(doubts, ""))
    parser = _Parser(
        io.BytesIO(xml),
        source._shared_strings,
        data_only=True,
        epoch=book.epoch,
        date_formats=book._date_formats,
        rich_text=True,
    )
    arrays = []
    for _, row in parser.parse():
        for stored, formula in row:
            _put(sheet, ReadOnlyCell(source, **stored), formula)
            arrays += [_area(formula.ref)] if getattr(formula, "ref", None) else []
    for at in (at for area in arrays for at in itertools.product(*area)):
        sheet.formulas[at] = ""  # only the first cell of an array says that it is one
    if parser.merged_cells:
        sheet.merged = [_area(cells.ref) for cells in parser.merged_cells.mergeCell]
    for number, row in parser.row_dimensions.items():
        if row.get("hidden") in _TRUE or float(row.get("ht", 1)) == 0:
            sheet.hidden_rows.add(int(number) - 1)
    for column in parser.column_dimensions.values():
        if column.get("hidden") in _TRUE or float(column.get("width", 1)) == 0:
            sheet.hidden_columns.update(range(int(column["min"]) - 1, int(column["max"])))
    for formatting in parser.formatting:
        styles = [
            book._differential_styles[r.dxfId] for r in formatting.rules if r.dxfId is not None
        ]
        if any(
            sheets.restyles(s.font and s.font.strike, s.numFmt and s.numFmt.formatCode)
            for s in styles
        ):
            for rows, columns in (_area(cells.coord) for cells in formatting.sqref.ranges):
                inside = (at for at in sheet.values if at[0] in rows and at[1] in columns)
                sheet.faults = dict.fromkeys(inside, sheets.RESTYLED) | sheet.faults
    return sheet


def _put(sheet: Sheet, cell: Any, formula: Any) -> None:
    at, value = (cell.row - 1, cell.column - 1), cell.value
    if formula is not None:
        sheet.formulas[at] = formula if isinstance(formula, str) else ""
        if value is None and cell.data_type == "n":
            sheet.put_uncalculated(at)
    if value is None:
        return
    is_struck = cell.font.strike
    if isinstance(value, CellRichText):
        runs = [(str(run), getattr(run, "font", cell.font)) for run in value]
        is_struck = any(font.strike for _, font in runs)
        value = sheets.joined((text, font.vertAlign == "superscript") for text, font in runs)
    sheet.put(at, value, cell.number_format, sheets.STRUCK if is_struck else "")


def _area(reference: str) -> Area:
    left, top, right, bottom = CellRange(reference).bounds
    return range(top - 1, bottom), range(left - 1, right)
