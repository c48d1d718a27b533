"""The [[probes]] table: places at which every case's result is read."""

from typing import Annotated, Literal, Self

from pydantic import SerializeAsAny, model_validator

from bogiefem.core.tables import Name, Point, Table, one_of
from bogiefem.geometry.selectors import Plane


class Probe(Table):
    kind: str
    name: Name
    body: Name | None = None  # of an assembly, where it could lie in several


class PointProbe(Probe):
    """Stress and deflection. The mesh is refined there, as it is at a peak."""

    kind: Literal["point"] = "point"
    at: Point


class SectionProbe(Probe):
    """The forces across a plane. Of several separate pieces of the section, `near` chooses one."""

    kind: Literal["section"] = "section"
    plane: Plane
    near: Point | None = None


class LineProbe(Probe):
    """Membrane and bending stress along a straight line through the material."""

    kind: Literal["line"] = "line"
    start: Point
    end: Point

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.start == self.end:
            raise ValueError("the line starts where it ends. Give two different points")
        return self


AnyProbe = Annotated[SerializeAsAny[Probe], one_of([PointProbe, SectionProbe, LineProbe])]
