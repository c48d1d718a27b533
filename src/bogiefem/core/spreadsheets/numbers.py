"""Numbers as they are written in different countries."""

import re
from collections.abc import Iterable
from typing import Literal

from bogiefem.core import units

DecimalMark = Literal[".", ","]

_WRITTEN = re.compile(r"([+-]?) ?([\d.,](?:[\d.,'’]| (?=\d))*)([eE][+-]?\d+)? ?(.*)")
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"(\d+|[1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*)(\.\d*)?|\.\d+"),
    ",": re.compile(r"(\d+|[1-9]\d{0,2}([. '’])\d{3}(\2\d{3})*)(,\d*)?|,\d+"),
}
_MINUS_SIGNS = str.maketrans("−–‐‑", "----")


def readings(text: str) -> tuple[dict[DecimalMark, float], str]:
    """The number that the text starts with under each decimal mark that fits, and its unit."""
    text = text.translate(_MINUS_SIGNS).removeprefix("'")  # which keeps a cell as text
    if not (match := _WRITTEN.fullmatch(text)):
        return {}, ""
    sign, digits, exponent, unit = match.groups("")
    found = {}
    for mark, form in _FORMS.items():
        # Thousands are never grouped before an exponent.
        if form.fullmatch(digits) and not (exponent and re.search(rf"[^\d{mark}]", digits)):
            plain = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
            found[mark] = float(sign + plain + exponent)
    return found, unit


def is_number(cell: str | float) -> bool:
    """With a unit or without."""
    if not isinstance(cell, str):
        return True
    found, unit = readings(cell)
    return bool(found) and (not unit or units.is_unit(unit))


def are_row_numbers(cells: list[str | float]) -> bool:
    """Whether they count the rows from 0 or 1, in any order."""
    texts = {cell if isinstance(cell, str) else f"{cell:g}" for cell in cells}
    return any(texts == {str(first + n) for n in range(len(cells))} for first in (0, 1))


def marks_shown(texts: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks of those numbers that can be read in one way only."""
    return {mark for text in texts if len(found := readings(text)[0]) == 1 for mark in found}
