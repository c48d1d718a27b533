"""The length unit of each representation in a STEP file."""

import re

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.step.records import Records

_PREFIXES = {
    "": 1e3,
    "KILO": 1e6,
    "DECI": 100,
    "CENTI": 10,
    "MILLI": 1,
    "MICRO": 1e-3,
    "NANO": 1e-6,
}
_NAMED = {"INCH": 25.4, "FOOT": 304.8, "MILLIMETRE": 1, "CENTIMETRE": 10, "METRE": 1000}
_SI = re.compile(r"SI_UNIT\s*\((?:\s*[*$]\s*,)?\s*(?:\$|\.(\w+)\.)\s*,\s*\.METRE\.")
_MEASURE = re.compile(r"\(\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d+)?)\s*\)?\s*,\s*#(\d+)")
_OTHER_QUANTITY = re.compile(r"(?<!NAMED)(?<!BASED)(?<!SI)(?<!DEPENDENT)_UNIT\s*\(|RADIAN\.|GRAM\.")
_MILLIMETRE = "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))"


def millimetres(records: Records, representation: int) -> float | None:
    """None if it states no unit. OpenCASCADE is given the unit in a form that it follows."""
    context = records.references(representation)[-1]
    listed = _listed(records, context, "UNIT")
    units = [unit for unit in listed if _may_be_length(records, unit)]
    lengths = sorted(_length(records, unit) for unit in units)
    if lengths and lengths[-1] > lengths[0] * (1 + 1e-6):
        raise InputError(f"#{context} gives one shape two units of length. Export the part again.")
    others = [unit for unit in listed if unit not in units]
    if any(lengths[0] != 1 or not _SI.search(records.bare(unit)) for unit in units):
        _restate(records, context, units[0], lengths[0], others)
    return lengths[0] if lengths else None


def _listed(records: Records, context: int, what: str) -> list[int]:
    pattern = rf"GLOBAL_{what}_ASSIGNED_CONTEXT\s*\([\s,]*\(([^)]*)"
    found = re.search(pattern, records.bare(context).upper())
    return [int(number) for number in re.findall(r"#(\d+)", found[1])] if found else []


def _may_be_length(records: Records, unit: int) -> bool:
    """Unless it says that it is something else."""
    text = records.bare(unit).upper()
    is_of_an_angle = any("RADIAN." in records.bare(n) for n in records.reached_from([unit]))
    return "LENGTH_UNIT" in text or not (is_of_an_angle or _OTHER_QUANTITY.search(text))


def _length(records: Records, unit: int, depth: int = 0) -> float:
    if (si := _SI.search(records.bare(unit).upper())) and (si[1] or "") in _PREFIXES:
        return _PREFIXES[si[1] or ""]
    for number in records.references(unit) if depth < 5 else []:
        if measure := _MEASURE.search(records.bare(number)):
            length = float(measure[1]) * _length(records, int(measure[2]), depth + 1)
            name = records.name(unit).upper()
            if not length > 0 or abs(_NAMED.get(name, length) / length - 1) > 1e-4:
                raise InputError(
                    f"the file's unit '{name}' is defined as {length:g} mm. Export the part in mm."
                )
            return length
    label = records.label(unit) if unit in records.bodies else f"#{unit}"
    raise InputError(f"the unit of length {label} is unknown. Export the part in mm.")


def _restate(records: Records, context: int, unit: int, length: float, others: list[int]) -> None:
    """OpenCASCADE takes mm, without a word, for all but the usual ways to write a unit.

    It follows only one step of a chain such as foot, inch, mm, and no measure that is a complex
    instance.
    """
    base = records.add(_MILLIMETRE)
    measure = records.add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({length:.15E}),#{base})")
    powers = records.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")
    records.replace(
        unit, f"(CONVERSION_BASED_UNIT('unit',#{measure}) LENGTH_UNIT() NAMED_UNIT(#{powers}))"
    )
    tolerances = ",".join(f"#{n}" for n in _listed(records, context, "UNCERTAINTY"))
    units = ",".join(f"#{n}" for n in (unit, *others))
    records.replace(
        context,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3) "
        + (f"GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({tolerances})) " if tolerances else "")
        + f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({units})) REPRESENTATION_CONTEXT('',''))",
    )
