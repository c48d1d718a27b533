"""The one table of a batch or a sweep, as rows of values and as CSV."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

from bogiefem.core.formatting import format_number
from bogiefem.pipeline.batch.outcome import Outcome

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
