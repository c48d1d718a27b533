"""A mesh's curved surface as flat triangles and lines."""

import itertools

import numpy as np
import skfem

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.element import SIDES, tabulate

_COARSE = 5000  # triangles: with fewer, the eye would see the corners of four facets to each
_CREASE = np.cos(np.radians(35))


def outer_triangles(tets: Indices) -> Indices:
    """The 6-node sides that belong to one element only, anticlockwise from outside."""
    sides = tets[:, SIDES].reshape(-1, 6).astype(np.intp)
    middles = sides[:, 3:]  # any two of them tell a side from all others
    keys = middles.min(axis=1) * (sides.max() + 1) + middles.max(axis=1)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return np.asarray(sides[first[counts == 1]])


def slanted_views(points: Floats) -> list[Floats]:
    """Eight views across the part's length, from above first."""
    x_extent, y_extent, _ = np.ptp(points, axis=0)
    slant = np.array([1, 0.6, 0.6] if y_extent > x_extent else [0.55, 1, 0.5])
    slant /= np.linalg.norm(slant)
    return [slant * (x, y, z) for z, y, x in itertools.product((1, -1), (-1, 1), (1, -1))]


class Facets:
    """Each curved triangle has points of its own, so that edges stay sharp when they are lit."""

    def __init__(self, nodes: Floats, triangles: Indices) -> None:
        self._triangles = triangles
        n = 4 if len(triangles) < _COARSE else 2
        lattice = [(i, j) for j in range(n + 1) for i in range(n + 1 - j)]
        self._shapes, slopes = tabulate(skfem.ElementTriP2(), np.array(lattice) / n)
        self.points = self.spread(nodes)
        normals = np.cross(slopes[:, 0] @ nodes[triangles], slopes[:, 1] @ nodes[triangles])
        normals /= np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-300)
        self.normals: Floats = normals.reshape(-1, 3)

        def numbered(rows: list[list[tuple[int, int]]]) -> Indices:
            local = np.array([[lattice.index(point) for point in row] for row in rows])
            starts = len(lattice) * np.arange(len(triangles))
            return np.asarray(starts[:, None, None] + local).reshape(-1, local.shape[1])

        self.cells = numbered(
            [[(i, j), (i + 1, j), (i, j + 1)] for i, j in lattice if i + j < n]
            + [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in lattice if i + j < n - 1]
        )
        steps = range(n + 1)
        self._rims = numbered(
            [[(k, 0) for k in steps], [(n - k, k) for k in steps], [(0, n - k) for k in steps]]
        )

    def spread(self, nodal: Floats) -> Floats:
        """A vector at the nodes, at the facets' points."""
        return (self._shapes @ nodal[self._triangles]).reshape(-1, nodal.shape[1])

    def spread_values(self, nodal: Floats) -> Floats:
        """Kept within each triangle's nodal values, so that no colour tops the reported peak."""
        values = nodal[self._triangles]
        low, high = values.min(axis=1, keepdims=True), values.max(axis=1, keepdims=True)
        return np.asarray(np.clip(values @ self._shapes.T, low, high)).ravel()

    @property
    def edge_middles(self) -> Indices:
        """The middle node of each element edge, in the order of `edges`."""
        return np.unique(self._triangles[:, 3:])

    def edges(self) -> tuple[Indices, Indices]:
        """The points along each element edge, and along the creases. Only for a closed surface."""
        # Every mid-edge node belongs to just two triangles.
        pairs = self._rims[np.argsort(self._triangles[:, 3:], axis=None)]
        first, second = pairs[0::2], pairs[1::2]
        middle = first.shape[1] // 2
        cosine = np.sum(self.normals[first[:, middle]] * self.normals[second[:, middle]], axis=1)
        return first, first[cosine < _CREASE]
