"""The [faces] table: faces chosen by their geometry, never by a CAD face number."""

from typing import Self

from pydantic import model_validator

from bogiefem.core.tables import Coordinate, Length, Name, Number, Point, Table, Vector

Triple = tuple[float, float, float]


class Plane(Table):
    x: Coordinate | None = None
    y: Coordinate | None = None
    z: Coordinate | None = None
    point: Point | None = None
    normal: Vector[Number] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = {key for key, value in self if value is not None}
        if given not in ({"x"}, {"y"}, {"z"}, {"point", "normal"}):
            raise ValueError("give one of x, y and z, or both point and normal")
        if self.normal is not None and not any(self.normal):
            raise ValueError("the normal is zero. Give a direction, such as [0, 0, 1]")
        return self

    @property
    def point_and_normal(self) -> tuple[Triple, Triple]:
        if self.point is not None and self.normal is not None:
            return self.point, self.normal
        x, y, z = self.x, self.y, self.z
        return (x or 0, y or 0, z or 0), (x is not None, y is not None, z is not None)


class Cylinder(Table):
    diameter: Length
    near: Point | None = None


class Selector(Table):
    """A face must meet every condition that is given."""

    group: str | None = None
    plane: Plane | None = None
    box: tuple[Point, Point] | None = None
    cylinder: Cylinder | None = None
    near: Point | None = None
    body: Name | None = None  # in an assembly

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if all(value is None for key, value in self if key != "body"):
            raise ValueError("choose the face by plane, cylinder, near, box or group")
        return self


class Patch(Table):
    """The part of a face that lies within a distance of a point."""

    near: Point
    within: Length


_Range = tuple[float, float]
_ANYWHERE = (-1e6, 1e6)


def between(
    x: _Range = _ANYWHERE, y: _Range = _ANYWHERE, z: _Range = _ANYWHERE
) -> tuple[Triple, Triple]:
    """The box with these ranges of coordinates."""
    return (x[0], y[0], z[0]), (x[1], y[1], z[1])
