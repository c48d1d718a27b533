"""Turns what a user writes for a quantity into a number in the unit that bogiefem works in."""

import math
import re

from bogiefem.core.unit_names import parse, registry, respelt

GRAVITY = 9.81  # m/s², as rail calculations take it

_QUANTITY = re.compile(r"([+-]?(?:\d{1,3}(?: \d{3})+|\d*)(?:[.,]\d+)?(?:[eE][+-]?\d+)?) ?(.*)")
_MAY_GROUP_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
# Bare numbers of these run into the thousands, and too small a one would pass unnoticed.
_COUNTED_IN_THOUSANDS = ("N", "N·mm", "kg", "km", "kW", "rpm")


class _MaybeThousands(float):
    """A bare number that was typed as 25.000, which is twenty-five thousand in half of Europe."""


def read_float(literal: str) -> float:
    """For a TOML reader, so that `convert` knows how a number was typed."""
    return _MaybeThousands(literal) if _MAY_GROUP_THOUSANDS.fullmatch(literal) else float(literal)


def as_text(number: float, unit: str) -> str:
    """A quantity as `convert` reads it back."""
    digits = repr(number)
    return f"{digits}{'0' * bool(_MAY_GROUP_THOUSANDS.fullmatch(digits))} {unit}".rstrip()


def convert(written: object, unit: str) -> float:
    """The number of `unit`s in a bare number, or in a string such as "8,33 kN·m".

    Raises ValueError with a message for the user.
    """
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise ValueError(f"expected a number{f' in {unit}' if unit else ''}, not {written!r}")
    if isinstance(written, _MaybeThousands) and unit in _COUNTED_IN_THOUSANDS:
        raise _ambiguous(f"{written:.3f}", f"{written:.3f}")
    try:
        value = _convert_text(written, unit) if isinstance(written, str) else float(written)
    except OverflowError:  # a whole number of hundreds of digits
        value = math.inf
    if not math.isfinite(value):
        raise ValueError(f"expected a finite number, not {written!r}")
    return value


def is_unit(text: str) -> bool:
    try:
        return text == "%" or bool(parse(respelt(text)).dimensionality)
    except ValueError:
        return False


def convert_weight(written: object) -> float:
    """A force [N], which may also be given as the mass that weighs so much."""
    if isinstance(written, str):
        number, unit = split(written)
        if unit == "g":
            raise ValueError(f"'{written}' is no weight: g may be grams or gravity. Use kN or kg")
        if unit and parse(unit).dimensionality == parse("kg").dimensionality:
            return convert(as_text(number, unit), "kg") * GRAVITY
    return convert(written, "N")


def _convert_text(text: str, unit: str) -> float:
    number, written_unit = split(text)
    if written_unit in ("", unit):
        return number
    if not unit:
        if written_unit == "%":
            return number / 100
        raise ValueError(f"'{text}' has a unit, but this is a plain number")
    if (written_unit, unit) == ("g", "m/s²"):
        return number * GRAVITY
    source, target = parse(written_unit), parse(unit)
    if source.dimensionality != target.dimensionality:
        raise ValueError(f"'{text}' cannot be converted to {unit}. Use a unit of that kind")
    return float(registry().convert(number, source, target))


def split(text: str) -> tuple[float, str]:
    """The number and its unit as written. Raises ValueError if the number can be misread."""
    match = _QUANTITY.fullmatch(" ".join(text.replace("−", "-").split()))
    assert match is not None  # every part of the pattern is optional
    digits, unit = match.groups()
    # Inches are written to the thousandth, and only where the point is the decimal mark.
    if _MAY_GROUP_THOUSANDS.fullmatch(digits) and not ("." in digits and unit in ("in", "inch")):
        raise _ambiguous(digits, text)
    try:
        return float(digits.replace(" ", "").replace(",", ".")), unit
    except ValueError:
        raise ValueError(f"'{text}' is not a number with a unit, such as \"25 kN\"") from None


def _ambiguous(digits: str, text: str) -> ValueError:
    whole, decimal = re.sub("[.,]", "", digits), float(digits.replace(",", "."))
    return ValueError(
        f"the {'comma' if ',' in digits else 'point'} in '{text}' is ambiguous. "
        f"Write {whole} or {as_text(decimal, '').removesuffix('.0')}"
    )
