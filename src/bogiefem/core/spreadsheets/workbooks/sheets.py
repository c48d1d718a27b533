"""What every kind of workbook is read into, and which of its cells must not be used."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field

from bogiefem.core.errors import InputError
from bogiefem.core.spreadsheets.grids import Address, Grid, Value, letters, tidy
from bogiefem.core.spreadsheets.number_formats import scales_and_labels, shows_other_sign
from bogiefem.core.spreadsheets.workbooks import formulas

_MOST_CELLS = 2_000_000
_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_RECALCULATE = (
    "Set calculation to automatic, recalculate all (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in "
    "LibreOffice) and save. Or replace the formula by its value."
)
NEVER_CALCULATED = "has never been calculated"
MANUAL = "may be out of date, as the workbook is calculated only on request"
STRUCK = "it is struck through. Delete it, or take the line away."
RESTYLED = (
    "a conditional format may strike it through or change its unit or sign. Remove that rule."
)

Area = tuple[range, range]  # rows and columns


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    doubt: str = ""  # that the file itself casts on the results of its formulas
    values: dict[Address, Value] = field(default_factory=dict)
    formulas: dict[Address, str] = field(default_factory=dict)  # as in xlsx, or "" if not known
    number_formats: dict[Address, str] = field(default_factory=dict)
    faults: dict[Address, str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def put(self, at: Address, stored: object, number_format: str = "", fault: str = "") -> None:
        if (value := tidy(stored)) == "":
            return
        self.values[at] = value
        _limit(len(self.values))
        if isinstance(value, float) and number_format.lower() not in ("", "general"):
            self.number_formats[at] = number_format
        if fault:
            self.faults[at] = fault

    def put_uncalculated(self, at: Address) -> None:
        self.put(at, "=", fault=_formula_fault(NEVER_CALCULATED))


def joined(runs: Iterable[tuple[str, bool]]) -> str:
    """Text from its runs, each raised or not. Ten cubed must not become 103."""
    return "".join(text.translate(_RAISED) if is_raised else text for text, is_raised in runs)


def restyles(is_struck: bool | None, number_format: str | None) -> bool:
    """Whether a conditional format would change what a cell says. When it applies is not known."""
    code = number_format or ""
    return bool(is_struck or scales_and_labels(code) or shows_other_sign(code, 1))


def as_grids(sheets: list[Sheet]) -> list[Grid]:
    """One formula may feed any other, so a doubt about one holds for all."""
    doubts = (sheet.doubt for sheet in sheets if sheet.doubt and sheet.formulas)
    if doubt := next(doubts, "") or _doubt_from_results(sheets):
        for sheet in sheets:
            for at in sheet.formulas:
                sheet.values.setdefault(at, "=")
                sheet.faults.setdefault(at, _formula_fault(doubt))
    return [_grid(sheet) for sheet in sheets]


def _doubt_from_results(sheets: list[Sheet]) -> str:
    """Some writers store 0 for every formula, and LibreOffice saves that again as a result."""
    has_result, are_confirmed = False, True
    for sheet in sheets:
        for (row, column), formula in sheet.formulas.items():
            stored = sheet.values.get((row, column), "")
            agrees = formulas.agrees(formula, stored, sheet.values)
            if agrees is False:
                place = f"{sheet.name}!{letters(column)}{row + 1}"
                return f"may be out of date, as {place} does not hold the result of its formula"
            has_result, are_confirmed = has_result or bool(stored), are_confirmed and bool(agrees)
    if has_result or are_confirmed:
        return ""
    return "may never have been calculated, as every formula of the workbook holds 0 or nothing"


def _formula_fault(doubt: str) -> str:
    return f"this is a formula that {doubt}. {_RECALCULATE}"


def _grid(sheet: Sheet) -> Grid:
    widths: dict[int, int] = {}
    for row, column in sheet.values:
        widths[row] = max(widths.get(row, 0), column + 1)
    _limit(sum(widths.values()))
    height, width = max(widths, default=-1) + 1, max(widths.values(), default=0)
    merged: dict[Address, Address] = {}
    for rows, columns in sheet.merged:
        rows, columns = rows[:height], columns[:width]  # a range may reach to the sheet's end
        _limit(len(merged) + len(rows) * len(columns))
        covered = itertools.islice(itertools.product(rows, columns), 1, None)
        merged |= dict.fromkeys(covered, (rows.start, columns.start))
    return Grid(
        [
            [sheet.values.get((row, column), "") for column in range(widths.get(row, 0))]
            for row in range(height)
        ],
        sheet=sheet.name,
        is_hidden=sheet.is_hidden,
        hidden_rows=sheet.hidden_rows,
        hidden_columns=sheet.hidden_columns,
        merged=merged,
        number_formats=sheet.number_formats,
        faults=sheet.faults,
    )


def _limit(cells: int) -> None:
    if cells > _MOST_CELLS:
        raise InputError(f"a sheet has over {_MOST_CELLS} cells. Save the table on its own.")
