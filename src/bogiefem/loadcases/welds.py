"""The [[welds]] of a study: which sharp edges are weld toes, and what they bear."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Name, Number, Point, Ratio, SafetyFactor, Stress, Table


class Weld(Table):
    name: Name
    near: Point | None = None  # the edge through this point, from end to end
    between: tuple[Name, Name] | None = None  # the edges that two faces share
    box: tuple[Point, Point] | None = None  # as much of every toe as lies in it
    all: Literal[True] | None = None
    fat: Annotated[Stress, Field(le=160)]  # the hot-spot range that it bears 2 million times
    shear_fat: Annotated[Stress, Field(le=100)] | None = None  # by default from `fat`
    knee_cycles: Annotated[Number, Field(ge=2e6, le=1e9)] = 1e7
    thickness_exponent: Annotated[Ratio, Field(le=0.5)] = 0.3
    safety_factor: SafetyFactor | None = None  # by default that of [checks.fatigue]

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(each is not None for each in (self.near, self.between, self.box, self.all)) != 1:
            raise ValueError("choose its toes by one of near, between, box and all = true")
        return self
