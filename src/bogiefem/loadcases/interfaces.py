"""How a contact pressure acts on a face and on the one opposite, whose meshes need not match.

It is a mortar method. The pressure is linear between the corner nodes of one face, and both take
it at the same integration points, so that action and reaction are exactly equal.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array, diags_array

from bogiefem.core.arrays import Floats, Indices, Mask, unknowns_of
from bogiefem.meshes.queries.surface_points import SurfacePoints
from bogiefem.meshes.surface import Surface
from bogiefem.meshes.topology import regions

_LEAST_COVER = 0.1  # of a corner's triangles: with less, its row nearly repeats its neighbours'


@dataclass(frozen=True, eq=False)
class Interface:
    """A row holds the nodal forces of 1 N of contact force, spread round one corner node."""

    face: Surface
    corners: Indices
    areas: Floats  # that each corner stands for [mm²]
    spread: csr_array  # (corner, point): takes the mean round each corner
    averaging: csr_array  # (corner, corner): the same of a linear field
    patterns: csr_array  # (corner, unknown). They also give how far each gap opens
    to_nodes: csr_array  # (node, corner): from the pressures to a field on both faces
    relative: csr_array  # (corner, node): how the opposite face moves against this one
    normals: Floats  # at the corners

    @classmethod
    def of(
        cls,
        points: SurfacePoints,
        areas: Floats,
        normals: Floats,
        opposite: SurfacePoints | None = None,
    ) -> Self:
        """Without an `opposite` the face meets the ground."""
        face, shares = points.face, points.linear_shapes
        whole = np.bincount(face.triangles[:, :3].ravel(), face.triangle_areas.repeat(3) / 3)
        covered = (shares.T @ areas)[: len(whole)]
        corners = np.flatnonzero(covered > _LEAST_COVER * whole)
        shares = shares[:, corners]
        spread = csr_array(diags_array(1 / covered[corners]) @ shares.T @ diags_array(areas))
        averaging, relative = csr_array(spread @ shares), -points.shapes
        to_nodes = _to_middles(face)[:, corners]
        if opposite is not None:
            relative += opposite.shapes
            weights = csr_array(abs(opposite.linear_shapes).T @ diags_array(np.abs(areas)))
            means = diags_array(1 / np.maximum(weights.sum(axis=1), 1e-300)) @ weights @ shares
            to_nodes += _to_middles(opposite.face) @ means
        patterns, means = csr_array(spread @ along(relative, normals)), spread @ normals
        return cls(
            face,
            corners,
            covered[corners],
            spread,
            averaging,
            patterns,
            to_nodes,
            csr_array(spread @ relative),
            means / np.linalg.norm(means, axis=1, keepdims=True),
        )

    def slides(self, displacement: Floats) -> Floats:
        """(corner, 3): of the opposite face along this one [mm]."""
        moved = self.relative @ displacement
        return np.asarray(moved - np.sum(moved * self.normals, axis=1)[:, None] * self.normals)

    def pressures(self, forces: Floats) -> Floats:
        """Round each corner [MPa], from their contact forces. The mean evens out the facets."""
        return np.asarray(self.averaging @ (forces / self.areas))

    def nodal_pressure(self, forces: Floats) -> Floats:
        """The same at all the nodes."""
        return np.asarray(self.to_nodes @ self.pressures(forces))

    def open_share(self, forces: Floats) -> float:
        return float(self.areas[forces == 0].sum() / self.areas.sum())

    def zones(self, is_closed: Mask) -> Indices:
        """The same number for corners that are closed and connected."""
        pairs = np.transpose(self.averaging.nonzero())
        return regions(len(is_closed), pairs[is_closed[pairs].all(axis=1)])


def along(shapes: csr_array, directions: Floats) -> csr_array:
    """(point, unknown): each point's motion in its direction, from (point, node) shapes."""
    values = shapes.data[:, None] * directions.repeat(np.diff(shapes.indptr), axis=0)
    arrays = values.ravel(), unknowns_of(shapes.indices), 3 * shapes.indptr
    return csr_array(arrays, shape=(shapes.shape[0], 3 * shapes.shape[1]))


def _to_middles(face: Surface) -> csr_array:
    """(node, node): keeps a field at the corners, and gives each mid-side node their mean."""
    corners = face.triangles[:, :3]
    rows = np.r_[corners.ravel(), np.tile(face.triangles[:, 3:].ravel(), 2)]
    columns = np.r_[np.tile(corners.ravel(), 2), np.roll(corners, -1, axis=1).ravel()]
    rows, columns = np.unique(np.c_[rows, columns], axis=0).T
    values = np.where(rows == columns, 1, 0.5)
    return csr_array((values, (rows, columns)), shape=(len(face.nodes),) * 2)
