"""Prints the table of a batch, a sweep or a sizing."""

from collections.abc import Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.segment import Segments
from rich.table import Table
from rich.text import Text

from bogiefem.core.verdicts import Verdict
from bogiefem.pipeline.batch.outcome import Outcome
from bogiefem.pipeline.batch.reporting import overview
from bogiefem.pipeline.batch.reporting.table import (
    HEADINGS,
    NOT_RUN,
    Row,
    filled_columns,
    is_numeric,
    shown,
)
from bogiefem.views.terminal import printing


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


def print_where(console: Console, folder: Path, outcomes: Sequence[Outcome]) -> None:
    reused = sum(outcome.reused for outcome in outcomes)
    note = f" ({reused} of {len(outcomes)} unchanged, and not run again)" if reused else ""
    console.print(Text(f"\nResults are in {folder / overview.INDEX}{note}"), soft_wrap=True)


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
