"""The toes among a body's singular edges, where the hot-spot stress is the structural stress."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.mesh import Submesh
from bogiefem.stresses.nodal.tensors import von_mises
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.toes.toe_level import FlankBands, ToeLevel


def static_bands(toes: ToeLevel, case: int) -> FlankBands:
    """Of the von Mises stress [MPa]."""

    def measure(stresses: Floats) -> Floats:
        across, along, shear, normal = stresses[case].T
        return von_mises(np.c_[across, along, normal, shear, 0 * shear, 0 * shear])

    return toes.bands(measure, [case])


@dataclass(frozen=True, eq=False)
class WeldedEdges:
    """Pairs of an edge and a flank on it."""

    middles: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # the edges' nodes
    flanks: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    walls: Floats = field(default_factory=lambda: np.zeros(0))  # [mm], or NaN if it is unreadable
    cases: tuple[FlankBands, ...] = ()

    @classmethod
    def of(cls, toes: ToeLevel, cases: tuple[FlankBands, ...], body: Submesh) -> Self:
        is_own = body.has(toes.edge_nodes[:, 2])
        middles, flanks = toes.edge_nodes[is_own, 2] - body.first_node, toes.flanks[is_own]
        gauges = toes.toes.gauges
        walls = np.minimum(gauges.scales, gauges.thicknesses)
        walls = np.where(gauges.is_read, walls, np.minimum(walls, body.mesh.mean_wall))
        return cls(middles, flanks, np.where(gauges.is_unreadable, np.nan, walls)[flanks], cases)

    def among(self, singular: SingularEdges) -> Mask:
        return np.isin(singular.edges.nodes[:, 2], self.middles)

    def marked(self, singular: SingularEdges) -> SingularEdges:
        """With the walls of the toes that are read."""
        walls = np.full(len(singular.mesh.nodes), np.inf)
        np.fmin.at(walls, self.middles, self.walls)
        walls[self.middles[np.isnan(self.walls)]] = np.inf
        walls = walls[singular.edges.nodes[:, 2]]
        return replace(singular, toe_walls=np.where(np.isinf(walls), np.nan, walls))

    def band(self, singular: SingularEdges, case: int) -> list[Floats]:
        """The value, the floor and the ceiling of each of the edges that are read."""
        bands, middles = self.cases[case], singular.edges.nodes[singular.is_read_toe, 2]
        found = []
        for of_flanks in (bands.values, bands.floors, bands.ceilings):
            at_nodes = np.zeros(len(singular.mesh.nodes))
            np.maximum.at(at_nodes, self.middles, of_flanks[self.flanks])
            found.append(at_nodes[middles])
        return found
