"""Cuts a mesh with a plane, by marching tetrahedra on a subdivision of each curved element."""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.meshes.element import TET, tabulate
from bogiefem.meshes.mesh import Mesh

_DIVISIONS = 5  # of a curved element's edges, for the straight pieces that are cut in its place
# With a piece's corners sorted by height, the edges that its cut crosses, as triangles.
_CROSSED = {
    1: [[(0, 1), (0, 2), (0, 3)]],
    2: [[(0, 2), (0, 3), (1, 3)], [(0, 2), (1, 3), (1, 2)]],
    3: [[(0, 3), (1, 3), (2, 3)]],
}


@dataclass(frozen=True, eq=False)
class Cut:
    normal: Floats
    elements: Indices  # those that the plane passes through
    is_ahead: Mask  # (node,): on the side that the normal points to
    triangles: Floats  # (triangle, corner, axis): the cut face

    @property
    def quadrature(self) -> tuple[Floats, Floats]:
        """Points, and their areas [mm²], that integrate a quadratic exactly."""
        edges = np.roll(self.triangles, 1, axis=1) - self.triangles
        areas = np.abs(np.cross(edges[:, 0], edges[:, 1]) @ self.normal) / 2
        return (self.triangles + edges / 2).reshape(-1, 3), np.repeat(areas / 3, 3)


def cut(mesh: Mesh, point: Floats, normal: Floats, near: Floats | None) -> Cut:
    """The whole section or, with `near`, that piece of it which is nearest to a point."""
    normal = normal / np.linalg.norm(normal)
    heights, nudge = (mesh.nodes - point) @ normal, 1e-7 * mesh.extent
    # No node is left in the plane itself, and a plane at an end of the part moves into it.
    heights += nudge if heights.max() < 2 * nudge else -nudge
    is_ahead = heights > 0
    elements = np.flatnonzero(np.ptp(is_ahead[mesh.tets].astype(np.int8), axis=1))
    if not len(elements):
        raise InputError(f"the plane through {format_point(point)} misses the part. Move it.")
    triangles, owners = _slices(mesh, elements, heights)
    if near is not None:
        tets = mesh.tets[elements]
        uses = coo_array((np.ones(tets.size), (np.arange(tets.size) // 10, tets.ravel()))).tocsr()
        pieces = connected_components(uses @ uses.T, directed=False)[1]
        chosen = pieces[owners[np.linalg.norm(triangles.mean(axis=1) - near, axis=1).argmin()]]
        elements, triangles = elements[pieces == chosen], triangles[pieces[owners] == chosen]
    return Cut(normal, elements, is_ahead, triangles)


def _slices(mesh: Mesh, elements: Indices, heights: Floats) -> tuple[Floats, Indices]:
    """The cut face's triangles, and the place in `elements` of the one that holds each."""
    shapes = tabulate(TET, _pieces().reshape(-1, 3))[0].reshape(-1, 4, 10)
    levels = np.einsum("pcn,en->epc", shapes, heights[mesh.tets[elements]])
    behind = np.count_nonzero(levels <= 0, axis=2)
    triangles, owners = [], []
    for count, crossings in _CROSSED.items():
        element, piece = np.nonzero(behind == count)
        order = np.argsort(levels[element, piece], axis=1)
        level = np.take_along_axis(levels[element, piece], order, axis=1)
        corners = shapes[piece[:, None], order] @ mesh.nodes[mesh.tets[elements[element]]]
        for low, high in np.transpose(crossings, (0, 2, 1)):
            share = (level[:, low] / (level[:, low] - level[:, high]))[..., None]
            triangles.append((1 - share) * corners[:, low] + share * corners[:, high])
            owners.append(element)
    return np.concatenate(triangles), np.concatenate(owners)


def _pieces() -> Floats:
    """The reference element in equal tetrahedra, by Kuhn's division of cubes: (piece, 4, 3)."""
    cubes = np.array(list(np.ndindex(*[_DIVISIONS] * 3)))
    steps = np.array([[np.zeros(3), *axes] for axes in itertools.permutations(np.eye(3))])
    corners = (cubes[:, None, None] + np.cumsum(steps, axis=1)).reshape(-1, 4, 3)
    local = np.diff(corners, axis=2, prepend=0) / _DIVISIONS
    return np.asarray(local[(local >= 0).all(axis=(1, 2))])
