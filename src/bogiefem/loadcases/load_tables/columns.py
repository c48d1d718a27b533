"""What the columns of a load table mean."""

import re
from dataclasses import dataclass, replace

from bogiefem.core.errors import InputError
from bogiefem.core.spreadsheets.cells import Column

UNITS = {"force": "N", "moment": "N·mm", "acceleration": "m/s²", "at": "mm", "pressure": "MPa"}
UNITS |= {"rotation": "rpm", "move": "mm", "temperature": "K"}
EXAMPLE = "case, bore Fx [kN], bore My [N·m], top p [bar], az [g]"

_QUANTITIES = {"f": "force", "m": "moment", "a": "acceleration", "u": "move", "": "at"}
_LOAD = re.compile(
    r"(?:(.+?)[ ._:]+)??(?:([fma]?|u(?=[xyz]))[ _]?([xyz])|p|pressure)", re.IGNORECASE
)
_TEMPERATURE = re.compile(r"(?:(.+?)[ ._:]+)??(?:[dΔ∆]T|temperature[ _]change)", re.IGNORECASE)
_WORDS = {
    "case": re.compile(r"(load[ _-]?)?case([ _-]?name)?|name|lc", re.IGNORECASE),
    "face": re.compile(r"face|on", re.IGNORECASE),
    "rotation": re.compile(r"rotation", re.IGNORECASE),
}


@dataclass(frozen=True)
class Meaning:
    quantity: str  # a key of UNITS, or "case" or "face"
    face: str = ""  # or the body of a temperature
    axis: int = 0

    @property
    def is_body_load(self) -> bool:
        return self.quantity in ("acceleration", "rotation", "temperature")

    @property
    def lacks_face(self) -> bool:
        return self.quantity in UNITS and not self.is_body_load and not self.face

    def is_same_as(self, other: "Meaning") -> bool:
        return replace(self, face=self.face.casefold()) == replace(
            other, face=other.face.casefold()
        )


def meaning_of(heading: str) -> Meaning | None:
    for label, pattern in _WORDS.items():
        if pattern.fullmatch(heading):
            return Meaning(label)
    if match := _TEMPERATURE.fullmatch(heading):
        return Meaning("temperature", match[1] or "")
    if not (match := _LOAD.fullmatch(heading)):
        return None
    face, letter, axis = match.groups("")
    if not axis:
        return Meaning("pressure", face)
    return Meaning(_QUANTITIES[letter.lower()], face, "xyz".index(axis.lower()))


def meanings(columns: list[Column]) -> dict[Column, Meaning]:
    """An unknown column is refused, as it may be a mistyped load."""
    found: dict[Column, Meaning] = {}
    for column in columns:
        meaning = meaning_of(column.name)
        if meaning is None and column == columns[0] and not column.unit:
            is_named = any(_WORDS["case"].fullmatch(other.name) for other in columns)
            meaning = None if is_named else Meaning("case")  # in whatever language
        if meaning is None:
            raise InputError(
                f"{column.place}: the heading '{column.name}' is unknown. Write headings like "
                f'{EXAMPLE}. To leave the column out, add ignore = ["{column.name}"].'
            )
        if any(meaning.is_same_as(other) for other in found.values()):
            raise InputError(f"{column.place}: '{column.name}' is there twice. Remove one.")
        found[column] = meaning
    if not any(meaning.quantity in UNITS for meaning in found.values()):
        raise InputError(f"no column holds a load. Write headings like {EXAMPLE}.")
    return found
