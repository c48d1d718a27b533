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
