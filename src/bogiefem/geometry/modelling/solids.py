"""Modelling operations on gmsh's OpenCASCADE kernel, in the project's axes."""

import cmath
import math
from collections.abc import Callable

from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.geometry.modelling.sketch import Outline
from bogiefem.geometry.selectors import Triple

Shape = list[tuple[int, int]]  # gmsh's (dimension, tag) pairs


def extruded_across(side_view: Outline, start: float, end: float) -> Shape:
    """An outline in x and z, drawn out from y = `start` to y = `end`."""
    face = _face(side_view, lambda point: (point.real, start, point.imag))
    return _volumes(occ().extrude(face, 0, end - start, 0))


def extruded_up(plan: Outline, start: float, end: float) -> Shape:
    """An outline in x and y, drawn out from z = `start` to z = `end`."""
    face = _face(plan, lambda point: (point.real, point.imag, start))
    return _volumes(occ().extrude(face, 0, 0, end - start))


def block(corner: Triple, opposite: Triple) -> Shape:
    sizes = (abs(b - a) for a, b in zip(corner, opposite, strict=True))
    return [(3, occ().addBox(*map(min, corner, opposite), *sizes))]


def turned(profile: Outline, x: float = 0, seam: int = -1) -> Shape:
    """An outline in y and radius, turned about a line along y, with its seam towards ±x."""
    face = _face(profile, lambda point: (x + seam * point.imag, point.real, 0))
    solid = _volumes(occ().revolve(face, x, 0, 0, 0, 1, 0, math.tau))
    occ().remove(face, recursive=True)
    return solid


def rod_across(centre: complex, diameter: float, start: float, end: float) -> Shape:
    """A cylinder along y about the point (x, z) of the side view."""
    tag = occ().addCylinder(centre.real, start, centre.imag, 0, end - start, 0, diameter / 2)
    return [(3, tag)]


def rod_up(centre: complex, diameter: float, start: float, end: float) -> Shape:
    """A cylinder along z about the point (x, y) of the plan."""
    tag = occ().addCylinder(centre.real, centre.imag, start, 0, 0, end - start, diameter / 2)
    return [(3, tag)]


def place_across(heading: complex, origin: complex) -> None:
    """Turns all the solids about y, from x to the `heading`, and moves them in the side view."""
    every = occ().getEntities(3)
    occ().rotate(every, 0, 0, 0, 0, 1, 0, -cmath.phase(heading))
    occ().translate(every, origin.real, 0, origin.imag)


def pockets(side_view: Outline, middle: float, web: float, width: float, fillet: float) -> Shape:
    """The two tools that mill a part of `width` down to a `web` about y = `middle`."""
    tools = []
    for side in (1, -1):
        floor = middle + side * web / 2
        tool = extruded_across(side_view, floor, middle + side * (width + 2 * fillet))
        tools += filleted(tool, fillet, lies_at(y=floor))
    return tools


def union(first: Shape, *others: Shape) -> Shape:
    return _volumes(occ().fuse(first, _joined(others))[0])


def difference(first: Shape, *tools: Shape) -> Shape:
    return _volumes(occ().cut(first, _joined(tools))[0])


def intersection(first: Shape, second: Shape) -> Shape:
    return _volumes(occ().intersect(first, second)[0])


def filleted(solid: Shape, radius: float, *conditions: Callable[[Triple], bool]) -> Shape:
    """Rounds every edge that meets one of the conditions along its whole length."""
    occ().synchronize()
    faces = gmsh().model.getBoundary(solid, combined=False, oriented=False)
    edges = {tag for _, tag in gmsh().model.getBoundary(faces, combined=False, oriented=False)}
    points = {edge: _points_on(edge) for edge in sorted(edges)}
    chosen = [e for e, on in points.items() if any(all(map(c, on)) for c in conditions)]
    return _volumes(occ().fillet([tag for _, tag in solid], chosen, [radius]))


def lies_at(y: float) -> Callable[[Triple], bool]:
    return lambda point: _same(point[1], y)


def lies_on_circle(centre: Triple, diameter: float) -> Callable[[Triple], bool]:
    return lambda point: _same(math.dist(point, centre), diameter / 2)


def sector(diameter: float, start: float, end: float, first: float, last: float) -> Shape:
    """Part of a cylinder's surface about the y axis, between two angles from the top [°]."""
    top = [occ().addPoint(0, y, diameter / 2) for y in (start, end)]
    line = [(1, occ().addLine(*top))]
    occ().rotate(line, 0, 0, 0, 0, 1, 0, math.radians(first))
    made = occ().revolve(line, 0, 0, 0, 0, 1, 0, math.radians(last - first))
    return [(dim, tag) for dim, tag in made if dim == 2]


def imprint(solid: Shape, *faces: Shape) -> None:
    """Splits the solid's surface along the borders of faces that lie in it."""
    occ().fragment(solid, _joined(faces))


def _face(outline: Outline, place: Callable[[complex], Triple]) -> Shape:
    points = [occ().addPoint(*place(edge.start)) for edge in outline]
    curves = []
    for edge, start, end in zip(outline, points, [*points[1:], points[0]], strict=True):
        if edge.via is None:
            curves.append(occ().addLine(start, end))
        else:
            via = occ().addPoint(*place(edge.via))
            curves.append(occ().addCircleArc(start, via, end, center=False))
            occ().remove([(0, via)])
    return [(2, occ().addPlaneSurface([occ().addCurveLoop(curves)]))]


def _points_on(edge: int) -> list[Triple]:
    (low,), (high,) = gmsh().model.getParametrizationBounds(1, edge)
    shares = (0, 0.3, 0.6, 1)
    return [tuple(gmsh().model.getValue(1, edge, [low + s * (high - low)])) for s in shares]


def _same(first: float, second: float) -> bool:
    return abs(first - second) < 1e-4


def _volumes(shape: Shape) -> Shape:
    return [(dim, tag) for dim, tag in shape if dim == 3]


def _joined(shapes: tuple[Shape, ...]) -> Shape:
    return [entity for shape in shapes for entity in shape]
