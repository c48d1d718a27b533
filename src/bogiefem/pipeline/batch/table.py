"""The one table of a batch or a sweep, for the terminal and for a spreadsheet."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.segment import Segments
from rich.table import Table
from rich.text import Text

from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Verdict
from bogiefem.pipeline.batch.outcome import Outcome
from bogiefem.views.terminal import printing

Row = dict[str, Any]  # by the name of its column in the CSV

NOT_RUN = "not run"
HEADINGS = {
    "study": "Study",
    "title": "Title",
    "mass_kg": "Mass, kg",
    "peak_von_mises_mpa": "Peak, MPa",
    "max_deflection_mm": "Deflection, mm",
    "utilisation": "Used",
    "verdict": "Verdict",
    "baseline": "Baseline",
    "decided_by": "Decided by",
}


def row_of(outcome: Outcome, leading: Mapping[str, Any] | None = None) -> Row:
    """`leading` are further columns, which go before the figures."""
    figures = outcome.figures
    check = figures.governing if figures else None
    results = {
        "mass_kg": figures and figures.mass_kg,
        "peak_von_mises_mpa": figures and figures.peak_mpa,
        "max_deflection_mm": figures and figures.deflection_mm,
        "utilisation": check and check.utilisation,
        "verdict": figures.verdict.value if figures else NOT_RUN,
        "decided_by": (check.label if check else "nothing checked") if figures else outcome.reason,
    }
    names = {"study": outcome.job.name, "title": figures and figures.title}
    return names | dict(leading or {}) | {key: rounded(value) for key, value in results.items()}


def rounded(value: Any) -> Any:
    """Beyond six digits a result depends on the order in which threads add up."""
    return float(f"{value:.6g}") if isinstance(value, float) else value


def filled_columns(rows: Sequence[Row], but: Sequence[str] = ()) -> list[str]:
    return [c for c in _columns(rows) if c not in but and any(r.get(c) is not None for r in rows)]


def is_numeric(rows: Sequence[Row], column: str) -> bool:
    return all(isinstance(row.get(column), int | float | None) for row in rows)


def shown(column: str, value: Any) -> str:
    if isinstance(value, float) and math.isfinite(value):
        if column == "utilisation":
            return f"{value:.1%}"
        return format_number(value, 4 if column in HEADINGS else 6)
    return "" if value is None else str(value)


def print_rows(console: Console, title: str, rows: Sequence[Row], but: Sequence[str]) -> None:
    """A line for each row. No cell is ever cut short: a narrow terminal loses the last column."""
    columns = filled_columns(rows, but)
    table = _for_terminal(rows, columns)
    width = console.measure(table, options=console.options.update_width(10_000)).maximum
    if console.is_terminal and width > console.width:
        table = _for_terminal(rows, [column for column in columns if column != "decided_by"])
    wide = console.options.update_width(width)
    console.print(Text(f"\n{title}", style="bold"))
    console.print(Segments(console.render(table, wide)), crop=False)


def print_reasons(console: Console, rows: Sequence[Row], keys: Sequence[str]) -> None:
    """Why rows were not run, which is too long for a cell."""
    for row in rows:
        if row["verdict"] == NOT_RUN:
            name = ", ".join(f"{key} = {row[key]}" for key in keys if row[key] is not None)
            console.print(Text.assemble((f"{name}: ", "red"), row["decided_by"]), soft_wrap=True)


def _for_terminal(rows: Sequence[Row], columns: Sequence[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    ends = [column.rpartition(".")[2] for column in columns]
    for column, end in zip(columns, ends, strict=True):
        short = end if ends.count(end) == 1 and not end.isdecimal() else column
        heading = Text(HEADINGS.get(column, short).replace(", ", ",\n"))
        table.add_column(heading, justify="right" if is_numeric(rows, column) else "left")
    for row in rows:
        cells = {column: shown(column, row.get(column)) for column in columns}
        if row["verdict"] != NOT_RUN:
            cells["verdict"] = Verdict(row["verdict"])
        elif "decided_by" in cells:
            cells["decided_by"] = ""
        table.add_row(*map(printing.styled, cells.values()))
    return table


def as_csv(rows: Sequence[Row]) -> bytes:
    content, columns = io.StringIO(), _columns(rows)
    writer = csv.writer(content)
    writer.writerow(map(_as_text, columns))
    writer.writerows([_as_text(row.get(column)) for column in columns] for row in rows)
    return content.getvalue().encode("utf-8-sig", "replace")  # without the mark Excel guesses


def _columns(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row))


def _as_text(cell: Any) -> Any:
    """A spreadsheet would run text that looks like a formula."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
