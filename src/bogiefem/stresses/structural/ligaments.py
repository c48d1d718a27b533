"""Stress linearisation on the ligaments at singular edges: membrane plus bending stress.

A mesh cannot show the stress next to such an edge, and a line through it comes out up to a third
too low. So the force on the line's first part is taken from an arc round the edge instead. The
arcs to either side must agree, which measures the error.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.queries.locate import locate
from bogiefem.meshes.queries.profiles import profiles
from bogiefem.stresses.nodal.linearisation import gauss
from bogiefem.stresses.nodal.recovery import NodalStress
from bogiefem.stresses.nodal.tensors import as_matrices, von_mises
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.arcs import Arcs

# The nodes' errors mostly cancel along a line. With this share of their sum, no notched strip in
# plane strain lay below statics by more than its error, on elements of 0.05 to 0.8 ligaments.
_ERROR_OVER_LOCAL = 0.06
# The rest are judgements. Lines are averaged as one ligament if they are near and alike.
_AVERAGING_RADIUS = 0.5  # thicknesses between their starts
_ALIKE = 0.25  # of their length, by which they may differ as vectors
# A line is not judged, and leaves its edge to the sections, unless it keeps to these.
_LEAST_CLEARANCE = 0.2  # thicknesses from its middle to any singular edge
_MOST_OUTSIDE = 0.1  # of its sample points lie outside the part
_TIP, _MIDDLE = gauss(5), gauss(16)
_TIPS = slice(2 * len(_TIP[0]))


class Ligaments:
    """The lines from some edges. Each has axes of its own: along it, across it, along the edge."""

    def __init__(self, singular: SingularEdges, chosen: Indices) -> None:
        mesh, boundary = singular.mesh, singular.boundary
        reach = _AVERAGING_RADIUS * singular.thicknesses
        beside = KDTree(singular.middles).query_ball_point(singular.middles[chosen], reach[chosen])
        wanted = np.unique(np.concatenate(beside))
        wanted = wanted[~singular.is_read_toe[wanted]]
        rows = [
            (edge, line.end, line.triangle, Arcs.of(singular, edge, profile, line))
            for edge, profile in zip(
                wanted, profiles(mesh.skin, singular.edges[wanted]), strict=True
            )
            for line in singular.walls.ligaments[edge]
        ]
        self.edges: Indices = np.array([row[0] for row in rows], dtype=np.intp)
        if not rows:
            return
        ends, far_triangles = (np.array([row[column] for row in rows]) for column in (1, 2))
        self._arcs, self._lengths = Arcs.stacked([row[3] for row in rows]), np.abs(ends)
        edges, starts = singular.edges[self.edges], singular.middles[self.edges]
        self._is_mirrored = boundary.is_mirror[far_triangles]
        has_load = boundary.is_loaded & ~boundary.is_held
        self._is_pressed: Mask = np.asarray(has_load[edges.sides].any(axis=1))
        self._is_pressed |= boundary.is_loaded[far_triangles] & ~self._is_mirrored
        # As where a wedge runs out: a line within one element tells next to nothing.
        self._unresolved = np.maximum(1 - self._lengths / edges.lengths, 0)

        along = singular.edges.in_space(self.edges, ends / self._lengths)
        self._axes = np.stack([along, np.cross(edges.frames[:, 2], along), edges.frames[:, 2]], 1)
        self._places, self._steps = self._quadrature()
        flat = np.c_[self._places, self._arcs.points.reshape(len(rows), -1)]
        points = starts[:, None] + np.stack([flat.real, flat.imag], axis=2) @ self._axes[:, :2]
        self._samples = locate(mesh, points.reshape(-1, 3))
        # A tangent to a curved support leaves the part.
        is_valid = self._samples.is_outside.reshape(len(rows), -1).mean(axis=1) < _MOST_OUTSIDE
        # Near a corner a line runs beside the next edge, and would measure that edge's peak.
        clearances = singular.nearest(starts + along * self._lengths[:, None] / 2)[0]
        is_valid &= clearances > _LEAST_CLEARANCE * np.minimum(
            singular.thicknesses[self.edges], self._lengths
        )
        self._is_judged = is_valid & np.isin(self.edges, chosen)
        runs = along * self._lengths[:, None]
        self._mean = _averaging(starts, runs, reach[self.edges], edges.lengths * is_valid)

    def stresses(self, stress: NodalStress) -> tuple[Floats, Floats]:
        """Of each line, as a von Mises stress at its worse end, and its error [MPa]; or NaN."""
        if not len(self.edges):
            return np.zeros(0), np.zeros(0)
        count, on_line, shares = len(self.edges), self._places.shape[1], self._arcs.shares
        tensors = as_matrices(self._samples.values(stress.tensors)).reshape(count, -1, 3, 3)
        tensors = self._axes[:, None] @ tensors @ self._axes[:, None].swapaxes(2, 3)
        weights = self._weights(self._places) * self._steps[:, None]  # (line, end, point)
        shown = np.einsum("lep,lpab->leab", weights, tensors[:, :on_line])

        missed = self._missed(tensors)  # (line, arc's end, sense, end, component)
        mean = np.einsum("lks,lksec->lkec", shares, missed)
        disagreement = np.einsum("lks,lksec->lec", shares, np.abs(missed - mean[:, :, None]))
        value = self._equivalent(shown, mean.sum(axis=1))
        errors = np.abs(self._equivalent(shown, mean.sum(axis=1) + disagreement) - value)
        errors += _ERROR_OVER_LOCAL * self._summed(stress.local_errors, weights)
        errors += (stress.stiffness_error + self._unresolved[:, None]) * value
        errors = np.maximum(errors, self._mean @ errors)
        highest = value.max(axis=1)
        return np.where(self._is_judged, highest, np.nan), (value + errors).max(axis=1) - highest

    def _quadrature(self) -> tuple[Floats, Floats]:
        """Along each line: the parts within the two arcs first, and then the middle."""
        (first, last), length = self._arcs.radii.T[..., None], self._lengths[:, None]
        parts = (
            (0, first, _TIP),
            (length - last, last, _TIP),
            (first, length - first - last, _MIDDLE),
        )
        places = [start + span * rule[0] for start, span, rule in parts]
        return np.hstack(places), np.hstack([span * rule[1] for _, span, rule in parts])

    def _weights(self, places: Floats) -> Floats:
        """(line, end, place): the stress at each end for a unit force at each place [1/mm]."""
        lengths = self._lengths[:, None]
        bending = (3 - 6 * places / lengths) * ~self._is_mirrored[:, None]
        return np.asarray(np.stack([1 + bending, 1 - bending], axis=1) / lengths[:, None])

    def _missed(self, tensors: Floats) -> Floats:
        """What each arc adds to the traction at the line's ends, beyond what the mesh shows."""
        arcs, count = self._arcs, len(self.edges)
        on_arcs = tensors[:, self._places.shape[1] :].reshape(*arcs.angles.shape, -1, 3, 3)
        force, moment = arcs.resultants(on_arcs)
        shown = (tensors[:, _TIPS, 1] * self._steps[:, _TIPS, None]).reshape(count, 2, 1, -1, 3)
        levers = self._places[:, _TIPS].reshape(count, 2, 1, -1) - arcs.centres[..., None, None]
        at_tips, beyond = (
            self._weights(arcs.centres + mm).swapaxes(1, 2)[:, :, None] for mm in (0, 1)
        )
        missed = at_tips[..., None] * (force - shown.sum(axis=-2))[..., None, :]
        missed_moment = moment - np.sum(levers * shown[..., 1], -1)
        missed[..., 1] += (beyond - at_tips) * missed_moment[..., None]
        return np.asarray(missed)

    def _equivalent(self, shown: Floats, missed: Floats) -> Floats:
        """(line, end). The stresses that do not cross a ligament never lower it below statics."""
        shear, normal, twist = np.moveaxis(shown[..., 1, :] + missed, -1, 0)
        # What acts along a line has no bending part. Between free faces it is the notch's doing.
        shear, through, lengthwise = (
            np.broadcast_to(each.mean(axis=1, keepdims=True), each.shape)
            for each in (shear, shown[..., 0, 0] * self._is_pressed[:, None], shown[..., 0, 2])
        )
        whole = np.stack([through, normal, shown[..., 2, 2], shear, twist, lengthwise], axis=-1)
        statics = self._mean @ von_mises(whole * [0, 1, 0, 1, 1, 0])
        return np.asarray(np.maximum(von_mises(whole), statics))

    def _summed(self, nodal_errors: Floats, weights: Floats) -> Floats:
        """(line, end): the nodes' errors, added up along the way that was taken."""
        arcs, on_line = self._arcs, self._places.shape[1]
        errors = np.abs(self._samples.values(nodal_errors)).reshape(len(self.edges), -1)
        errors[:, _TIPS] *= np.repeat(arcs.shares.sum(axis=2) == 0, len(_TIP[0]), axis=1)
        on_arcs = errors[:, on_line:].reshape(*arcs.angles.shape, -1)[..., :-1]
        at_tips = np.einsum("lks,lksp,lksp->lk", arcs.shares, arcs.steps, on_arcs)
        return np.asarray(
            np.einsum("lep,lp->le", np.abs(weights), errors[:, :on_line])
            + np.einsum("lek,lk->le", np.abs(self._weights(arcs.centres)), at_tips)
        )


def _averaging(starts: Floats, runs: Floats, reach: Floats, widths: Floats) -> csr_array:
    """Takes the mean of the lines that run side by side within reach of each."""
    beside = KDTree(starts).query_ball_point(starts, reach)
    rows, columns = np.repeat(np.arange(len(starts)), [*map(len, beside)]), np.concatenate(beside)
    lengths = np.linalg.norm(runs, axis=1)
    is_alike = np.linalg.norm(runs[rows] - runs[columns], axis=1) < _ALIKE * lengths[rows]
    weights = widths[columns] * is_alike
    weights /= np.maximum(np.bincount(rows, weights), 1e-300)[rows]
    return csr_array((weights, (rows, columns)), shape=(len(starts),) * 2)
