"""The units that bogiefem knows, however they are spelt, and the look-alikes that it refuses."""

from __future__ import annotations

import functools
import math
import re
import unicodedata
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pint

# Our own short list loads in half the time of Pint's, and leaves out its traps:
# there "Nm" is a yarn count, "ton" is 907 kg and an angle is a plain number.
# Here a hertz is a whole turn a second, so rad/s brings its 2π with it.
_DEFINITIONS = f"""
micro- = 1e-6 = µ- = μ- = u-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
deci- = 1e-1 = d-
deca- = 1e1 = da-
kilo- = 1e3 = k-
mega- = 1e6 = M-
giga- = 1e9 = G-
metre = [length] = m = meter
second = [time] = s
gram = [mass] = g
degree = [angle] = deg
kelvin = [temperature] = K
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

# Any other symbol with a prefix is more likely a slip than meant: mt for a metric ton, mPa for MPa.
_PREFIXED = "μm um mm cm dm km daN kN MN GN kPa MPa GPa mbar kbar kpsi Mpsi klbf kg Mg ms kW MW kHz"
_PREFIXED += " mN mrad μrad urad"
_USUAL = (
    "N daN kN kp kgf lbf kip Nm Nmm daNm kNm kNmm Pa kPa MPa GPa bar psi ksi "
    "mm cm dm m km in ft s min h g kg t deg rad kW Hz rpm"
)
_BY_LOWER_CASE = {unit.lower(): unit for unit in _USUAL.split()}

_SIGNS = str.maketrans(
    dict.fromkeys("·⋅∙•×.", "*") | dict.fromkeys("°º˚", "deg") | dict.fromkeys("⁻−–‐‑", "-")
)
_REWRITINGS = (
    (r" ?(\*\*|\^) ?[({]([+-]?\d)[)}]", r"^\2"),  # m^(-3)
    (r" ?(\*\*|\^) ?", "^"),
    (r"(?<=[^\W\d])\^?(?:\+|(-))?(\d)", r"^\1\2"),  # m-3 and m3
    (r"(?<=\w)-(?=[^\W\d])| ?\* ?|(?<=[\w)]) (?=[\w(])", "*"),  # N-m and N m
    (r" ?/ ?", "/"),
    # Products that are written without a sign.
    (r"(N|kp|kgf)([mc]?m)\b", r"\1*\2"),
    (r"\b(k?g)([mcd]?m)(?=\^)", r"\1*\2"),
    (r"^([mck]?m)([sh])(?=\^-)", r"\1*\2"),
)
_WORD = r"[^\W\d_]+"
_FACTOR = rf"{_WORD}(?:\^-?\d)?"
_TERM = rf"(?:{_FACTOR}|\({_FACTOR}(?:[*/]{_FACTOR}){{0,2}}\))"
_UNIT = re.compile(rf"{_TERM}(?:[*/]{_TERM}){{0,4}}")
_PER_MINUTE = ("1/min", "/min", "min^-1", "r/min")


def respelt(unit: str) -> str:
    """A unit in any letter case, unless only that tells it from another, as with mN and MN."""
    return re.sub("[A-Za-z]+", lambda word: _BY_LOWER_CASE.get(word[0].lower(), word[0]), unit)


@functools.lru_cache(maxsize=1000)  # a table asks for every cell
def parse(unit: str) -> pint.Unit:
    """Raises ValueError with a message for the user."""
    import pint

    spelled = unicodedata.normalize("NFKC", unit.translate(_SIGNS))  # m² becomes m2
    for pattern, replacement in _REWRITINGS:
        spelled = re.sub(pattern, replacement, spelled)
    spelled = "rpm" if spelled in _PER_MINUTE else re.sub(r"^1?/K$", "K^-1", spelled)
    unknown = ValueError(f"unknown unit '{unit}'. Write units like mm, kN, MPa, kN·m, t or km/h")
    if not _UNIT.fullmatch(spelled):
        raise unknown
    for word in re.findall(_WORD, spelled):
        _refuse_look_alike(word)
    try:
        parsed: pint.Unit = registry().parse_units(spelled)
    except (pint.PintError, ValueError):
        raise unknown from None
    return parsed


def _refuse_look_alike(word: str) -> None:
    if re.fullmatch(r"[mk]t|m?tons?|mtonnes?", word, re.IGNORECASE):
        raise ValueError(
            f"unknown unit '{word}', which has several meanings. For 1000 kg write t, or use kN"
        )
    prefix, name, _ = next(iter(registry().parse_unit_name(word)), ("", "", ""))
    if prefix and not word.startswith(prefix) and word not in _PREFIXED.split():
        usual = next((u for u in _PREFIXED.split() if u.lower() == word.lower()), None)
        raise ValueError(
            f"'{word}' is a {prefix}{name}, which may be a slip. "
            f"Write {usual or 'a usual unit'} or, if it is meant, {prefix}{name}"
        )


@functools.cache
def registry() -> pint.UnitRegistry[Any]:
    import pint  # a quarter of a second, which a study of bare numbers never pays

    known: pint.UnitRegistry[Any] = pint.UnitRegistry(None)
    known.load_definitions(_DEFINITIONS.splitlines())
    return known
