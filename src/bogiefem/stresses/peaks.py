"""Finds each case's peak on one mesh, and tells the singular stresses from the real ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.model import Body
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.exclusions import ExcludedZones
from bogiefem.stresses.hidden_bending import HiddenBending, LockedWalls
from bogiefem.stresses.recovery import NodalStress
from bogiefem.stresses.singular.detection import find_kinks, find_singular_edges
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.singular.zones import EdgeZones
from bogiefem.stresses.structural.edge_stresses import EdgeStresses, Field, edge_stresses


@dataclass(frozen=True, eq=False)
class Peaks:
    """One case on one mesh. Stresses are von Mises stresses [MPa]."""

    stress: NodalStress
    judged: Floats  # (node,): zero in the excluded zones
    errors: Floats  # (node,)
    is_singular: Mask  # in an edge's zone, with the stress rising all the way to the edge
    on_flank: Mask  # the same, but up to a wall's thickness away
    structural: EdgeStresses
    hidden: HiddenBending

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
        return _highest(self.structural.values)

    @property
    def value(self) -> float:
        """The stress that is held against the allowable."""
        return max(float(self.regular.max()), self.highest_structural)

    @property
    def is_structural(self) -> bool:
        """Whether that is a structural stress."""
        return bool(self.highest_structural > self.regular.max())

    @property
    def regular_ceiling(self) -> float:
        """Not only the peak plus its error: a poorly resolved place may be the true peak."""
        return float((self.regular + self.regular_errors).max())

    @property
    def ceiling(self) -> float:
        hidden = self.hidden.stresses.max()
        return _highest(np.r_[self.regular_ceiling, self.structural.ceilings, hidden])

    @property
    def floor(self) -> float:
        return _highest(np.r_[self.regular - self.regular_errors, self.structural.floors])


def _highest(values: Floats) -> float:
    return float(np.fmax.reduce(values, initial=0))


class ErrorEstimator:
    """What all the cases on one mesh share: its singular edges and its excluded zones."""

    def __init__(self, body: Body, criteria: StressCriteria, growing: Sequence[Floats]) -> None:
        self.mesh, self._body = body.mesh, body
        found = find_singular_edges(body, growing)
        self.excluded = ExcludedZones(criteria.exclude, found)
        self.singular: SingularEdges = found[~self.excluded.nodes[found.edges.nodes[:, 2]]]
        self.kinks = find_kinks(self.mesh, found.boundary)
        self.zones = EdgeZones(self.singular)

    def peaks(
        self, stresses: Sequence[NodalStress], displacements: Sequence[Floats]
    ) -> list[Peaks]:
        """Without `displacements` the fields are no cases, and have no structural stress."""
        found = [self._peaks(stress) for stress in stresses]
        if not displacements:
            return found
        fields = [
            Field(moved, each.stress, each.judged, each.errors, float(each.regular.max()))
            for moved, each in zip(displacements, found, strict=True)
        ]
        structural = edge_stresses(self.singular, self._body.material, fields)
        walls = LockedWalls(self._body, self.singular)
        bending = map(walls.bending, (case.forces for case in self._body.cases), displacements)
        hidden = (replace(each, stresses=self.excluded.judged(each.stresses)) for each in bending)
        return [
            replace(each, structural=at_edges, hidden=in_walls)
            for each, at_edges, in_walls in zip(found, structural, hidden, strict=True)
        ]

    def at_edges(self, peaks: Peaks) -> tuple[Floats, Floats]:
        """The highest stress that each singular edge raises, and the same with its error."""
        stress = self.zones.highest(peaks.judged, peaks.is_singular)
        return stress, self.zones.highest(peaks.judged + peaks.errors, peaks.is_singular)

    def _peaks(self, stress: NodalStress) -> Peaks:
        rises_to_edge = self.zones.rises_to_edge(stress)
        return Peaks(
            stress,
            self.excluded.judged(stress.von_mises),
            np.where(self.excluded.nodes, 0, stress.errors),
            rises_to_edge & self.zones.in_zone,
            rises_to_edge & self.zones.in_reach,
            EdgeStresses.unknown(len(self.singular)),
            HiddenBending(*np.zeros((2, 1))),
        )
