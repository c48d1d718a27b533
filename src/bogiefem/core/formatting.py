"""Numbers and points as text."""

from __future__ import annotations

import math
from collections.abc import Sequence

from bogiefem.core.arrays import Floats


def format_number(value: float, digits: int = 5) -> str:
    """Rounded to significant digits, but never into the whole part and never with an exponent."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def format_point(point: Floats | Sequence[float]) -> str:
    """A position or direction as a study would give it."""
    return "[" + ", ".join(f"{round(float(value), 2) + 0.0:g}" for value in point) + "]"


def some_of(names: Sequence[str], most: int = 5) -> str:
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest} more" if rest > 0 else "")


def some_cases(cases: Sequence[str]) -> str:
    names = list(dict.fromkeys(cases))
    return f"case{'s' * (len(names) > 1)} {some_of(names, 3)}"
