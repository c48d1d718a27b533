"""Singular edges whose elements are too large for the indicators to be trusted.

Beside a wall that is thinner than its elements the plastic solution proves nothing. The structural
stress does, as it comes from equilibrium, and a section bears a third more than at first yield.
A neck between two sharp flanks slips in one plane, which the elements widen into both flanks.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.edge_runs import along_edges
from bogiefem.meshes.size_field import SizePoints
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.singular.edges import SingularEdges

# These are judgements. A twisted neck with 10 elements round it bore 3 times its true load.
_SHAPE_FACTOR = 1.3
_OVER_THE_WALL, _OVER_THE_RADIUS = 1.2, 0.15  # the size that the elements need
_SLACK = 1.4  # on that
_NECK_EXCESS, _MOST_NECK_EXCESS = 1.5, 0.7  # the first times an element's size over the radius
_FLANKS = -0.06  # the product of their normals' components along a neck's axis, at the most
_MOST_POINTS = 30  # on an edge of the first mesh


@dataclass(frozen=True, eq=False)
class EdgeDemands:
    """At points along the singular edges."""

    points: Floats
    sizes: Floats  # that the elements need [mm]
    loads: Floats  # that the place bears even if they are larger
    radii: Floats  # of a neck [mm], or infinity

    @classmethod
    def of(cls, level: ModelLevel, case: int) -> Self:
        found: list[tuple[Floats, ...]] = [(np.zeros((0, 3)), *np.zeros((3, 0)))]
        for body in (each for each in level.bodies if len(each.estimator.singular)):
            singular, peaks = body.estimator.singular, body.peaks[case]
            structural, nodal = peaks.structural.values, singular.highest(peaks.stress.von_mises)
            stresses = np.maximum(np.where(np.isnan(structural), nodal, structural), 1e-12)
            loads = _SHAPE_FACTOR * body.body.material.yield_strength / stresses
            radii = _neck_radii(singular)
            sizes = np.minimum(_OVER_THE_WALL * singular.thicknesses, _OVER_THE_RADIUS * radii)
            counts = np.minimum(np.ceil(singular.edges.lengths / sizes), _MOST_POINTS).astype(int)
            shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
            nodes = body.mesh.nodes[singular.edges.nodes].repeat(counts, axis=0)
            found.append(
                (along_edges(nodes, shares), *(x.repeat(counts) for x in (sizes, loads, radii)))
            )
        return cls(*map(np.concatenate, zip(*found, strict=True)))

    def neck_excesses(self, mesh: Mesh, load: float) -> Floats:
        """The share of its strength that each element may owe to a neck that is loaded so far."""
        if not (own := (self.loads < load) & np.isfinite(self.radii)).any():
            return np.zeros(len(mesh.tets))
        distances, nearest = KDTree(self.points[own]).query(mesh.element_tree.data)
        radii = self.radii[own][nearest]
        excesses = np.minimum(_NECK_EXCESS * mesh.element_sizes / radii, _MOST_NECK_EXCESS)
        return np.asarray(excesses * (distances < np.minimum(radii, 2 * mesh.element_sizes)))

    def unmet(self, mesh: Mesh, load: float) -> tuple[float, SizePoints]:
        """As much of that load as the coarse places bear, and the sizes that would prove more."""
        nodes: Indices = mesh.node_tree.query(self.points)[1]
        is_unmet = (self.loads < load) & (mesh.node_sizes[nodes] > _SLACK * self.sizes)
        wanted = SizePoints(self.points[is_unmet], self.sizes[is_unmet], nodes[is_unmet])
        return float(self.loads[is_unmet].min(initial=load)), wanted


def _neck_radii(singular: SingularEdges) -> Floats:
    """Of the closed notches whose flanks lean apart, unlike a shoulder's or a slot's."""
    edges, radii = singular.edges, np.full(len(singular), np.inf)
    for chain in np.unique(singular.chains[singular.is_notch]):
        own = singular.is_notch & (singular.chains == chain)
        if np.unique(edges.nodes[own, :2], return_counts=True)[1].min() > 1:
            offsets = singular.middles[own] - singular.middles[own].mean(axis=0)
            axis = np.linalg.svd(offsets, full_matrices=False)[2][-1]
            leans = singular.mesh.skin.centre_normals[edges.sides[own]] @ axis
            if np.median(leans.prod(axis=1)) < _FLANKS:
                radii[own] = edges.lengths[own].sum() / (2 * np.pi)
    return radii
