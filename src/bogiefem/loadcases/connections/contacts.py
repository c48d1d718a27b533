"""The [[contacts]] table: a bush or a pin in a bore, without friction."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from bogiefem.core.tables import Coordinate, Length, Name, Number, Stress, Table
from bogiefem.materials import Material

FitEnd = Literal["min", "max"]


def _one_value_or_two(written: Any) -> Any:
    values = written if isinstance(written, list | tuple) else (written, written)
    if len(values) != 2:
        raise ValueError("give one value, or the two ends of a tolerance as [least, greatest]")
    return values


_Range = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_one_value_or_two)]


class Contact(Table):
    """The bush or pin is as long as the face. It is of the part's material, but for E and nu."""

    name: Name
    on: Name
    kind: Literal["bush", "pin"]
    bore: Length | None = None  # of a bush
    interference: _Range | None = None  # on the diameter
    clearance: _Range | None = None
    E: Annotated[Stress, Field(le=1.3e6)] | None = None
    nu: Annotated[Number, Field(gt=-1, lt=0.5)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.kind == "bush") != (self.bore is not None):
            raise ValueError("a bush needs the diameter of its bore, and a pin has none")
        if (self.interference is None) == (self.clearance is None):
            raise ValueError('give either interference or clearance, on the diameter: "40 µm", say')
        return self

    @property
    def interferences(self) -> dict[FitEnd, float]:
        """[mm]. A clearance is a negative interference."""
        ends = self.interference or [-value for value in self.clearance or ()]
        return {"min": min(ends) + 0.0, "max": max(ends) + 0.0}

    def material(self, of_part: Material) -> Material:
        nu = of_part.nu if self.nu is None else self.nu
        return replace(of_part, E=self.E or of_part.E, nu=nu)
