"""The curves in which planes cross a mesh's skin, as short straight segments."""

from dataclasses import dataclass

import numpy as np
import skfem

from bogiefem.arrays import Floats, Indices
from bogiefem.meshes.element import tabulate
from bogiefem.meshes.surface import Surface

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
_SHAPES = tabulate(_TRIANGLE, _POINTS)[0]


@dataclass(frozen=True, eq=False)
class Slices:
    """Seen against its plane's normal, each segment has the material on its left."""

    planes: Indices  # (segment,), in the order in which they were given
    triangles: Indices  # of the skin
    ends: Floats  # (segment, end, axis), on the curved skin


def slices(
    skin: Surface, planes: Indices, triangles: Indices, points: Floats, normals: Floats
) -> Slices:
    """Cuts each of the `triangles` with the plane that `planes` names beside it."""
    nodes = skin.nodes[skin.triangles[triangles]]
    heights = np.einsum("tna,ta->tn", nodes - points[planes, None], normals[planes]) @ _SHAPES.T
    is_ahead = (heights > 0)[:, _CORNERS]
    pair, facet = np.nonzero(is_ahead.any(axis=2) & ~is_ahead.all(axis=2))
    is_ahead = is_ahead[pair, facet]
    is_next_ahead = np.roll(is_ahead, -1, axis=1)
    sides = np.c_[(is_ahead > is_next_ahead).argmax(1), (is_ahead < is_next_ahead).argmax(1)]
    first, second = (_CORNERS[facet[:, None], (sides + step) % 3] for step in (0, 1))
    low, high = heights[pair[:, None], first], heights[pair[:, None], second]
    shares = (low / (low - high))[..., None]
    local = (1 - shares) * _POINTS[first] + shares * _POINTS[second]
    shapes = tabulate(_TRIANGLE, local.reshape(-1, 2))[0].reshape(-1, 2, 6)
    return Slices(planes[pair], triangles[pair], shapes @ nodes[pair])
