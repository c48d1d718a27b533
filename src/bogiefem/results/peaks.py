"""Finds each case's peak on one mesh, and tells the singular stresses from the real ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats, Mask
from bogiefem.loadcases.model import Model
from bogiefem.results import structural
from bogiefem.results.criteria import Criteria
from bogiefem.results.exclusions import ExcludedZones
from bogiefem.results.singular import SingularEdges, find_singular_edges
from bogiefem.results.stress import NodalStress
from bogiefem.results.summits import climb

_MOST_WALLS = 150  # a case: the edges with the highest stress


@dataclass(frozen=True, eq=False)
class Peaks:
    """One case on one mesh. Stresses are von Mises stresses [MPa]."""

    stress: NodalStress
    judged: Floats  # (node,): zero in the excluded zones
    errors: Floats  # (node,)
    is_singular: Mask  # in an edge's zone, with the stress rising all the way to the edge
    on_flank: Mask  # the same, but up to a wall's thickness away
    structural: Floats  # (singular edge,): NaN where it is too low to have been worked out

    @property
    def node(self) -> int:
        """Of the highest stress, singular or not."""
        return int(self.judged.argmax())

    @property
    def regular(self) -> Floats:
        return np.where(self.is_singular, 0, self.judged)

    @property
    def regular_errors(self) -> Floats:
        return np.where(self.is_singular, 0, self.errors)

    @property
    def highest_structural(self) -> float:
        return float(np.fmax.reduce(self.structural, initial=0))

    @property
    def value(self) -> float:
        """The stress that is held against the allowable."""
        return max(float(self.regular.max()), self.highest_structural)

    @property
    def regular_ceiling(self) -> float:
        """Not only the peak plus its error: a poorly resolved place may be the true peak."""
        return float((self.regular + self.regular_errors).max())

    @property
    def ceiling(self) -> float:
        return max(self.regular_ceiling, self.highest_structural * (1 + structural.ERROR))

    @property
    def floor(self) -> float:
        return max(float((self.regular - self.regular_errors).max()), self.highest_structural)


class Terrain:
    """What all the cases on one mesh share: its singular edges and its excluded zones."""

    def __init__(self, model: Model, criteria: Criteria, growing: Sequence[Floats]) -> None:
        self.mesh = model.mesh
        found = find_singular_edges(model, growing)
        self.excluded = ExcludedZones(criteria.exclude, found)
        self.singular: SingularEdges = found[~self.excluded.nodes[found.edges.nodes[:, 2]]]
        self.in_zone, self.in_reach = np.zeros((2, len(self.mesh.nodes)), dtype=bool)
        self.sufficient_sizes = np.zeros(len(self.mesh.nodes))
        if len(self.singular):
            distances, edges = self.singular.nearest(self.mesh.nodes)
            self.in_zone = self.singular.touched | (distances <= self.singular.zone_radii[edges])
            self.in_reach = self.in_zone | (distances <= self.singular.thicknesses[edges])
            self.sufficient_sizes = self.singular.sufficient_sizes[edges]

    def peaks(self, stresses: Sequence[NodalStress]) -> list[Peaks]:
        return [
            self._peaks(stress, at_edges)
            for stress, at_edges in zip(stresses, self._structural(stresses), strict=True)
        ]

    def _peaks(self, stress: NodalStress, at_edges: Floats) -> Peaks:
        rises_to_edge = np.zeros_like(self.in_zone)
        if len(self.singular) and stress.von_mises.any():
            touched = self.singular.touched
            rises_to_edge = touched[climb(self.mesh.tets, stress.von_mises, touched)]
        return Peaks(
            stress,
            self.excluded.judged(stress.von_mises),
            np.where(self.excluded.nodes, 0, stress.errors),
            rises_to_edge & self.in_zone,
            rises_to_edge & self.in_reach,
            at_edges,
        )

    def _structural(self, stresses: Sequence[NodalStress]) -> Floats:
        """(case, edge). Each chain of edges gets a value, and so do the highest stressed edges."""
        values = np.full((len(stresses), len(self.singular)), np.nan)
        if not len(self.singular):
            return values
        chosen = np.zeros(len(self.singular), dtype=bool)
        for stress in stresses:
            order = np.argsort(
                -(stress.von_mises + stress.errors)[self.singular.edges.nodes].max(1)
            )
            chosen[order[:_MOST_WALLS]] = True
            chosen[order[np.unique(self.singular.chains[order], return_index=True)[1]]] = True
        walls = structural.Walls(self.singular[chosen])
        values[:, chosen] = [walls.stresses(stress.tensors) for stress in stresses]
        return values
