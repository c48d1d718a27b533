"""One body on one mesh: its solution, and its errors from comparison with the coarser levels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.loadcases.model import Body
from bogiefem.solver.statics import Solution
from bogiefem.stresses.bands import GCI_SAFETY_FACTOR, Band
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.error_estimator import ErrorEstimator
from bogiefem.stresses.face_tractions import highest_on_faces
from bogiefem.stresses.narrow_contacts import NarrowContacts
from bogiefem.stresses.nodal.recovery import LEAST_ERROR, NodalStress
from bogiefem.stresses.peaks import Peaks
from bogiefem.stresses.probes.placed import Probes
from bogiefem.stresses.singular.detection import may_be_singular
from bogiefem.stresses.toes.welded_edges import WeldedEdges

# A deflection's error, over the Zienkiewicz–Zhu error in energy, which runs low at a clamp. How low
# is a judgement. Too low a value risks a wrong pass.
DEFLECTION_OVER_ENERGY = 3

# Judgements on when refinement has stalled. Looser ones would call a finite peak singular.
_STALL_SIZE_RATIO = 5  # an error is stalled if elements this many times smaller
_STALL_ERROR_RATIO = 2  # have not made it this many times smaller
_SINGULAR_GROWTH = 1.03  # a stalled peak is singular if it also grew by this factor
_STEADY_ERROR = 0.8  # of the last error, above which it is steady: a refinement aims at 0.7 or less


@dataclass(frozen=True, eq=False)
class LevelRecord:
    """What is kept of a mesh for the finer ones after it. Arrays are (case, ...)."""

    nodes: KDTree
    sizes: Floats
    von_mises: Floats
    errors: Floats
    regular: Floats  # the peak, apart from the singular edges
    regular_ceilings: Floats
    structural: Floats
    growing: list[Floats]


class MeshLevel:
    def __init__(
        self,
        body: Body,
        solution: Solution,
        stresses: Sequence[NodalStress],
        criteria: StressCriteria,
        earlier: Sequence[LevelRecord],
        growing: Sequence[Floats],
        *,
        probes: Probes | None = None,
        narrow: Sequence[NarrowContacts | None] = (),
        welded: WeldedEdges | None = None,
        is_static: bool = True,
    ) -> None:
        """`growing` are the points that the earlier meshes showed to be singular.

        Unless it `is_static`, the `stresses` are other fields, and not those of the cases.
        """
        self.body, self.mesh, self.solution, self.criteria = body, body.mesh, solution, criteria
        self.probes, self.growing = probes or Probes((), body.mesh), list(growing)
        self.earlier = _of_other_meshes(earlier, body.mesh.nodes)
        self.is_static, self._bands = is_static, dict[int, Band]()
        self.narrow = list(narrow) or [None] * len(stresses)
        displacements = [case.mechanical for case in solution.cases] if is_static else []
        while True:
            self.estimator = ErrorEstimator(body, criteria, self.growing, welded or WeldedEdges())
            self.peaks: list[Peaks] = self.estimator.peaks(stresses, displacements)
            found = [
                node
                for case in range(len(stresses))
                if (node := self._growing_peak(case)) is not None
            ]
            if not found or any((self.mesh.nodes[found[0]] == p).all() for p in self.growing):
                break
            self.growing.append(self.mesh.nodes[found[0]])
        self._on_faces = [
            highest_on_faces(body, solution.cases[case].balance, self.estimator.excluded.nodes)
            if is_static and stress.von_mises.any()
            else (0.0, "")
            for case, stress in enumerate(stresses)
        ]

    def stress_band(self, case: int) -> Band:
        if case not in self._bands:
            self._bands[case] = self._band(case)
        return self._bands[case]

    def _band(self, case: int) -> Band:
        band, (statics, _) = self._mesh_band(case), self._on_faces[case]
        least = Band(statics, statics, statics).widened(LEAST_ERROR)
        if self.underrated_face(case):
            return replace(least, ceiling=max(least.ceiling, band.ceiling))
        return replace(band, floor=max(band.floor, least.floor))

    def underrated_face(self, case: int) -> str:
        """The face on which statics gives more than the mesh shows anywhere, if any."""
        statics, face = self._on_faces[case]
        return face if statics > (1 + LEAST_ERROR) * self._mesh_band(case).value else ""

    def peak_error(self, case: int) -> float:
        """Of the highest stress that is not singular."""
        peaks = self.peaks[case]
        ceiling = max(peaks.regular_ceiling, self.in_narrow_contacts(case).max())
        band = Band(float(peaks.regular.max()), 0, ceiling)
        change = 0 if peaks.is_structural else self.stress_change(case)
        return max(band.error, change, LEAST_ERROR)

    def in_narrow_contacts(self, case: int) -> Floats:
        """At each node, the most stress that a contact narrower than its elements may have."""
        narrow = self.narrow[case]
        return self.estimator.excluded.judged(narrow.stresses) if narrow else np.zeros(1)

    def stress_change(self, case: int) -> float:
        """The peak's relative error by Richardson extrapolation from the last two meshes.

        It is at first order: the highest of many nodes does not converge at the theory's second.
        """
        peaks = self.peaks[case]
        if not self.earlier or not peaks.value:
            return 0.0
        last = self.earlier[-1]
        node, before = peaks.regular.argmax(), max(last.regular[case], last.structural[case])
        if peaks.is_structural:
            singular, edge = self.estimator.singular, np.nanargmax(peaks.structural.values)
            if singular.is_read_toe[edge]:
                return 0.0  # each toe's own change is in its band
            node = singular.edges.nodes[edge, 2]
            before = last.structural[case] or peaks.value
        last_size = last.sizes[last.nodes.query(self.mesh.nodes[node])[1]]
        size_ratio = last_size / self.mesh.node_sizes[node]
        return float(GCI_SAFETY_FACTOR * abs(before / peaks.value - 1) / max(1, size_ratio - 1))

    def is_stalled(self, case: int, nodes: Indices) -> Mask:
        """Whether finer elements have done nothing for the error at these nodes."""
        errors, stalled = self.peaks[case].stress.local_errors[nodes], np.zeros(len(nodes), bool)
        for record, nearest, is_coarser in self._on_coarser_meshes(nodes):
            expected = record.errors[case, nearest] / _STALL_ERROR_RATIO
            stalled = np.where(is_coarser, errors > expected, stalled)
        # A narrow contact stays unresolved for several meshes, and then converges.
        for joint in self.body.joints:
            if not joint.is_bond:
                stalled &= (
                    ~np.isin(nodes, joint.face.node_indices) | self.peaks[case].on_flank[nodes]
                )
        return stalled & (self.may_be_singular | self.estimator.zones.in_zone)[nodes]

    def has_steady_scatter(self, case: int, change: float) -> bool:
        """Whether the last refinement moved the peak by under `change`, but left its error."""
        if len(self.earlier) < 2:
            return False
        last, peaks = self.earlier[-1], self.peaks[case]
        peak, before = peaks.regular.max(), last.regular[case]
        error, last_error = peaks.regular_ceiling - peak, last.regular_ceilings[case] - before
        return bool(error > _STEADY_ERROR * last_error and abs(peak - before) < change * peak)

    def record(self) -> LevelRecord:
        return LevelRecord(
            self.mesh.node_tree,
            self.mesh.node_sizes,
            np.array([peaks.stress.von_mises for peaks in self.peaks]),
            np.array([peaks.stress.local_errors for peaks in self.peaks]),
            np.array([peaks.regular.max() for peaks in self.peaks]),
            np.array([peaks.regular_ceiling for peaks in self.peaks]),
            np.array([peaks.highest_structural for peaks in self.peaks]),
            self.growing,
        )

    def _mesh_band(self, case: int) -> Band:
        peaks = self.peaks[case]
        ceiling = max(peaks.ceiling, float(self.in_narrow_contacts(case).max()))
        band = Band(peaks.value, peaks.floor, ceiling)
        return band.widened(max(self.stress_change(case), LEAST_ERROR))

    def _growing_peak(self, case: int) -> int | None:
        """The node of a peak that the geometry did not show to be singular, but the meshes do."""
        regular = self.peaks[case].regular
        node = np.array([regular.argmax()])
        may_grow = self.may_be_singular[node[0]] and not self.peaks[case].on_flank[node[0]]
        if not (may_grow and self.is_stalled(case, node)[0]):
            return None
        record, nearest, _ = [m for m in self._on_coarser_meshes(node) if m[2][0]][-1]
        around = record.nodes.query_ball_point(self.mesh.nodes[node[0]], record.sizes[nearest[0]])
        before = record.von_mises[case, [*around, nearest[0]]].max()
        return int(node[0]) if regular.max() > _SINGULAR_GROWTH * before else None

    def _on_coarser_meshes(self, nodes: Indices) -> list[tuple[LevelRecord, Indices, Mask]]:
        """Each earlier mesh, its nearest nodes, and where it is coarse enough to show a stall."""
        found = []
        for record in self.earlier:
            nearest = record.nodes.query(self.mesh.nodes[nodes])[1]
            is_coarser = record.sizes[nearest] >= _STALL_SIZE_RATIO * self.mesh.node_sizes[nodes]
            found.append((record, nearest, is_coarser))
        return found

    @cached_property
    def may_be_singular(self) -> Mask:
        return may_be_singular(self.mesh, self.estimator.singular.boundary)


def _of_other_meshes(records: Sequence[LevelRecord], nodes: Floats) -> list[LevelRecord]:
    """A body keeps its mesh while others are refined, which must not seem to confirm its peak."""
    later = [*(record.nodes.data for record in records[1:]), nodes]
    return [r for r, n in zip(records, later, strict=False) if not np.array_equal(r.nodes.data, n)]
