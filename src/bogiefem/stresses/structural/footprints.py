"""The footprint of a stud, neck or rib: the face that it stands on, continued under its root.

No plane need follow that face, as in a narrow gap between two curved ones. The tolerances are
judgements. A footprint that they miss leaves its section unjudged.
"""

from dataclasses import dataclass, replace

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.loadcases.rigid import symmetric_motions
from bogiefem.meshes.queries.pieces import Cut
from bogiefem.meshes.surface import Surface
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.section_planes import NUDGE

# The least cosine between the base's normals and their mean, on average. The projection of a rib
# that wraps further would overrate it, but that of a stud is its section.
_MOST_WRAP_OF_RIB, _MOST_WRAP_OF_STUD = 0.7, 0.25
_MOST_LEAN = 0.5  # the least cosine between that mean and the flanks' axis
_SQUARE = 0.05  # the cosine below which a face lies along that axis, as a flank or a step does
_STUD = 0.3  # the least mean square of a stud's flanks' normals along its second principal axis


@dataclass(frozen=True, eq=False)
class Footprint:
    singular: SingularEdges
    edges: Indices  # of its root
    bases: Indices  # for each, the side that is the base. The other is the flank

    @property
    def root(self) -> Indices:
        """(edge, node)"""
        return self.singular.edges.nodes[self.edges]

    def cut(self) -> Cut | None:
        """Along the base, and seen along the flanks. None if the base wraps round, as a shaft."""
        mesh, normal = self.singular.mesh, self._normal()
        if normal is None:
            return None
        plane = Cut(mesh.nodes, mesh.nodes[self.root[0, 0]], normal)
        triangles = self.singular.edges.sides[self.edges, self.bases]
        if np.abs(plane.heights(mesh.skin.triangles[triangles])).max() < NUDGE * mesh.extent / 2:
            return plane

        is_near = self._is_near(normal)
        is_base = np.isin(mesh.skin.patches, mesh.skin.patches[triangles])
        is_base &= is_near[mesh.skin.triangles].any(axis=1)
        is_base[is_base] = mesh.skin.where(is_base).centre_normals @ normal > -_SQUARE
        is_base[triangles] = True
        near = np.flatnonzero(is_near)
        shifts = _heights_over(mesh.skin.where(is_base), plane, near) - plane.heights(near)
        flattened = np.full_like(mesh.nodes, np.nan)
        flattened[near] = mesh.nodes[near] + shifts[:, None] * normal
        return replace(plane, nodes=flattened, rim=self.root)

    def _normal(self) -> Floats | None:
        """The flanks' axis if they have one, or else the base's mean normal, with their images."""
        edges, rows = self.singular.edges[self.edges], np.arange(len(self.edges))
        bases, flanks = edges.normals[rows, self.bases], edges.normals[rows, 1 - self.bases]
        weights, free = edges.lengths / edges.lengths.sum(), self._symmetric_directions()
        mean = weights @ bases @ free.T @ free
        spread = (flanks.T * weights) @ flanks
        squares, axes = np.linalg.eigh(free @ spread @ free.T)
        along = axes[:, squares < _SQUARE**2].T @ free
        axis, length = mean @ along.T @ along, np.linalg.norm(mean)
        is_stud = np.linalg.eigvalsh(spread)[1] > _STUD
        if length < (_MOST_WRAP_OF_STUD if is_stud else _MOST_WRAP_OF_RIB):
            return None
        normal = axis if np.linalg.norm(axis) > _MOST_LEAN * length else mean
        normal = normal / np.linalg.norm(normal)
        return normal if (bases @ normal).min() > -_SQUARE else None

    def _symmetric_directions(self) -> Floats:
        """In rows: those that lie in all the planes of symmetry that the root reaches."""
        mirrors = self.singular.mesh.skin.where(self.singular.boundary.is_mirror)
        is_reached = np.isin(mirrors.triangles, self.root).any(axis=1)
        return symmetric_motions(mirrors.centre_normals[is_reached], range(3))

    def _is_near(self, normal: Floats) -> Mask:
        """For each node: within a box round the root that holds all the elements to be cut."""
        singular, axes = self.singular, np.linalg.svd(normal[None])[2]
        margin = np.max(singular.thicknesses[self.edges] + 2 * singular.edges.lengths[self.edges])
        nodes = singular.mesh.nodes @ axes.T
        root = nodes[self.root.ravel()]
        is_within = (nodes > root.min(axis=0) - margin) & (nodes < root.max(axis=0) + margin)
        return np.asarray(is_within.all(axis=1))


def _heights_over(base: Surface, plane: Cut, nodes: Indices) -> Floats:
    """The face of a step is not continued above or below the step, as it would split the stud."""
    cosines = base.centre_normals @ plane.normal
    is_step = cosines < min(_SQUARE, cosines.max())
    heights = base.where(~is_step).heights_of(base.nodes[nodes])
    if is_step.any():
        span, levels = plane.heights(base.triangles[is_step]), plane.heights(nodes)
        is_beside = (levels >= span.min()) & (levels <= span.max())
        heights[is_beside] = base.heights_of(base.nodes[nodes[is_beside]])
    return heights
