"""`bogiefem materials`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.console import Console
from rich.text import Text

if TYPE_CHECKING:
    from bogiefem.materials.catalogue import Entry


def materials(
    grade: Annotated[
        str | None, typer.Argument(metavar="GRADE", help="Show this grade's strengths.")
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Add a company's table of grades.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
) -> None:
    """List the grades of material, or show one."""
    from bogiefem.materials import Catalogue

    catalogue = Catalogue.of(table)
    entries = catalogue.grades if grade is None else [catalogue.find(grade)]
    if as_json:
        print(json.dumps({"format": 1, "grades": list(map(_as_json, entries))}, indent=1))
    elif grade is None:
        _print_list(Console(), entries)
    else:
        _print_grade(Console(), entries[0])


def _as_json(entry: "Entry") -> dict[str, Any]:
    stated = entry.grade.model_dump(exclude={"replaces_built_in"})
    return {"name": entry.name, "table": entry.table} | stated | entry.grade.constants


def _print_list(console: Console, entries: "list[Entry]") -> None:
    from bogiefem.views.terminal.printing import print_table

    rows = (
        (
            entry.name,
            entry.grade.family.replace("_", " "),
            _span(entry.grade.yield_strengths),
            f"{entry.grade.thicknesses[-1]:g}" if entry.grade.thicknesses else "any",
            entry.source,
        )
        for entry in entries
    )
    print_table(console, "Grades", ("Grade", "Family", "Yield, MPa", "Up to, mm", "Source"), rows)
    console.print("\n`bogiefem materials GRADE` shows a grade's strengths by thickness.")


def _span(values: tuple[float, ...]) -> str:
    return "–".join(f"{value:g}" for value in sorted({min(values), max(values)}))


def _print_grade(console: Console, entry: "Entry") -> None:
    from bogiefem.materials.families import WARNINGS
    from bogiefem.views.terminal.printing import print_table

    grade = entry.grade
    columns = {
        "Thickness up to, mm": grade.thicknesses,
        "Diameter up to, mm": grade.diameters,
        "Yield, MPa": grade.yield_strengths,
        "Tensile, MPa": grade.tensile_strengths,
    }
    shown = {name: [f"{value:g}" for value in values] for name, values in columns.items() if values}
    print_table(console, entry.label, shown, zip(*shown.values(), strict=True))
    lines = {
        "Family": grade.family.replace("_", " "),
        "Constants": "E = {E:g} MPa, ν = {nu:g}, {density:g} kg/m³".format(**grade.constants),
        "Also": ", ".join(grade.aliases),
        "Source": entry.source,
        "Reference": grade.reference,
        "Note": f"{grade.note} {WARNINGS.get(grade.family, '')}".strip(),
    }
    console.print()
    for heading, text in lines.items():
        if text:
            console.print(Text(f"{heading}: {text}"), soft_wrap=True)
