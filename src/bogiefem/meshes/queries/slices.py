"""The curves in which a plane crosses a mesh's skin, as short straight segments."""

from dataclasses import dataclass

import numpy as np
import skfem

from bogiefem.core.arrays import Complexes, Floats, Indices
from bogiefem.meshes.element import tabulate
from bogiefem.meshes.surface import Surface
from bogiefem.runtime.compiled import compiled

_DIVISIONS = 4  # of a curved triangle's edges, for the flat facets that are cut in its place
_TRIANGLE = skfem.ElementTriP2()


def _facets() -> Floats:
    """The reference triangle in equal ones that turn the same way: (facet, corner, axis)."""
    cells = np.array(list(np.ndindex(_DIVISIONS, _DIVISIONS)))[:, None, None]
    halves = np.array([[[0, 0], [1, 0], [0, 1]], [[1, 0], [1, 1], [0, 1]]])
    corners = (cells + halves).reshape(-1, 3, 2)
    return np.asarray(corners[corners.sum(axis=2).max(axis=1) <= _DIVISIONS] / _DIVISIONS)


_POINTS, _CORNERS = np.unique(_facets().reshape(-1, 2), axis=0, return_inverse=True)
_CORNERS = _CORNERS.reshape(-1, 3)
_SHAPES = np.ascontiguousarray(tabulate(_TRIANGLE, _POINTS)[0])
_MIDWAY = tabulate(_TRIANGLE, (_POINTS[:, None] + _POINTS).reshape(-1, 2) / 2)[0]
_MIDWAY = np.ascontiguousarray(_MIDWAY.reshape(len(_POINTS), -1, 6))  # between any two points


@dataclass(frozen=True, eq=False)
class Slice:
    """Seen against the plane's normal, each segment has the material on its left."""

    triangles: Indices  # of the skin
    starts: Complexes  # on the curved skin, in the plane's axes
    ends: Complexes


def slice_of(skin: Surface, triangles: Indices, point: Floats, axes: Floats) -> Slice:
    """Of some triangles. The rows of `axes` are the real axis, the imaginary one and the normal."""
    nodes = (skin.nodes[skin.triangles[triangles]] - point).reshape(-1, 3) @ axes.T
    owners, ends = _segments(nodes.reshape(-1, 6, 3), _SHAPES, _MIDWAY, _CORNERS)
    return Slice(triangles[owners], ends[:, 0], ends[:, 1])


@compiled
def _segments(
    nodes: Floats, shapes: Floats, midway: Floats, facets: Indices
) -> tuple[Indices, Complexes]:
    """Where each facet's sides pass through z = 0: it starts going down, and ends going up."""
    owners = np.empty(len(nodes) * len(facets), np.intp)
    ends, heights, count = np.empty((len(owners), 2), np.complex128), np.empty(len(shapes)), 0
    for triangle in range(len(nodes)):
        for point in range(len(shapes)):
            heights[point] = 0
            for node in range(6):
                heights[point] += shapes[point, node] * nodes[triangle, node, 2]
        for facet in range(len(facets)):
            is_cut = False
            for side in range(3):
                first, last = facets[facet, side], facets[facet, (side + 1) % 3]
                if (heights[first] > 0) == (heights[last] > 0):
                    continue
                share, place, is_cut = heights[first] / (heights[first] - heights[last]), 0j, True
                for node in range(6):
                    shape = (1 - share) * shapes[first, node] + share * shapes[last, node]
                    sag = midway[first, last, node] - (shapes[first, node] + shapes[last, node]) / 2
                    at = complex(nodes[triangle, node, 0], nodes[triangle, node, 1])
                    place += (shape + 4 * share * (1 - share) * sag) * at
                owners[count], ends[count, int(heights[last] > 0)] = triangle, place
            count += is_cut
    return owners[:count], ends[:count]
