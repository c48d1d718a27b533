"""Points on a curved face by their triangles: quadrature rules, and projection onto the face."""

import functools
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import skfem
from scipy.sparse import csr_array
from scipy.spatial import KDTree
from skfem.quadrature import get_quadrature

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.element import tabulate
from bogiefem.meshes.queries.rays import crossings
from bogiefem.meshes.surface import Surface

_TRIANGLE = skfem.ElementTriP2()
_ORDER = 6
_BEYOND_RIM = 0.03  # of a triangle: two meshes follow the same curved rim a little differently
_ON_TRIANGLE = 1e-9
_NEAREST = (4, 24, 200)  # triangles that are tried in turn, as a large one hides behind small ones
_PAIRS_AT_A_TIME = 400_000


@dataclass(frozen=True, eq=False)
class SurfacePoints:
    face: Surface
    triangles: Indices  # places in the face's
    local: Floats  # (point, 2)

    def __getitem__(self, chosen: Mask | Indices | slice) -> "SurfacePoints":
        return SurfacePoints(self.face, self.triangles[chosen], self.local[chosen])

    @property
    def patches(self) -> Indices:
        return self.face.patches[self.triangles]

    @property
    def shape_values(self) -> Floats:
        """(point, 6): of its own triangle's shape functions."""
        return tabulate(_TRIANGLE, self.local)[0]

    @cached_property
    def shapes(self) -> csr_array:
        """The same as (point, node), for all the mesh's nodes."""
        return self._by_node(self.shape_values)

    @property
    def linear_shapes(self) -> csr_array:
        """The same for the linear ones of the corner nodes."""
        return self._by_node(np.c_[1 - self.local.sum(axis=1), self.local])

    @cached_property
    def positions(self) -> Floats:
        return np.asarray(self.shapes @ self.face.nodes)

    @cached_property
    def area_vectors(self) -> Floats:
        """Outwards, and as long as the Jacobian is."""
        nodes = self.face.nodes[self.face.triangles[self.triangles]]
        return np.cross(*(tabulate(_TRIANGLE, self.local)[1] @ nodes).swapaxes(0, 1))

    @property
    def normals(self) -> Floats:
        vectors = self.area_vectors
        return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))

    def _by_node(self, values: Floats) -> csr_array:
        count, width = values.shape
        nodes = self.face.triangles[self.triangles, :width].ravel()
        arrays = values.ravel(), nodes, width * np.arange(count + 1)
        return csr_array(arrays, shape=(count, len(self.face.nodes)))


def quadrature(face: Surface, divisions: Indices | int = 1) -> tuple[SurfacePoints, Floats]:
    """With their areas [mm²]. Each triangle's sides are first divided into so many parts."""
    divisions = np.broadcast_to(divisions, len(face.triangles))
    parts = []
    for count in np.unique(divisions).tolist():
        (local, weights), own = _divided_rule(count), np.flatnonzero(divisions == count)
        parts.append(
            (own.repeat(len(local)), np.tile(local, (len(own), 1)), np.tile(weights, len(own)))
        )
    triangles, local, weights = map(np.concatenate, zip(*parts, strict=True))
    points = SurfacePoints(face, triangles, local)
    return points, weights * np.linalg.norm(points.area_vectors, axis=1)


@functools.cache
def _divided_rule(count: int) -> tuple[Floats, Floats]:
    points, weights = get_quadrature(_TRIANGLE, _ORDER)
    cells = [(i, j) for i in range(count) for j in range(count - i)]
    pieces = [np.add(cell, points.T) for cell in cells]
    pieces += [np.add(cell, 1 - points.T) for cell in cells if sum(cell) < count - 1]
    return np.concatenate(pieces) / count, np.tile(weights, len(pieces)) / count**2


def project(
    points: Floats, normals: Floats, face: Surface, reach: Floats | float
) -> tuple[SurfacePoints, Floats]:
    """Along the normals onto a face that looks back at them, from up to `reach` either way [mm].

    With the gaps, which are negative for an overlap, and NaN for a point that misses the face.
    """
    nodes, centres = face.nodes[face.triangles], face.centres
    radii = 1.1 * np.linalg.norm(nodes - centres[:, None], axis=2).max(axis=1)
    triangles, local = np.zeros(len(points), dtype=np.intp), np.zeros((len(points), 2))
    gaps, misses, tree = np.zeros(len(points)), np.full(len(points), np.inf), KDTree(centres)
    reaches = np.broadcast_to(reach, len(points))
    lost = np.flatnonzero(tree.query(points)[0] <= reaches + radii.max())
    for count in _NEAREST:
        ranks = np.arange(min(count, len(centres))) + 1
        for some in np.array_split(lost, len(lost) * count // _PAIRS_AT_A_TIME + 1):
            near = tree.query(points[some], ranks)[1]
            aside = np.cross(centres[near] - points[some, None], normals[some, None])
            rows, columns = np.nonzero(np.linalg.norm(aside, axis=2) < radii[near])
            own, tried = some[rows], near[rows, columns]
            behind, _, at, off = crossings(nodes[tried] - points[own, None], -normals[own])
            off = np.where(np.abs(behind) <= reaches[own], np.maximum(off, _ON_TRIANGLE), np.inf)
            order = np.lexsort((np.abs(behind), off, own))
            best = order[np.unique(own[order], return_index=True)[1]]
            best = best[off[best] < misses[own[best]]]
            found = own[best]
            triangles[found], local[found] = tried[best], at[best]
            gaps[found], misses[found] = -behind[best], off[best]
        lost = lost[misses[lost] > (_ON_TRIANGLE if count == _NEAREST[0] else _BEYOND_RIM)]
    return SurfacePoints(face, triangles, local), np.where(misses <= _BEYOND_RIM, gaps, np.nan)
