"""Turns what a user writes for a quantity into a number in the unit that bogiefem works in."""

from __future__ import annotations

import functools
import math
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pint

GRAVITY = 9.81  # m/s², as rail calculations take it

# Our own short list loads in half the time of Pint's, and leaves out its traps:
# there "Nm" is a yarn count, "ton" is 907 kg and an angle is a plain number.
# Here a hertz is a whole turn a second, so rad/s brings its 2π with it.
_DEFINITIONS = f"""
micro- = 1e-6 = µ- = μ- = u-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
deca- = 1e1 = da-
kilo- = 1e3 = k-
mega- = 1e6 = M-
giga- = 1e9 = G-
metre = [length] = m = meter
second = [time] = s
gram = [mass] = g
degree = [angle] = deg
radian = {180 / math.pi} * degree = rad
minute = 60 * second = min
hour = 60 * minute = h
revolution = 360 * degree = rev
hertz = revolution / second = Hz
rpm = revolution / minute
tonne = 1000 * kilogram = t
newton = kilogram * metre / second ** 2 = N
pascal = newton / metre ** 2 = Pa
watt = newton * metre / second = W
bar = 1e5 * pascal
kilopond = 9.80665 * newton = kp = kgf
inch = 25.4 * millimetre = in
foot = 12 * inch = ft
mile = 5280 * foot = mi
mph = mile / hour
pound = 0.45359237 * kilogram = lb
pound_force = 4.4482216152605 * newton = lbf
kip = 1000 * pound_force
psi = pound_force / inch ** 2
ksi = 1000 * psi
"""

_QUANTITY = re.compile(r"([+-]?(?:\d{1,3}(?: \d{3})+|\d*)(?:[.,]\d+)?(?:[eE][+-]?\d+)?) ?(.*)")
_MAY_GROUP_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
# Bare numbers of these run into the thousands, and too small a one would pass unnoticed.
_COUNTED_IN_THOUSANDS = ("N", "N·mm", "kg", "km", "kW", "rpm")
_UNIT = re.compile(r"[^\W\d_]+(?:\^-?\d)?(?: ?[*/ ] ?[^\W\d_]+(?:\^-?\d)?){0,4}")
_PER_MINUTE = ("1/min", "/min", "min^-1", "min-1", "min⁻¹")
_USUAL = (
    "N daN kN kp kgf lbf kip Nm Nmm kNm kNmm Pa kPa MPa GPa bar psi ksi "
    "mm cm m km in ft s min h g kg t deg rad kW Hz rpm"
)
_BY_LOWER_CASE = {unit.lower(): unit for unit in _USUAL.split()}
_SPELLINGS = str.maketrans(
    {"·": "*", "⋅": "*", "×": "*", ".": "*", "²": "^2", "³": "^3", "°": "deg"}
)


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


def respelt(unit: str) -> str:
    """A unit in any letter case. mN and MN stay as they are, as only that tells them apart."""
    return re.sub("[A-Za-z]+", lambda word: _BY_LOWER_CASE.get(word[0].lower(), word[0]), unit)


def is_unit(text: str) -> bool:
    try:
        return text == "%" or bool(_parse(respelt(text)).dimensionality)
    except ValueError:
        return False


def convert_weight(written: object) -> float:
    """A force [N], which may also be given as the mass that weighs so much."""
    if isinstance(written, str):
        number, unit = split(written)
        if unit and _parse(unit).dimensionality == _parse("kg").dimensionality:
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
    source, target = _parse(written_unit), _parse(unit)
    if source.dimensionality != target.dimensionality:
        raise ValueError(f"'{text}' cannot be converted to {unit}. Use a unit of that kind")
    return float(_registry().convert(number, source, target))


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


def _parse(unit: str) -> pint.Unit:
    import pint

    spelled = "rpm" if unit in _PER_MINUTE else unit.translate(_SPELLINGS).replace("**", "^")
    spelled = re.sub(r"kg(mm|m)(?=\^?2)", r"kg*\1", spelled)
    spelled = re.sub(r"N(mm|m)\b", r"N*\1", spelled)
    spelled = re.sub(r"(?<=[a-z])(\d)", r"^\1", spelled)
    unknown = ValueError(f"unknown unit '{unit}'. Write units like mm, kN, MPa, kN·m, t or km/h")
    if not _UNIT.fullmatch(spelled):
        raise unknown
    try:
        parsed: pint.Unit = _registry().parse_units(spelled)
    except (pint.PintError, ValueError):
        raise unknown from None
    return parsed


@functools.cache
def _registry() -> pint.UnitRegistry[Any]:
    import pint  # a quarter of a second, which a study of bare numbers never pays

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS.splitlines())
    return registry
