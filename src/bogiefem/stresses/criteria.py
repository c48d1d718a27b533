"""The keys of [checks] that say how stresses are judged. Every kind of check may read them."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Factor, Length, Name, Point, SafetyFactor, Symbol, Table, Text


class Exclude(Table):
    """A zone whose stress is not judged: a box, or all `within` a distance of something."""

    near: Point | None = None
    edge: Point | None = None  # the singular edge nearest to this point, from end to end
    on: Name | None = None
    box: tuple[Point, Point] | None = None
    within: Length | None = None
    reason: Text = ""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(place is not None for place in (self.near, self.edge, self.on, self.box)) != 1:
            raise ValueError("give one of near, edge, on and box")
        if (self.box is None) == (self.within is None):
            raise ValueError("near, edge and on need the distance `within`, and a box has none")
        return self


class StressCriteria(Table):
    safety_factor: Annotated[SafetyFactor, Symbol("S")] = 1.5
    pulsating_factor: Annotated[Factor, Field(le=1), Symbol("c_II")] = 1.0
    singular: Literal["inconclusive", "structural"] = "inconclusive"  # how such a peak is judged
    exclude: tuple[Exclude, ...] = ()


def zones_in_words(stored: Mapping[str, Any]) -> Iterator[str]:
    """Of the `exclude` in a table of a stored study."""
    for zone in stored.get("exclude", ()):
        settings = (f"{key} = {value}" for key, value in zone.items() if key != "reason")
        yield f"the zone {', '.join(settings)}"
