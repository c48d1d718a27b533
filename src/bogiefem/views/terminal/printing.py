"""Tables for the terminal. A user's text is always passed as `Text`, never as markup."""

import itertools
import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from bogiefem.checks import display
from bogiefem.checks.display import DataTable
from bogiefem.core import verdicts
from bogiefem.core.formatting import format_number, format_point
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.forces.sheet import Sheet
from bogiefem.results.result import Result
from bogiefem.views.terminal import readout

_COLOURS = {Verdict.PASS: "green", Verdict.INCONCLUSIVE: "yellow", Verdict.FAIL: "red"}
_NUMERIC = {"Value", "Limit", "Used", "Error", "Unknowns", "Open"}
_UNITS = (
    ", MPa",
    ", mm",
    ", N",
    ", N·mm",
    ", µm",
    ", kN",
    ", N·m",
    ", kN·m",
)  # a heading that ends so is over numbers too

Row = Iterable[str | Verdict]


def print_table(
    console: Console,
    title: str,
    headers: Iterable[str],
    rows: Iterable[Row],
    numeric: Collection[str] = _NUMERIC,
) -> None:
    """`numeric` are the headers of columns that are aligned to the right."""
    columns = (
        Column(
            h, justify="right" if h in numeric or h.endswith(_UNITS) else "left", overflow="fold"
        )
        for h in headers
    )
    table = Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True
    )
    for row in rows:
        table.add_row(*(styled(cell) for cell in row))
    if table.rows:
        console.print(Text(f"\n{title}", style="bold"), table)


def print_error(error: Exception) -> None:
    Console(stderr=True).print(Text.assemble(("Error: ", "bold red"), str(error)), soft_wrap=True)


def styled(text: str | Verdict) -> Text:
    return Text(text.upper(), f"bold {_COLOURS[text]}") if isinstance(text, Verdict) else Text(text)


def print_sheet(console: Console, title: str, sheet: Sheet) -> None:
    console.print(Text(title, style="bold underline"))
    for section, lines in itertools.groupby(sheet.lines, key=lambda line: line.section):
        rows = (
            (
                line.name,
                " = ".join(filter(None, (line.symbol, line.formula))),
                format_number(line.value),
                line.unit,
            )
            for line in lines
        )
        print_table(console, section, ("Quantity", "Formula", "Value", "Unit"), rows)
    _print_checks(console, "Checks by hand", sheet.checks)
    for warning in sheet.warnings:
        console.print(Text.assemble(("Note: ", "yellow"), warning))
    console.print(Text.assemble("\nVerdict of the hand calculation alone: ", styled(sheet.verdict)))


def print_result(console: Console, result: Result) -> None:
    if result.mesh is None or result.material is None:
        print_sheet(console, result.title, result.calculation)
        return
    console.print(Text(result.title, style="bold underline"))
    mesh, materials = result.mesh, {f" of {body.name}": body.material for body in result.bodies}
    mass = format_number(result.mass_kg or 0, 4)
    lines = [f"{mass} kg, {mesh.elements} elements, {mesh.dofs} unknowns"]
    lines += [
        f"Yield strength{whose} {material.yield_strength:g} MPa: {material.yield_origin}"
        for whose, material in (materials or {"": result.material}).items()
    ]
    console.print(Text("\n".join(lines)))
    if result.solver and result.solver.free_motions:
        taken = max(math.hypot(*case.inertia_relief.force_n) for case in result.cases)
        console.print(
            f"Free motions: {result.solver.free_motions}, held by inertia relief, "
            f"which takes up to {taken:.1f} N",
            highlight=False,
        )
    from bogiefem.results.many_cases import printed_cases  # which `calc` should not wait for

    if len(shown := printed_cases(result)) < len(result.cases):
        console.print(Text(f"Of {len(result.cases)} cases, the {len(shown)} worst are shown."))
        hidden = {case.name for case in result.cases} - shown
        result = replace(
            result,
            cases=tuple(case for case in result.cases if case.name in shown),
            checks=tuple(check for check in result.checks if check.case not in hidden),
        )
    cases = (
        (
            case.name,
            format_number(case.peak_von_mises_mpa, 4),
            "singular" if case.peak_singular else f"±{case.peak_error:.1%}",
            readout.place(case.peak_at_mm),
            format_number(case.max_deflection_mm, 3),
        )
        for case in result.cases
    )
    print_table(console, "Cases", ("Case", "Peak, MPa", "Error", "At, mm", "Deflection, mm"), cases)
    for title, rows in readout.tables(result):
        print_table(console, title, rows[0] if rows else (), (row.values() for row in rows))
    for data in result.blocks(DataTable):
        _print_data(console, data)
    _print_checks(console, "Checks by hand", [check for check in result.checks if not check.case])
    _print_checks(console, "Checks by FE", [check for check in result.checks if check.case])
    console.print()
    notes = (f"{check.label}: {check.note}" for check in result.checks if check.note)
    for note in dict.fromkeys((*notes, *result.warnings)):
        console.print(Text.assemble(("Note: ", "yellow"), note))
    if result.convergence and result.convergence.converged:
        console.print(Text(result.convergence.outcome))
    console.print(Text.assemble("\nVerdict: ", styled(result.verdict), f" ({governing(result)})"))


def governing(result: Result) -> str:
    check = verdicts.governing(result.checks)
    return f"{check.label}, at {check.utilisation:.0%} of its limit" if check else "nothing checked"


def _print_data(console: Console, data: DataTable) -> None:
    shown = [(index, column) for index, column in enumerate(data.columns) if column.in_terminal]
    rows = ([_cell(row[index], column) for index, column in shown] for row in data.rows)
    numeric = {column.heading for _, column in shown if column.is_numeric}
    print_table(console, data.title, (column.heading for _, column in shown), rows, numeric)


def _cell(value: Any, column: display.Column) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    match column.style:
        case "share":
            return f"{value:.0%}"
        case "error":
            return f"±{value:.1%}"
        case "place":
            return f"{readout.place(value[0])}, {value[1]}"
        case "direction":
            return format_point(value)
    numbers = value if isinstance(value, tuple) else [value]
    return ", ".join(format_number(number, column.digits) for number in numbers)


def _print_checks(console: Console, title: str, checks: Iterable[Check]) -> None:
    rows = (
        (
            check.label,
            format_number(check.value, 4),
            format_number(check.limit, 4),
            check.unit,
            f"{check.utilisation:.0%}",
            check.verdict,
        )
        for check in checks
    )
    print_table(console, title, ("Check", "Value", "Limit", "Unit", "Used", "Verdict"), rows)
