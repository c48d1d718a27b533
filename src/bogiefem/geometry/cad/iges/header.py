"""The global section of an IGES file: its delimiters, its unit and its scale."""

import re
from dataclasses import dataclass

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.iges.fields import readings, string

# By unit flag: the length in mm, and the names. Flag 3 leaves the unit to the name.
_UNITS = {
    1: (25.4, "IN|INCH|INCHES"),
    2: (1.0, "MM|MILLIMET(ER|RE)S?"),
    4: (304.8, "FT|FOOT|FEET"),
    5: (1_609_344.0, "MI|MILES?"),
    6: (1000.0, "M|MET(ER|RE)S?"),
    7: (1e6, "KM|KILOMET(ER|RE)S?"),
    8: (0.0254, "MILS?"),
    9: (0.001, "UM|MICRONS?|MICROMET(ER|RE)S?"),
    10: (10.0, "CM|CENTIMET(ER|RE)S?"),
    11: (2.54e-5, "UIN|MICROINCH(ES)?"),
}
_SCALE, _FLAG, _NAME, _RESOLUTION, _LARGEST = 12, 13, 14, 18, 19
_PATTERNS = {"s": r"(\d+H.*)?", "n": r"([-+]?(\d+\.?\d*|\.\d+)([EeDd][-+]?\d+)?)?"}
_TYPES = "ssssssnnnnnsnns"  # strings and numbers, up to the unit's name
_GIVE_UNIT = "Give the right one as part.unit (--unit), or export the part as STEP."


@dataclass(frozen=True)
class Header:
    delimiters: str  # between fields, and after the last
    fields: list[str]  # for OpenCASCADE: without the writer's texts, and with a plain unit
    scale: float  # what the unit in `fields` leaves to be done
    notes: list[str]


def read(text: str, given_unit: float | None) -> Header:
    """`given_unit` is the study's, in mm."""
    text = text.lstrip()
    comma = text[2] if text.startswith("1H") else ","
    second = text[4 if text.startswith("1H") else 1 :].lstrip()
    delimiters = comma + (second[2] if second.startswith("1H") else ";")
    fields = _fields(text, delimiters)
    unit, notes = _unit(fields[_FLAG], string(fields[_NAME]), given_unit)
    scale = _number(fields[_SCALE] or "1")
    if scale <= 0:
        raise InputError(f"the file's model space scale is {scale:g}. Export it at full size.")
    if scale != 1:
        notes.append(f"The file's model space scale is {scale:g}, so lengths were divided by it.")

    # OpenCASCADE's tolerances are in mm, so it should convert the unit itself.
    flag = next((flag for flag, (length, _) in _UNITS.items() if length == unit), 2)
    name = _UNITS[flag][1].split("|")[0].removesuffix("S?")
    sizes = [size if re.fullmatch(_PATTERNS["n"], size) else "" for size in fields[_RESOLUTION:]]
    plain = [f"1H{delimiter}" for delimiter in delimiters]
    plain += ["1HA"] * 4 + ["32", "308", "15", "308", "15", "1HA", "1.", str(flag)]
    plain += [f"{len(name)}H{name}", "1", "1.", "15H20000101.000000", *sizes, "", "", "11", "0"]
    return Header(delimiters, plain, unit / _UNITS[flag][0] / scale, notes)


def _fields(text: str, delimiters: str) -> list[str]:
    found = [fields for fields in map(_padded, readings(text, delimiters)) if _fits(fields)]
    if not found:
        # A name that was edited by hand has the wrong length, but delimiters still frame it.
        parts = text.removeprefix(f"1H{delimiters[0]}").split(delimiters[0])
        fields = _padded([part.strip() for part in parts])
        found = [fields] if _fits(fields) and fields[_FLAG] and fields[_NAME] else []
    if len({tuple(fields[_SCALE : _NAME + 1]) for fields in found}) != 1:
        raise InputError(
            "the file's global section is damaged, so its unit cannot be read. "
            "Export the part again, with a name of plain letters."
        )
    return found[0]


def _padded(fields: list[str]) -> list[str]:
    return (fields + [""] * _LARGEST)[: _LARGEST + 1]


def _fits(fields: list[str]) -> bool:
    return all(re.fullmatch(_PATTERNS[t], f) for t, f in zip(_TYPES, fields, strict=False))


def _unit(flag: str, name: str, given: float | None) -> tuple[float, list[str]]:
    by_flag = next((mm for key, (mm, _) in _UNITS.items() if flag and key == _number(flag)), None)
    by_name = next((mm for mm, names in _UNITS.values() if re.fullmatch(names, name.upper())), None)
    stated = {mm for mm in (by_flag, by_name) if mm}
    is_clear = len(stated) == 1 and bool(by_name or not name)
    if given and is_clear and abs(given / min(stated) - 1) > 1e-9:
        raise InputError("the file states its own unit. Remove unit; if it is wrong, give scale.")
    if is_clear:
        return stated.pop(), []
    if given:
        return given, ["The file is unclear about its unit, so part.unit was taken."]
    if not flag and not name:
        return 25.4, [
            "The file states no unit, which in IGES means inches. For another, give part.unit."
        ]
    raise InputError(
        f"the file's unit flag {flag or '(blank)'} and its unit name '{name}' "
        f"{'disagree' if len(stated) > 1 else 'do not give one known unit'}. {_GIVE_UNIT}"
    )


def _number(field: str) -> float:
    return float(field.upper().replace("D", "E"))
