"""The comparison's part of summary.json, and of the report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.checks.display import Column, DataTable, Paragraph, Section


@dataclass(frozen=True)
class Comparison:
    name: str
    case: str
    hand: float
    fe: float
    unit: str
    ratio: float  # FE over hand


def section(comparisons: Sequence[Comparison]) -> Section:
    title = "Hand against FE"
    text = Paragraph(
        "Forces that follow from statics should agree. A stress by hand is nominal and rests on a "
        "simpler model, so FE can differ from it, most of all at notches and near loads."
    )
    columns = (
        Column("Quantity"),
        Column("Case"),
        Column("Hand", "number"),
        Column("FE", "number"),
        Column("Unit"),
        Column("FE/hand", "number"),
    )
    rows = [(c.name, c.case, c.hand, c.fe, c.unit, f"{c.ratio:.3f}") for c in comparisons]
    return Section("comparison", title, (text, DataTable(title, columns, rows)))
