"""Keeps curvature from asking for ever smaller elements where a face runs out in a point.

At a drill's tip, or where a fillet vanishes, the curvature has no bound. gmsh would spend most of
the mesh there, and its tiniest facets can overlap.
"""

import contextlib
from collections.abc import Iterator

import numpy as np

from bogiefem.geometry.kernel import DEGENERATE_LENGTH, gmsh, occ
from bogiefem.meshes.size_field import SizeField

_OF_USUAL = 0.3  # of the size that the face's median curvature asks for
_GRID = (np.arange(7) + 0.5) / 7

_Entity = tuple[int, int]


@contextlib.contextmanager
def size_floors(
    largest: float, per_circle: float, least: float, size_field: SizeField
) -> Iterator[None]:
    """Lower bounds on the element size, while edges and faces are meshed.

    `least` [mm] holds on all of them. Only the size field may ask for less than a bound.
    """
    floors = _floors(largest, per_circle)

    def floored(dimension: int, tag: int, x: float, y: float, z: float, size: float) -> float:
        floor = max(floors.get((dimension, tag), 0), least)
        if size >= floor:
            return size
        return max(size, min(floor, float(size_field.sizes_at(np.array([x, y, z])))))

    if floors or least:  # a callback slows every face
        gmsh().model.mesh.setSizeCallback(floored)
    yield
    gmsh().model.mesh.removeSizeCallback()


def _floors(largest: float, per_circle: float) -> dict[_Entity, float]:
    """Of the pointed faces, and of their edges and vertices [mm]."""
    model = gmsh().model
    points = [edge for edge in model.getEntities(1) if occ().getMass(*edge) < DEGENERATE_LENGTH]
    pointed = {int(face) for edge in points for face in model.getAdjacencies(*edge)[0]}
    edges = {int(edge) for face in pointed for edge in model.getAdjacencies(2, face)[1]}
    around = {edge: model.getAdjacencies(1, edge)[0].tolist() for edge in edges}
    usual = {
        face: min(2 * np.pi / per_circle / max(_median_curvature(face), 1e-12), largest)
        for face in pointed.union(*around.values())
    }
    floors = {(2, face): _OF_USUAL * usual[face] for face in pointed}
    for edge, faces in around.items():
        floors[1, edge] = floor = _OF_USUAL * min(usual[face] for face in faces)
        for vertex in model.getAdjacencies(1, edge)[1].tolist():
            floors[0, vertex] = min(floor, floors.get((0, vertex), floor))
    return floors


def _median_curvature(face: int) -> float:
    low, high = gmsh().model.getParametrizationBounds(2, face)
    grid = low + (high - low) * np.stack(np.meshgrid(_GRID, _GRID), axis=-1)
    return float(np.median(np.abs(gmsh().model.getCurvature(2, face, grid.ravel()))))
