"""The arrows that stand for loads."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pyvista
from numpy.typing import ArrayLike

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.loads import (
    Acceleration,
    Bearing,
    Force,
    Load,
    Moment,
    Pressure,
    Rotation,
    linear_field,
)
from bogiefem.views.drawing.facets import Facets

_PRESSURE_ARROWS = 14
_LEAST_DRAWN = 0.05  # of the greatest pressure on a face


class Arrows:
    """A greater force has a longer arrow, and a moment has two heads."""

    def __init__(self, extent: float) -> None:
        self._longest = 0.2 * extent

    def of(
        self, loads: Sequence[Load], faces: Mapping[str, Facets], centre: Floats
    ) -> list[pyvista.PolyData]:
        forces = [math.hypot(*load.force) for load in loads if isinstance(load, Force | Bearing)]
        shapes = []
        for load in loads:
            match load:
                case Force() | Bearing() if any(load.force):
                    share = 0.4 + 0.6 * math.hypot(*load.force) / max(forces)
                    start = middle = _middle(faces[load.on])
                    if isinstance(load, Force) and load.at is not None:
                        start = np.array(load.at)
                        if np.linalg.norm(start - middle) > 1e-3 * self._longest:
                            shapes.append(self._rod(middle, start))
                    shapes.append(self._arrow(start, load.force, share))
                case Moment() if any(load.moment):
                    middle = _middle(faces[load.on])
                    shapes += [self._arrow(middle, load.moment, share) for share in (0.65, 0.8)]
                case Pressure():
                    shapes += self._pressure(faces[load.on], load.field)
                case Rotation() if load.speed:
                    shapes += self._spin(load, centre)
                case Acceleration() if any(load.acceleration):
                    shapes.append(self._arrow(centre, load.acceleration, 0.5))
        return shapes

    def move(self, face: Facets, shift: ArrayLike) -> pyvista.PolyData:
        return self._arrow(_middle(face), shift, 0.5)

    def mass(self, at: Floats, faces: Iterable[Facets]) -> list[pyvista.PolyData]:
        """A ball, with a rod to each face that it hangs on."""
        ends = (middle for middle in map(_middle, faces) if not np.allclose(middle, at))
        ball = pyvista.Sphere(0.08 * self._longest, center=at)
        return [ball, *(self._rod(middle, at) for middle in ends)]

    def spring(self, first: Facets, second: Facets) -> list[pyvista.PolyData]:
        """A coil from the middle of one face to that of the other, unless they are one point."""
        start, run = _middle(first), _middle(second) - _middle(first)
        if np.linalg.norm(run) < 0.05 * self._longest:
            return []
        shares, across = np.linspace(0, 1, 200), np.linalg.svd(run[None])[2][1:]
        turns = np.c_[np.cos(12 * np.pi * shares), np.sin(12 * np.pi * shares)]
        radii = 0.08 * self._longest * np.minimum(10 * np.minimum(shares, 1 - shares), 1)
        line = pyvista.lines_from_points(
            start + np.outer(shares, run) + radii[:, None] * turns @ across
        )
        return [line.tube(radius=0.01 * self._longest)]

    def _pressure(self, face: Facets, field: Floats) -> list[pyvista.PolyData]:
        """Small arrows, each as far as can be from those before it."""
        shapes, pressures = [], linear_field(field, face.points)
        gaps = np.linalg.norm(face.points - _middle(face), axis=1) + 10 * self._longest
        for _ in range(_PRESSURE_ARROWS):
            point, normal = face.points[at := gaps.argmax()], face.normals[at]
            if abs(pressures[at]) > _LEAST_DRAWN * np.abs(pressures).max():
                size = abs(pressures[at]) / np.abs(pressures).max()
                start = point + 0.18 * size * self._longest * normal * (pressures[at] > 0)
                shapes.append(self._arrow(start, -pressures[at] * normal, 0.18 * size, 0.4 * size))
            gaps = np.minimum(gaps, np.linalg.norm(face.points - point, axis=1))
        return shapes

    def _spin(self, load: Rotation, centre: Floats) -> list[pyvista.PolyData]:
        """The axis beside the part, with a ring round each end."""
        axis = load.unit_axis
        middle = load.through + ((centre - load.through) @ axis) * axis
        ends = middle + 2 * self._longest * np.outer((-1, 1), axis)
        rings = (
            pyvista.Polygon(
                center=end, radius=0.2 * self._longest, normal=axis, n_sides=40, fill=False
            )
            for end in ends
        )
        return [self._rod(*ends), *(ring.tube(radius=0.012 * self._longest) for ring in rings)]

    def _rod(self, start: Floats, end: Floats) -> pyvista.PolyData:
        rod: pyvista.PolyData = pyvista.Line(start, end).tube(radius=0.005 * self._longest)
        return rod

    def _arrow(
        self, start: Floats, direction: ArrayLike, share: float, girth: float = 1
    ) -> pyvista.PolyData:
        thickness = girth / share
        return pyvista.Arrow(
            start=start,
            direction=np.asarray(direction, dtype=float),
            tip_length=0.16 * thickness,
            tip_radius=0.05 * thickness,
            shaft_radius=0.016 * thickness,
            scale=share * self._longest,
        )


def _middle(face: Facets) -> Floats:
    """The centroid."""
    corners = face.points[face.cells]
    areas = np.linalg.norm(np.cross(*(corners[:, 1:] - corners[:, :1]).swapaxes(0, 1)), axis=1)
    return np.asarray(areas @ corners.mean(axis=1) / areas.sum())
