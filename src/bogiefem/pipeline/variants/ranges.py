"""Reads what is to be varied: `--vary KEY=...`, and tables of variants."""

import csv
import io
import itertools
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bogiefem.errors import InputError, naming
from bogiefem.pipeline.study_file import parse_value, read_text

Variant = dict[str, Any]  # values by their keys in the study
NAME = "name"  # the one column of a table that is no key

_MOST_VARIANTS = 10_000
_NUMBER_AND_UNIT = re.compile(
    r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\d\s.,].*?)?\s*"
)


def variants_of(varied: Sequence[str], table: Path | None) -> list[Variant]:
    """Every combination of the table's rows and the values of each `--vary`."""
    factors = [read_table(table)] if table else []
    for setting in varied:
        key, text = split_setting(setting, "part.eye_wall=5:9:5")
        with naming(f"--vary {setting}"):
            factors.append([{key: value} for value in _values(text)])
    if not factors:
        raise InputError("nothing is varied. Add --vary part.eye_wall=5:9:5, say, or --table FILE.")
    require_distinct([key for factor in factors for key in keys_of(factor)])
    if (count := math.prod(map(len, factors))) > _MOST_VARIANTS:
        raise InputError(
            f"that is {count} variants, and the limit is {_MOST_VARIANTS}. Take fewer."
        )
    return [
        {key: value for part in parts for key, value in part.items()}
        for parts in itertools.product(*factors)
    ]


def keys_of(variants: Sequence[Variant]) -> list[str]:
    return list(dict.fromkeys(key for variant in variants for key in variant))


def require_distinct(keys: Sequence[str]) -> None:
    for key in keys:
        if keys.count(key) > 1:
            raise InputError(f"{key} is given twice. Give it once.")


def split_setting(setting: str, example: str) -> tuple[str, str]:
    key, _, text = (part.strip() for part in setting.partition("="))
    if not key or not text:
        raise InputError(f"'{setting}' lacks a key or its values. Write, say, {example}.")
    return key, text


def number_and_unit(value: Any) -> tuple[float, str] | None:
    match = _NUMBER_AND_UNIT.fullmatch(str(value))
    return (float(match[1]), match[2] or "") if match and math.isfinite(float(match[1])) else None


def read_ends(low: str, high: str) -> tuple[float, float, str]:
    """The two ends of a range, and their unit."""
    first, last = number_and_unit(low), number_and_unit(high)
    if first is None or last is None:
        raise InputError("LOW and HIGH must be numbers. Write them with a decimal point.")
    if first[1] != last[1]:
        raise InputError("LOW and HIGH have different units. Give both the same, or neither one.")
    return first[0], last[0], first[1]


def written(number: float, unit: str) -> Any:
    """As a user would put it in a study. A whole number may be a count, and so has no point."""
    number = float(f"{number:.10g}")
    value = int(number) if number.is_integer() else number
    return f"{value} {unit}" if unit else value


def read_table(path: Path) -> list[Variant]:
    """A CSV file whose headings are keys. An empty cell leaves the study's own value."""
    with naming(path):
        text = read_text(path, "Give a CSV file whose headings are keys of the study.")
        delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        try:
            lines = list(
                csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
            )
        except csv.Error as error:
            raise InputError(f"this is not CSV: {error}. Save it as CSV.") from None
        rows = [[cell.strip() for cell in line] for line in lines if "".join(line).strip()]
        if len(rows) < 2:
            raise InputError("there are no variants. Give a line of keys, and a line for each.")
        keys = [NAME if key.casefold() == NAME else key for key in rows[0]]
        require_distinct(list(filter(None, keys)))
        return [_variant(keys, row) for row in rows[1:]]


def _variant(keys: list[str], row: list[str]) -> Variant:
    cells = {key: cell for key, cell in itertools.zip_longest(keys, row, fillvalue="") if cell}
    if "" in cells:
        raise InputError(
            f"'{cells['']}' has no heading. Add one, or put a decimal comma in quotes."
        )
    return {key: cell if key == NAME else _cell_value(cell) for key, cell in cells.items()}


def _cell_value(cell: str) -> Any:
    has_decimal_comma = re.fullmatch(r"[+-]?\d+,(\d{1,2}|\d{4,})", cell)  # 1,250 could be either
    return parse_value(cell.replace(",", ".") if has_decimal_comma else cell)


def _values(text: str) -> list[Any]:
    if isinstance(listed := parse_value(text), list) and listed:
        return listed
    if ":" not in text or number_and_unit(text.partition(":")[0].partition(",")[0]) is None:
        return [parse_value(item) for item in text.split(",") if item.strip()] or [text]
    *ends, count = text.split(":")
    if len(ends) != 2 or not count.strip().isdecimal() or not 2 <= int(count) <= _MOST_VARIANTS:
        raise InputError(f"write LOW:HIGH:COUNT with a count from 2 to {_MOST_VARIANTS}, or A,B,C.")
    low, high, unit = read_ends(*ends)
    steps = int(count) - 1
    return [written((low * (steps - i) + high * i) / steps, unit) for i in range(steps + 1)]
