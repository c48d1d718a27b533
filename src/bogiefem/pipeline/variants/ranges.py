"""Reads what is to be varied: `--vary KEY=...`."""

import itertools
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bogiefem.core import units
from bogiefem.core.errors import InputError, naming
from bogiefem.pipeline.study_file import parse_value
from bogiefem.pipeline.variants.table import as_written, read_variants

Variant = dict[str, Any]  # values by their keys in the study
NAME = "name"  # the one column of a table that is no key

_MOST_VARIANTS = 10_000
_NUMBER_AND_UNIT = re.compile(
    r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\d\s.,].*?)?\s*"
)


def variants_of(varied: Sequence[str], table: Path | None) -> list[Variant]:
    """Every combination of the table's rows and the values of each `--vary`."""
    factors = [read_variants(table, NAME)] if table else []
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
    for end in (low, high):
        try:
            units.split(end)
        except ValueError as error:
            raise InputError(f"{error}.") from None
    if first[1] != last[1]:
        raise InputError("LOW and HIGH have different units. Give both the same, or neither one.")
    return first[0], last[0], first[1]


def written(number: float, unit: str) -> Any:
    """As a user would put it in a study, without the noise of a division."""
    return as_written(float(f"{number:.10g}"), unit)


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
