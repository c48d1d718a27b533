"""Sizes of cardan shaft, and the choice among them."""

import functools
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from bogiefem.core.tables import Angle, Length, Name, Symbol, Table, Torque

# Sizes look like numbers, and `--set forces.shaft.size=180.5` delivers one.
SizeName = Annotated[Name, BeforeValidator(lambda n: str(n) if type(n) in (int, float) else n)]


class Size(Table):
    size: SizeName
    reversing_torque: Annotated[Torque, Symbol("M_DW")]
    max_angle: Annotated[Angle, Field(lt=90), Symbol("β_max")]
    flange_to_joint: Annotated[Length, Symbol("l_m")]
    tube_diameter: Annotated[Length, Symbol("D_t")]
    tube_wall: Annotated[Length, Symbol("t")]
    slip: Annotated[Length, Symbol("l_v")]
    min_length: Annotated[Length, Symbol("l_min")]

    @model_validator(mode="after")
    def _wall_fits(self) -> Self:
        if 2 * self.tube_wall > self.tube_diameter:
            raise ValueError("tube_wall is more than half of tube_diameter. Reduce it")
        return self


# Voith series S, type T, as Brůžek (2017) prints it. The columns are the fields of Size.
_SERIES_S = (
    ("058.1", 0.08e6, 30, 30, 28, 1.5, 25, 240),
    ("065.1", 0.16e6, 30, 32, 32, 1.5, 30, 260),
    ("075.1", 0.37e6, 30, 36, 40, 2, 35, 300),
    ("090.2", 0.68e6, 20, 42, 50, 2, 40, 350),
    ("100.2", 0.92e6, 20, 46, 50, 3, 40, 375),
    ("120.2", 1.3e6, 20, 60, 60, 4, 60, 475),
    ("120.5", 1.6e6, 20, 60, 70, 4, 60, 495),
    ("150.2", 2.2e6, 20, 65, 80, 4, 110, 550),
    ("150.3", 3.3e6, 35, 90, 90, 4, 110, 745),
    ("150.5", 4.3e6, 30, 86, 100, 5, 110, 660),
    ("180.5", 6.7e6, 30, 96, 110, 6, 110, 740),
    ("225.7", 11e6, 30, 110, 120, 6, 140, 830),
)


@functools.cache
def default_catalogue() -> tuple[Size, ...]:
    return tuple(
        Size.model_validate(dict(zip(Size.model_fields, row, strict=True))) for row in _SERIES_S
    )


def weakest_for(torque: float, catalogue: Sequence[Size]) -> Size:
    """The weakest size that bears the torque in both directions, or else the strongest."""
    rising = sorted(catalogue, key=lambda size: size.reversing_torque)
    return next((size for size in rising if size.reversing_torque >= torque), rising[-1])
