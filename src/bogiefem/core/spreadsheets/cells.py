"""A table's cells as quantities. Every error names its cell."""

import math
import re
from dataclasses import dataclass

from bogiefem.core import units
from bogiefem.core.errors import InputError
from bogiefem.core.spreadsheets.grids import Value
from bogiefem.core.spreadsheets.number_formats import scales_and_labels, shows_other_sign
from bogiefem.core.spreadsheets.numbers import DecimalMark, readings
from bogiefem.core.unit_names import respelt

_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]|#N/A|#{3,}|Err:\d{3}")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d+:\d\d(:[\d.]+)?")


@dataclass(frozen=True)
class Column:
    index: int
    name: str  # without its unit
    unit: str
    place: str  # of its heading


@dataclass(frozen=True)
class Cell:
    value: Value  # read it as `text` or `quantity`, which refuse a faulty cell
    place: str  # of the first, if several cells are merged
    column: Column
    number_format: str = ""
    fault: str = ""

    @property
    def text(self) -> str:
        if self.fault:
            raise self.error(self.fault)
        if isinstance(self.value, str) and _ERROR.fullmatch(self.value):
            raise self.error(f"'{self.value}' is not a number or a name, but an error. Correct it.")
        return self.value if isinstance(self.value, str) else f"{self.value:.15g}"

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.place} ({self.column.name}): {problem}")

    def quantity(self, mark: DecimalMark | None) -> tuple[float, str]:
        """The number, and its own unit or else the column's."""
        text = self.text
        if not isinstance(self.value, str):
            self._refuse_another_look(self.value, respelt(self.column.unit))
            return self.value, respelt(self.column.unit)
        if _DATE.fullmatch(text):
            raise self.error(f"'{text}' is a date or a time. Format it as a number, and retype it.")
        found, unit = readings(text)
        if not found:
            raise self.error(f"'{self.value}' is not a number. Correct it.")
        if len(set(found.values())) > 1 and mark is None:
            decimal, whole = sorted(found.values(), key=abs)
            raise self.error(
                f"'{self.value}' is ambiguous, and no other cell shows the decimal mark. "
                f"Write {whole:g} or {units.as_text(decimal, '')}."
            )
        number = found[mark if mark in found else next(iter(found))]
        return number, respelt(unit or self.column.unit)

    def convert(self, wanted: str, mark: DecimalMark | None) -> float:
        """A number without a unit is refused, as the table's title may well say kN."""
        number, unit = self.quantity(mark)
        if not unit and number:
            raise self.error(
                f"it has no unit. Head the column '{self.column.name} [{wanted}]', say."
            )
        try:
            return units.convert(units.as_text(number, unit), wanted)
        except ValueError as error:
            raise self.error(f"{error}.") from None

    def _refuse_another_look(self, number: float, unit: str) -> None:
        """What a number format shows must be the quantity that is read."""
        if shows_other_sign(self.number_format, number):
            raise self.error(
                f"it holds {number:g}, but its number format shows another sign. "
                "Format it as a plain number."
            )
        for scale, label in scales_and_labels(self.number_format):
            try:
                shown = units.convert(units.as_text(number * scale, respelt(label)), unit)
            except ValueError:
                shown = math.nan
            if number and not math.isclose(shown, number):
                raise self.error(
                    f"it holds {number:g} {unit or 'without a unit'}, but its number format shows "
                    f"{f'{number * scale:g} {label}'.strip()}. Format it as a plain number, and "
                    "give its unit in the heading."
                )
