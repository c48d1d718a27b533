"""Closed plane outlines of lines, arcs and fillets, worked out before gmsh runs.

A point is a complex number. Outlines run anticlockwise, so the material is on their left.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from bogiefem.core.errors import InputError

_SHORTEST_EDGE = 0.2  # mm


@dataclass(frozen=True)
class Line:
    point: complex
    direction: complex  # of length 1

    @classmethod
    def through(cls, start: complex, end: complex) -> Self:
        return cls(start, (end - start) / abs(end - start))

    @classmethod
    def tangent(cls, start: "Circle", end: "Circle") -> Self:
        """The line that leaves one circle and joins the other, as a belt would."""
        join = end.centre - start.centre
        direction = (
            join / abs(join) * cmath.rect(1, math.asin((start.radius - end.radius) / abs(join)))
        )
        return cls(start.centre - 1j * direction * start.radius, direction)

    def offset(self, left: float) -> "Line":
        return Line(self.point + 1j * self.direction * left, self.direction)

    def nearest(self, point: complex) -> complex:
        return self.point + self.direction * ((point - self.point) / self.direction).real

    def heading(self, point: complex) -> complex:
        return self.direction


@dataclass(frozen=True)
class Circle:
    centre: complex
    radius: float  # negative runs clockwise

    def offset(self, left: float) -> "Circle":
        return Circle(self.centre, self.radius - left)

    def nearest(self, point: complex) -> complex:
        return self.centre + cmath.rect(abs(self.radius), cmath.phase(point - self.centre))

    def heading(self, point: complex) -> complex:
        return 1j * (point - self.centre) / self.radius


Curve = Line | Circle


@dataclass(frozen=True)
class Edge:
    """Runs from `start` to the next edge's start, straight or through the point `via`."""

    start: complex
    via: complex | None = None


Outline = tuple[Edge, ...]


class _DoesNotFit(Exception):
    pass


def outline(steps: Sequence[tuple[Curve, float]], problem: str) -> Outline:
    """Follows each curve and then turns onto the next one with the radius given beside it.

    A positive radius turns left and a negative one right. Zero joins two lines sharply, or a
    circle to its tangent. If the curves leave no room for that, `problem` is the message.
    """
    following = [curve for curve, _ in (*steps[1:], steps[0])]
    pieces: list[tuple[Curve, complex, complex]] = []
    try:
        corners = [_corner(c, n, radius) for (c, radius), n in zip(steps, following, strict=True)]
        for index, (curve, radius) in enumerate(steps):
            centre, arrival = corners[index], curve.nearest(corners[index])
            pieces.append((curve, curve.nearest(corners[index - 1]), arrival))
            if radius:
                pieces.append((Circle(centre, radius), arrival, following[index].nearest(centre)))
        edges = tuple(_edge(*piece) for piece in pieces)
        # Fillets that overlap on a circle send it the long way round: one turn too many.
        if round(_total_turn(pieces) / math.tau) != 1:
            raise _DoesNotFit
    except _DoesNotFit:
        raise InputError(problem) from None
    return edges


def polygon(corners: Sequence[tuple[complex, float]], problem: str) -> Outline:
    """A polygon whose corners are rounded with the radius beside each, convex or concave."""
    points = [point for point, _ in corners]
    sides = [Line.through(points[i - 1], point) for i, point in enumerate(points)]
    return outline(
        [
            (side, math.copysign(radius, (after.direction / side.direction).imag))
            for side, after, (_, radius) in zip(sides, (*sides[1:], sides[0]), corners, strict=True)
        ],
        problem,
    )


def stadium(start: complex, end: complex, radius: float) -> Outline:
    """A slot with round ends about the two points."""
    along = (end - start) / abs(end - start) * radius
    return (
        Edge(start - 1j * along),
        Edge(end - 1j * along, via=end + along),
        Edge(end + 1j * along),
        Edge(start + 1j * along, via=start - along),
    )


def _corner(curve: Curve, following: Curve, radius: float) -> complex:
    """The centre of the fillet. Of two crossings, only one turns the way that is asked."""
    first, second = curve.offset(radius), following.offset(radius)
    return max(
        _crossings(first, second),
        key=lambda point: radius * (second.heading(point) / first.heading(point)).imag,
    )


def _crossings(first: Curve, second: Curve) -> list[complex]:
    if isinstance(first, Line):
        if isinstance(second, Circle):
            return _line_meets_circle(first, second)
        slope = (first.direction / second.direction).imag
        gap = ((second.point - first.point) / second.direction).imag
        return [first.point + first.direction * gap / slope]
    if isinstance(second, Line):
        return _line_meets_circle(second, first)
    join = second.centre - first.centre
    share = (first.radius**2 - second.radius**2) / (2 * abs(join) ** 2) + 0.5
    return _line_meets_circle(Line(first.centre + share * join, 1j * join / abs(join)), first)


def _line_meets_circle(line: Line, circle: Circle) -> list[complex]:
    foot = line.nearest(circle.centre)
    half_chord_squared = circle.radius**2 - abs(foot - circle.centre) ** 2
    if abs(half_chord_squared) < 1e-9 * circle.radius**2:
        return [foot]
    if half_chord_squared < 0:
        raise _DoesNotFit
    half_chord = line.direction * math.sqrt(half_chord_squared)
    return [foot - half_chord, foot + half_chord]


def _sweep(curve: Curve, start: complex, end: complex) -> float:
    if isinstance(curve, Line):
        return 0.0
    angle = cmath.phase((end - curve.centre) / (start - curve.centre))
    return angle % math.copysign(math.tau, curve.radius)


def _edge(curve: Curve, start: complex, end: complex) -> Edge:
    if abs(end - start) < _SHORTEST_EDGE:
        raise _DoesNotFit
    if isinstance(curve, Circle):
        half_way = cmath.rect(1, _sweep(curve, start, end) / 2)
        return Edge(start, curve.centre + (start - curve.centre) * half_way)
    if ((end - start) / curve.direction).real < 0:
        raise _DoesNotFit
    return Edge(start)


def _total_turn(pieces: Sequence[tuple[Curve, complex, complex]]) -> float:
    return sum(
        _sweep(curve, start, end)
        + cmath.phase(curve.heading(start) / pieces[i - 1][0].heading(start))
        for i, (curve, start, end) in enumerate(pieces)
    )
