"""Finds each case's peaks on one mesh, and tells singular stresses from finite ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.model import Body
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.exclusions import ExcludedZones
from bogiefem.stresses.hidden_bending import HiddenBending, LockedWalls
from bogiefem.stresses.nodal.recovery import NodalStress
from bogiefem.stresses.peaks import Peaks
from bogiefem.stresses.singular.detection import find_kinks, find_singular_edges
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.singular.zones import EdgeZones
from bogiefem.stresses.structural.edge_stresses import CaseFields, EdgeStresses, edge_stresses
from bogiefem.stresses.toes.welded_edges import WeldedEdges


class ErrorEstimator:
    """Holds what all the cases on one mesh share: its singular edges and excluded zones."""

    def __init__(
        self, body: Body, criteria: StressCriteria, growing: Sequence[Floats], welded: WeldedEdges
    ) -> None:
        self.mesh, self._body, self.welded = body.mesh, body, welded
        found = welded.marked(find_singular_edges(body, growing))
        self.excluded = ExcludedZones(criteria.exclude, found)
        self.singular: SingularEdges = found[~self.excluded.nodes[found.edges.nodes[:, 2]]]
        self.kinks = find_kinks(self.mesh, found.boundary)
        self.zones = EdgeZones(self.singular)

    def peaks(
        self, stresses: Sequence[NodalStress], displacements: Sequence[Floats]
    ) -> list[Peaks]:
        """Without `displacements`, as for amplitudes, there is no structural stress."""
        if not displacements:
            return [self._peaks(stress) for stress in stresses]
        cases = zip(stresses, self._body.cases, strict=False)
        found = [self._peaks(stress, case.is_pressed) for stress, case in cases]
        fields = [
            CaseFields(moved, each.stress, each.judged, each.errors, float(each.regular.max()))
            for moved, each in zip(displacements, found, strict=True)
        ]
        structural = edge_stresses(self.singular, self._body.material, fields, self.welded)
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

    def _peaks(self, stress: NodalStress, is_pressed: Mask | None = None) -> Peaks:
        rises_to_edge = self.zones.rises_to_edge(stress)
        if is_pressed is not None:
            rises_to_edge &= ~self.zones.beside_open_rims(is_pressed)
        return Peaks(
            stress,
            self.excluded.judged(stress.von_mises),
            np.where(self.excluded.nodes, 0, stress.errors),
            rises_to_edge & self.zones.in_zone,
            rises_to_edge & self.zones.in_reach,
            EdgeStresses.unknown(len(self.singular)),
            HiddenBending(*np.zeros((2, 1))),
        )
