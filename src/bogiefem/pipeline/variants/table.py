"""Reads a table of variants, whose headings are keys of the study."""

import re
from pathlib import Path
from typing import Any

from bogiefem.core import units
from bogiefem.core.errors import InputError, naming
from bogiefem.core.spreadsheets.cells import Cell, Column
from bogiefem.core.spreadsheets.files import read_grids
from bogiefem.core.spreadsheets.numbers import DecimalMark, readings
from bogiefem.core.spreadsheets.source import is_remark
from bogiefem.core.spreadsheets.table import find_table
from bogiefem.pipeline.study_file import parse_value

_EXAMPLE = "name, part.eye_wall [mm], forces.max_wheel_load [kN]"
_NAME_OF_DIGITS = re.compile(r"0\d[\d.]*|\d+( \d{3})+")  # the size 058.1, or the grade 12 060
_KEY = re.compile(r"[A-Za-z_][\w-]*(\.[\w-]+)*")


def read_variants(path: Path, label: str) -> list[dict[str, Any]]:
    """The column `label` names the rows. An empty cell leaves the study's own value."""
    with naming(path):
        table = find_table(read_grids(path, None), _likeness_to_a_key, _EXAMPLE)
        keys: dict[Column, str] = {}
        for column in table.columns:
            if (key := _key(column.name)) in keys.values():
                raise InputError(f"{column.place}: {key} is given twice. Give it once.")
            if not is_remark(column):
                keys[column] = key
        # Each column for itself, as one may hold names that look like numbers.
        marks = {column: table.decimal_mark([column]) for column in keys}
        return [
            {
                name: cell.text if name == label else _value(cell, marks[cell.column])
                for cell in row
                if (name := keys.get(cell.column)) and cell.text
            }
            for row in table.rows
        ]


def as_written(number: float, unit: str) -> Any:
    """As a user would put it in a study. A whole number may be a count, and so has no point."""
    value = int(number) if number.is_integer() else number
    return units.as_text(value, unit) if unit else value


def _likeness_to_a_key(heading: str) -> int:
    """A one-word title above the table is less like a key than a heading with a dot is."""
    return bool(_KEY.fullmatch(heading)) * (3 if "." in heading else 1)


def _key(heading: str) -> str:
    """Keys are in lower case, but for Young's modulus and the names that a study gives."""
    if heading.isupper() or heading.istitle():
        heading = heading.lower()
    return "material.E" if heading.lower() == "material.e" else heading


def _value(cell: Cell, mark: DecimalMark | None) -> Any:
    found, unit = readings(cell.text)
    if _NAME_OF_DIGITS.fullmatch(cell.text) and not cell.column.unit:
        return cell.text  # which a quantity reads as its number
    if not isinstance(cell.value, str) or (found and (not unit or units.is_unit(unit))):
        return as_written(*cell.quantity(mark))
    if cell.column.unit:
        raise cell.error(f"'{cell.text}' is not a number. Correct it, or take the unit away.")
    return parse_value(cell.text.lower() if cell.text.lower() in ("true", "false") else cell.text)
