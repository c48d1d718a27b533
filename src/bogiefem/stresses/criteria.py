"""The table of a zone that is left unjudged."""

from typing import Self

from pydantic import model_validator

from bogiefem.core.tables import Length, Name, Point, Table, Text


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
