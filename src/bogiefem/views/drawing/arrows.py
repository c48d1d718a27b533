"""The arrows that stand for loads."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pyvista
from numpy.typing import ArrayLike

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.loads import Acceleration, Bearing, Force, Load, Moment, Pressure
from bogiefem.views.drawing.facets import Facets

_PRESSURE_ARROWS = 14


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
                            lever = pyvista.Line(middle, start)
                            shapes.append(lever.tube(radius=0.005 * self._longest))
                    shapes.append(self._arrow(start, load.force, share))
                case Moment() if any(load.moment):
                    middle = _middle(faces[load.on])
                    shapes += [self._arrow(middle, load.moment, share) for share in (0.65, 0.8)]
                case Pressure() if load.pressure:
                    shapes += self._pressure(faces[load.on], load.pressure)
                case Acceleration() if any(load.acceleration):
                    shapes.append(self._arrow(centre, load.acceleration, 0.5))
        return shapes

    def _pressure(self, face: Facets, pressure: float) -> list[pyvista.PolyData]:
        """Small arrows, each as far as can be from those before it."""
        shapes, share = [], 0.18
        gaps = np.linalg.norm(face.points - _middle(face), axis=1) + 10 * self._longest
        for _ in range(_PRESSURE_ARROWS):
            point, normal = face.points[gaps.argmax()], face.normals[gaps.argmax()]
            start = point + share * self._longest * normal * (pressure > 0)
            shapes.append(self._arrow(start, -pressure * normal, share, girth=0.4))
            gaps = np.minimum(gaps, np.linalg.norm(face.points - point, axis=1))
        return shapes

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
