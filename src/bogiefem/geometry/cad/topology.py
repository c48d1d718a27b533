"""Questions about the faces and edges of gmsh's current model."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_point
from bogiefem.geometry.kernel import DEGENERATE_LENGTH, gmsh, occ

_ROUNDED_POINT = 0.01  # mm: a shorter closed edge is degenerate too, in a file with few digits


def tags(dimension: int) -> list[int]:
    return [tag for _, tag in occ().getEntities(dimension)]


def loose(dimension: int) -> list[int]:
    """The entities that bound nothing."""
    return [t for t in tags(dimension) if not len(gmsh().model.getAdjacencies(dimension, t)[0])]


def keep_only(solids: list[int]) -> None:
    if others := [(3, tag) for tag in tags(3) if tag not in solids]:
        occ().remove(others, recursive=True)
        occ().synchronize()
    for dimension in (2, 1, 0):
        if entities := [(dimension, tag) for tag in loose(dimension)]:
            occ().remove(entities, recursive=True)
            occ().synchronize()


def shells_of(solid: int) -> list[list[int]]:
    return [np.abs(faces).tolist() for faces in occ().getSurfaceLoops(solid)[1]]


def faces_of(solid: int) -> list[int]:
    return [face for shell in shells_of(solid) for face in shell]


def edges_of(face: int) -> list[int]:
    """A cylinder's seam comes twice."""
    return [abs(edge) for loop in occ().getCurveLoops(face)[1] for edge in loop.tolist()]


def has_length(edge: int) -> bool:
    length = float(occ().getMass(1, edge))
    if DEGENERATE_LENGTH < length < _ROUNDED_POINT:
        return len(set(gmsh().model.getAdjacencies(1, edge)[1])) > 1
    return length > DEGENERATE_LENGTH


def open_edges(faces: Iterable[int]) -> list[int]:
    """A closed skin uses every edge twice."""
    uses = Counter(edge for face in faces for edge in edges_of(face))
    return [edge for edge, count in uses.items() if count == 1 and has_length(edge)]


def describe_open(edges: list[int]) -> str:
    return f"{len(edges)} edges are open, one at {format_point(middle(edges[0]))}"


def middle(edge: int) -> Floats:
    model = gmsh().model
    return np.array(model.getValue(1, edge, [np.mean(model.getParametrizationBounds(1, edge))]))


def box(solid: int) -> Floats:
    """Its lowest and its highest corner."""
    return np.reshape(occ().getBoundingBox(3, solid), (2, 3))


def volume(solid: int) -> float:
    return float(occ().getMass(3, solid))
