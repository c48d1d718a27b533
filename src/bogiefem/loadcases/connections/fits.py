"""The keys that every kind of contact has."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from bogiefem.core.tables import Coordinate, Factor, Name, Table

FitEnd = Literal["min", "max"]

MOST_INTERFERENCE = 0.02  # of the diameter: ten times what steel takes elastically
IN_MILLIMETRES = 'Bare numbers are mm: write a unit, as in "40 µm".'


def _one_value_or_two(written: Any) -> Any:
    values = written if isinstance(written, list | tuple) else (written, written)
    if len(values) != 2:
        raise ValueError("give one value, or the two ends of a tolerance as [least, greatest]")
    return values


_Range = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_one_value_or_two)]


class Fit(Table):
    name: Name
    interference: _Range | None = None  # in a bore, on the diameter
    clearance: _Range | None = None
    friction: Annotated[Factor, Field(le=1)] | None = None  # only for what the fit can hold

    @property
    def is_stated(self) -> bool:
        return bool(self.interference or self.clearance)

    @property
    def interferences(self) -> dict[FitEnd, float]:
        """[mm]. A clearance is a negative interference."""
        ends = self.interference or [-value for value in self.clearance or [0]]
        return {"min": min(ends) + 0.0, "max": max(ends) + 0.0}
