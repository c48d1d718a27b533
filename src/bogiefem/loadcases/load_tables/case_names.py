"""Whether a load table's first column, under an unknown heading, really names the cases."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from bogiefem.core import units
from bogiefem.core.errors import InputError
from bogiefem.core.spreadsheets.cells import Column
from bogiefem.core.spreadsheets.grids import Value
from bogiefem.core.spreadsheets.numbers import are_row_numbers, is_number, readings
from bogiefem.core.spreadsheets.table import Spreadsheet
from bogiefem.core.unit_names import respelt
from bogiefem.loadcases.load_tables.columns import UNITS, Meaning, meaning_of

# Both are matched with each word of a heading.
_OF_NAMES = re.compile(
    r"(load)?cases?|name|label|id|no|nr|number|l[cf]|scenario|[ck]ombina\w+|(last)?fall|"
    r"bezeichnung|stav|název|číslo|případ|przypadek|cas|caso|nom"
)
_OF_LOADS = re.compile(
    r"[fma]([xyz]{1,2}|res|ax|rad|max|min)(k?nm?)?|[fmp]|force|moment|torque|pressure|accel\w*|"
    r"kraft|druck|síla|tlak|\w*fa[ck]tor|scale|multiplier|[ck]oeff?i\w+|\w*beiwert|součinitel|"
    r"gamma|psi|[γψ]\w?"
)


def check_names(
    table: Spreadsheet, columns: dict[Column, Meaning], faces: Collection[str]
) -> Iterator[str]:
    """Refuses a column that evidently holds something else, and gives a note on one that may."""
    first = next(iter(columns))
    words = re.findall(r"[^\W\d_]+", first.name.casefold())
    is_like_a_load = any(map(_OF_LOADS.fullmatch, words))
    if meaning_of(first.name) or (any(map(_OF_NAMES.fullmatch, words)) and not is_like_a_load):
        return
    values = [c.value for row in table.rows for c in row if c.column == first and c.value != ""]
    numbers = [value for value in values if is_number(value)]
    filled = [value for value in values if str(value).strip("-–—")]
    known = {face.casefold() for face in faces}
    named = [v for v in values if not is_number(v) and str(v).casefold() in known]
    with_columns = known | {meaning.face.casefold() for meaning in columns.values() if meaning.face}
    is_like_a_load |= any(first.name.casefold().startswith(f"{face} ") for face in with_columns)
    lacks_faces = Meaning("face") not in columns.values() and any(
        meaning.lacks_face for meaning in columns.values()
    )

    holds = cure = ""
    if numbers and numbers == filled and (is_like_a_load or any(map(_is_a_load, numbers))):
        holds, cure = "loads or factors", "Head a load like 'FACE Fx [kN]', and multiply factors in"
    elif named and named == filled and lacks_faces:
        holds, cure = "faces", "Head it 'face'"
    if holds:
        raise InputError(
            f"{first.place}: the heading '{first.name}' is unknown, and its column seems to hold "
            f"{holds}. {cure}. If it names the cases, head it 'case'."
        )
    if is_like_a_load or named or (numbers and not are_row_numbers(values)):
        yield (
            f"the column '{first.name}' only names the cases, and gives no load, face or factor. "
            "If that is meant, head it 'case'."
        )


def _is_a_load(value: Value) -> bool:
    unit = readings(value)[1] if isinstance(value, str) else ""
    # Load cases are often called 1a, 1g or 2N, so the unit must stand apart or be longer.
    if len(unit) > 1 or (unit and str(value).endswith(f" {unit}")):
        for wanted in UNITS.values():
            with suppress(ValueError):
                return bool(units.convert(f"1 {respelt(unit)}", wanted))
    return False
