"""Reads OpenDocument spreadsheets, as LibreOffice saves them."""

import itertools
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from bogiefem.core.spreadsheets.grids import Address
from bogiefem.core.spreadsheets.workbooks import sheets
from bogiefem.core.spreadsheets.workbooks.ods_styles import Styles
from bogiefem.core.spreadsheets.workbooks.sheets import Sheet

_NUMBERS = ("float", "percentage", "currency")
_MOST_COLUMNS, _MOST_ROWS = 2**14, 2**24  # of a sheet in LibreOffice


def read(archive: ZipFile) -> list[Sheet]:
    content, styles, settings = (
        _parse(archive, f"{name}.xml") for name in ("content", "styles", "settings")
    )
    is_manual = settings.findtext(".//config-item[@name='AutoCalculate']") == "false"
    known = Styles(styles, content)
    return [
        _sheet(table, known, sheets.MANUAL if is_manual else "")
        for table in content.iterfind("body/spreadsheet/table")
    ]


def _parse(archive: ZipFile, name: str) -> Element:
    """Without namespaces. Of two attributes of one name, LibreOffice's own is the more exact."""
    root = fromstring(archive.read(name) if name in archive.namelist() else "<none/>")
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        ordered = sorted(element.items(), key=lambda item: "documentfoundation" in item[0])
        element.attrib = {key.rpartition("}")[2]: value for key, value in ordered}
    return root


def _repeated(elements: list[Element], what: str) -> Iterator[tuple[range, Element]]:
    start, most = 0, _MOST_ROWS if what == "rows" else _MOST_COLUMNS
    for element in elements:
        end = start + int(element.get(f"number-{what}-repeated", 1))
        if end > most:
            raise ValueError(f"a sheet has over {most} {what}")
        yield range(start, end), element
        start = end


def _lines(table: Element, tag: str) -> list[Element]:
    """Its rows or columns, also those in groups, but not those of a table within a cell."""
    groups = ("table-row", "table-column", "table-header")
    return [
        line
        for child in table
        if child.tag.startswith(groups)
        for line in ([child] if child.tag == tag else _lines(child, tag))
    ]


def _sheet(table: Element, styles: Styles, doubt: str) -> Sheet:
    sheet = Sheet(table.get("name", ""), styles.hides(table.get("style-name")), doubt)
    column_styles: dict[int, str | None] = {}
    for columns, column in _repeated(_lines(table, "table-column"), "columns"):
        column_styles |= dict.fromkeys(columns, column.get("default-cell-style-name"))
        if column.get("visibility", "visible") != "visible":
            sheet.hidden_columns.update(columns)
    for rows, row in _repeated(_lines(table, "table-row"), "rows"):
        for columns, cell in _repeated(list(row), "columns"):
            if cell.find("p") is None and not {"value-type", "formula"} & set(cell.attrib):
                continue
            for at in ((r, c) for r in rows for c in columns):
                style = cell.get("style-name") or row.get("default-cell-style-name")
                _put(sheet, at, cell, style or column_styles.get(at[1]), styles)
            if row.get("visibility", "visible") != "visible":
                sheet.hidden_rows.update(rows)
    return sheet


def _put(sheet: Sheet, at: Address, cell: Element, style: str | None, styles: Styles) -> None:
    kind, paragraphs = cell.get("value-type"), cell.findall("p")
    runs = [run for p in paragraphs for run in (*_runs(p, [style]), (" ", [style]))]
    value: object = sheets.joined((text, styles.raises(names)) for text, names in runs)
    if kind in _NUMBERS and "value" in cell.attrib:
        value = float(cell.attrib["value"])
    elif kind in ("boolean", "date", "time"):
        value = cell.attrib[f"{kind}-value"]
    elif kind == "string":
        value = cell.get("string-value") or value
    fault = sheets.RESTYLED if styles.may_restyle(style) else ""
    if any(styles.strikes(names) for text, names in runs or [("?", [style])] if text.strip()):
        fault = sheets.STRUCK
    sheet.put(at, value, styles.number_format(style), fault)
    if formula := cell.get("formula"):
        if re.fullmatch(r"\w*:?=(TRUE|FALSE)\(\)", formula):  # stored as the number 1 or 0
            sheet.put(at, "TRUE" in formula)
        sheet.formulas[at] = re.sub(r"\[\.([$\w]+)\]", r"\1", formula.partition("=")[2])
        if not paragraphs and at not in sheet.values:
            sheet.put_uncalculated(at)
    if "number-matrix-rows-spanned" in cell.attrib:
        sheet.formulas |= dict.fromkeys(itertools.product(*_span(at, cell, "matrix-")), "")
    if {"number-rows-spanned", "number-columns-spanned"} & set(cell.attrib):
        sheet.merged.append(_span(at, cell, ""))


def _span(at: Address, cell: Element, of: str) -> sheets.Area:
    rows, columns = (int(cell.get(f"number-{of}{way}-spanned", 1)) for way in ("rows", "columns"))
    return range(at[0], at[0] + rows), range(at[1], at[1] + columns)


def _runs(element: Element, outer: list[str | None]) -> Iterator[tuple[str, list[str | None]]]:
    """Each with the names of its styles, the innermost first."""
    names = [element.get("style-name"), *outer]
    yield " " if element.tag in ("s", "tab", "line-break") else element.text or "", names
    for child in element:
        yield from _runs(child, names)
        yield child.tail or "", names
