"""How the report writes numbers."""

import math
import re
from collections.abc import Iterable
from typing import Any

from bogiefem.checks.display import Column
from bogiefem.core.formatting import format_number


def number(value: float | None, digits: int = 4) -> str:
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return grouped(format_number(value, digits))


def fixed(value: float, largest: float, digits: int = 5) -> str:
    """To the last place that the largest of its kind shows, so that round-off reads as 0."""
    places = max(0, digits - 1 - math.floor(math.log10(largest))) if largest > 0 else 0
    return grouped(f"{round(value, places) + 0.0:.{places}f}")


def vector(values: Iterable[float], digits: int = 5) -> str:
    values = list(values)
    largest = max(map(abs, values), default=0)
    texts = (fixed(value, largest, digits) for value in values)
    return "[" + ", ".join(re.sub(r"\.0+$|(\.\d*[1-9])0+$", r"\1", text) for text in texts) + "]"


def percent(share: float | None) -> str:
    """What is over its limit never reads as 100 %."""
    if share is None or not math.isfinite(share):
        return number(share)
    return f"{max(share, 1.001) if share > 1 else share:.1%}".replace("%", "\N{NO-BREAK SPACE}%")


def cell(value: Any, column: Column) -> str:
    if value is None or isinstance(value, str):
        return number(value) if value is None else value
    match column.style:
        case "share":
            return percent(value)
        case "error":
            return f"±{percent(value)}"
        case "place":
            return f"{vector(value[0], 4)} {value[1]}"
        case "direction":
            return vector(value, 2)
    numbers = value if isinstance(value, tuple) else [value]
    return ", ".join(number(each, column.digits) for each in numbers)


def exponent_above(value: float) -> str:
    """Of the least power of ten that is greater than the value, but no less than round-off."""
    return number(math.floor(math.log10(max(value, 1e-16))) + 1)


def grouped(text: str) -> str:
    """With a true minus sign, and thin spaces in a whole part of five digits or more."""
    whole, point, decimals = text.replace("-", "−").partition(".")
    if len(whole.lstrip("−")) > 4:
        whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", "\N{NARROW NO-BREAK SPACE}", whole)
    return whole + point + decimals
