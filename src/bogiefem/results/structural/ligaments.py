"""Membrane plus bending stress on the ligaments at singular edges, from equilibrium (after Dong).

A mesh cannot show the stress next to such an edge, and a line through it comes out up to a fifth
too low. So the force on the line's first part is taken from an arc round the edge instead: the
sector between the two is in balance. The arcs to either side must agree, which measures the error.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Complexes, Floats, Indices
from bogiefem.meshes.locate import locate
from bogiefem.meshes.profiles import Profile, profiles
from bogiefem.results.singular import SingularEdges
from bogiefem.results.stress import NodalStress, as_matrices, von_mises

_ARC_RADIUS = 2  # elements: the recovered stress is sound from here on
_MOST_OF_LINE, _MOST_OF_BEND = 0.4, 0.5  # of the line's length, and of the edge's own radius
_SENSES = np.array([1, -1])
# The nodes' errors mostly cancel along a line. With this share of their sum, no notched strip in
# plane strain lay below statics by more than its error, on elements of 0.05 to 0.8 ligaments.
_ERROR_OVER_LOCAL = 0.06


def _gauss(count: int) -> tuple[Floats, Floats]:
    """From 0 to 1."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


_MIDDLE, _TIP, _ARC = _gauss(16), _gauss(5), _gauss(8)


@dataclass(frozen=True, eq=False)
class _Arcs:
    """At both ends of each line. Its own axes: along it (real), across it, and along the edge."""

    centres: Floats  # (line, end) [mm]
    radii: Floats
    angles: Floats  # (line, end, sense): NaN where there is no arc to take
    normals: Complexes  # of the face that the arc ends on, if that is loaded; or zero
    bends: Complexes  # (line, end): the curvature of the singular edge there [1/mm]


class Ligaments:
    def __init__(self, singular: SingularEdges, chosen: Indices) -> None:
        mesh, edges = singular.mesh, singular.edges[chosen]
        is_singular = np.asarray(singular.touched[mesh.skin.triangles].all(axis=1))
        rows = [
            (edge, end, far, *_arcs(singular, edge, profile, end, far, is_singular[far]))
            for edge, profile in zip(chosen, profiles(mesh.skin, edges), strict=True)
            for end, far in singular.ligaments[edge]
        ]
        self.edges: Indices = np.array([row[0] for row in rows], dtype=np.intp)
        if not rows:
            return
        ends, fars, bends, radii, angles, normals = map(np.array, list(zip(*rows, strict=True))[1:])
        self._lengths, self._is_mirrored = np.abs(ends), singular.boundary.is_mirror[fars]
        is_loaded = singular.boundary.is_loaded
        self._is_pressed = is_loaded[fars] & ~self._is_mirrored
        self._is_pressed |= (is_loaded & ~singular.boundary.is_held)[
            singular.edges.sides[self.edges]
        ].any(axis=1)
        # As where a wedge runs out: a line within one element tells next to nothing.
        self._unresolved = np.maximum(1 - self._lengths / singular.edges.lengths[self.edges], 0)
        self._arcs = _Arcs(self._lengths[:, None] * [0, 1], radii, angles, normals, bends)

        frames, turns = singular.edges.frames[self.edges], (ends / self._lengths)[:, None]
        along = turns.real * frames[:, 0] + turns.imag * frames[:, 1]
        self._axes = np.stack([along, np.cross(frames[:, 2], along), frames[:, 2]], axis=1)
        self._places, self._shares = self._line_quadrature()
        flat = np.c_[self._places, self._arc_points().reshape(len(rows), -1)]
        points = np.stack([flat.real, flat.imag], axis=2) @ self._axes[:, :2]
        self._samples = locate(mesh, (singular.middles[self.edges, None] + points).reshape(-1, 3))
        # A tangent to a curved support leaves the part.
        self._is_sound = self._samples.is_outside.reshape(len(rows), -1).mean(axis=1) < 0.1

    def stresses(self, stress: NodalStress) -> tuple[Floats, Floats]:
        """Of each line, as a von Mises stress at its worse end, and its error [MPa]; or NaN."""
        if not len(self.edges):
            return np.zeros(0), np.zeros(0)
        count, on_line = len(self.edges), self._places.shape[1]
        tensors = as_matrices(self._samples.values(stress.tensors)).reshape(count, -1, 3, 3)
        tensors = self._axes[:, None] @ tensors @ self._axes[:, None].swapaxes(2, 3)
        local = np.abs(self._samples.values(stress.local_errors)).reshape(count, -1)
        weights = self._weights(self._places) * self._shares[:, None]  # (line, end, point)
        plain = np.einsum("lep,lpab->leab", weights, tensors[:, :on_line])
        plain[~self._is_pressed, :, 0, 0] = 0  # between free faces it is the notch's own doing

        missed = self._missed(tensors)  # (line, arc's end, sense, end, component)
        is_taken = ~np.isnan(self._arcs.angles)
        shares = is_taken / np.maximum(is_taken.sum(axis=2, keepdims=True), 1)
        mean = np.einsum("lks,lksec->lkec", shares, missed)
        value = _equivalent(plain, mean.sum(axis=1))
        apart = np.einsum("lks,lksec->lec", shares, np.abs(missed - mean[:, :, None]))
        errors = np.abs(_equivalent(plain, mean.sum(axis=1) + apart) - value)
        errors += _ERROR_OVER_LOCAL * self._local_errors(local, weights, shares)
        errors += (stress.stiffness_error + self._unresolved[:, None]) * value
        highest = value.max(axis=1)
        return np.where(self._is_sound, highest, np.nan), (value + errors).max(axis=1) - highest

    def _weights(self, places: Floats) -> Floats:
        """(line, end, ...): the stress at each end for a unit force at these places [1/mm]."""
        lengths = self._lengths.reshape(-1, *[1] * (places.ndim - 1))
        bending = (3 - 6 * places / lengths) * ~self._is_mirrored.reshape(lengths.shape)
        return np.asarray(np.stack([1 + bending, 1 - bending], axis=1) / lengths[:, None])

    def _line_quadrature(self) -> tuple[Floats, Floats]:
        """The parts within the two arcs first, and then the middle."""
        first, last = self._arcs.radii.T[..., None]
        length = self._lengths[:, None]
        parts = (
            (0, first, _TIP),
            (length - last, last, _TIP),
            (first, length - first - last, _MIDDLE),
        )
        places = [start + span * rule[0] for start, span, rule in parts]
        return np.hstack(places), np.hstack([span * rule[1] for _, span, rule in parts])

    def _radials(self) -> Complexes:
        """(line, end, sense, point): the arcs' outward normals. The last is where each ends."""
        turns = (np.nan_to_num(self._arcs.angles) * _SENSES)[..., None] * np.r_[_ARC[0], 1]
        return np.asarray(np.array([1, -1])[:, None, None] * np.exp(1j * turns))

    def _arc_points(self) -> Complexes:
        arcs = self._arcs
        return arcs.centres[..., None, None] + arcs.radii[..., None, None] * self._radials()

    def _missed(self, tensors: Floats) -> Floats:
        """What each arc adds to the traction at the line's ends, beyond what the mesh shows."""
        arcs, radials, count = self._arcs, self._radials(), len(self.edges)
        on_arcs = tensors[:, self._places.shape[1] :].reshape(*radials.shape, 3, 3)
        centres, radii = arcs.centres[..., None, None], arcs.radii[..., None, None]
        steps = radii * np.nan_to_num(arcs.angles)[..., None] * _ARC[1]
        on_arc = _tractions(on_arcs[..., :-1, :, :], radials[..., :-1]) * steps[..., None]

        # A pressure on the flank has the same resultant whatever the flank's shape.
        last, normals = radials[..., -1:], arcs.normals[..., None]
        traction = _tractions(on_arcs[..., -1:, :, :], normals)
        pressure = np.sum(traction * _vectors(normals), axis=-1, keepdims=True)
        chord = 1j * last * _SENSES[:, None]
        on_flank = (traction + pressure * _vectors(chord - normals)) * radii[..., None]

        # Round a curved edge the sector is a ring: its area varies, and its hoop stress pulls in.
        bends, inwards = arcs.bends[..., None, None], np.array([1, -1])[:, None, None]
        offsets = radii * np.concatenate([radials[..., :-1], last / 2], axis=-1)
        inner = 1 - (bends * inwards * radii / 3).real
        rings = (1 - (bends.conj() * offsets).real) / inner
        forces = np.concatenate([on_arc, on_flank], axis=-2) * rings[..., None] ** [1, 1, 2]
        hoop = (on_arcs[..., :-1, 2, 2] * steps * radii / 2)[..., None] * _vectors(bends / inner)
        forces = np.concatenate([forces, hoop], axis=-2)
        offsets = np.concatenate([offsets, 2 / 3 * offsets[..., :-1]], axis=-1)

        signs = inwards[..., 0] * _SENSES
        force = signs[..., None] * forces.sum(axis=-2)
        moment = signs * np.sum(offsets.real * forces[..., 1] - offsets.imag * forces[..., 0], -1)
        tips = slice(2 * len(_TIP[0]))
        shown = (tensors[:, tips, 1] * self._shares[:, tips, None]).reshape(count, 2, 1, -1, 3)
        levers = self._places[:, tips].reshape(count, 2, 1, -1) - centres
        force -= shown.sum(axis=-2)
        moment -= np.sum(levers * shown[..., 1], axis=-1)

        at_tips = np.moveaxis(self._weights(arcs.centres), 1, 2)[:, :, None]
        slopes = np.moveaxis(self._weights(arcs.centres + 1), 1, 2)[:, :, None] - at_tips
        missed = at_tips[..., None] * force[..., None, :]
        missed[..., 1] += slopes * moment[..., None]
        return np.asarray(missed)

    def _local_errors(self, errors: Floats, weights: Floats, shares: Floats) -> Floats:
        """The nodes' errors, added up along the way that was taken."""
        arcs, on_line = self._arcs, self._places.shape[1]
        is_used = np.ones(self._places.shape, dtype=bool)
        is_used[:, : 2 * len(_TIP[0])] = np.repeat(shares.sum(axis=2) == 0, len(_TIP[0]), axis=1)
        on_arcs = errors[:, on_line:].reshape(*shares.shape, -1)[..., :-1] @ _ARC[1]
        at_tips = arcs.radii * np.sum(shares * np.nan_to_num(arcs.angles) * on_arcs, axis=2)
        return np.asarray(
            np.einsum("lep,lp->le", np.abs(weights), errors[:, :on_line] * is_used)
            + np.einsum("lek,lk->le", np.abs(self._weights(arcs.centres)), at_tips)
        )


def _arcs(
    singular: SingularEdges, edge: int, profile: Profile, end: complex, far: int, is_notched: bool
) -> tuple[Complexes, Floats, Floats, Complexes]:
    """One line's entries of `_Arcs`. Its far end gets arcs only if that is singular too."""
    mesh, boundary, along = singular.mesh, singular.boundary, end / abs(end)
    axes = singular.edges.frames[edge, :2]
    far_end = singular.middles[edge] + np.array([end.real, end.imag]) @ axes
    edges = [edge, singular.nearest(far_end[None])[1][0] if is_notched else edge]
    bends = singular.edges.curvatures[edges] @ axes.T @ np.array([1, 1j]) / along
    sizes = mesh.node_sizes[singular.edges.nodes[edges, 2]]
    radii = np.minimum(_ARC_RADIUS * sizes, _MOST_OF_LINE * abs(end))
    radii = np.minimum(radii, _MOST_OF_BEND / np.maximum(np.abs(bends), 1e-12))
    angles, normals = np.full((2, 2), np.nan), np.zeros((2, 2), dtype=complex)
    for tip in range(2 if is_notched and not boundary.is_mirror[far] else 1):
        for index, sense in enumerate(_SENSES):
            found = profile.arc(tip * end, (1 - 2 * tip) * radii[tip] * along, sense)
            if found and not boundary.is_held[found[2]]:  # a support's traction is singular too
                angles[tip, index] = found[0]
                normals[tip, index] = found[1] / along * boundary.is_loaded[found[2]]
    return bends, radii, angles, normals


def _vectors(flat: Complexes) -> Floats:
    return np.stack([flat.real, flat.imag, 0 * flat.real], axis=-1)


def _tractions(tensors: Floats, normals: Complexes) -> Floats:
    return np.asarray((tensors @ _vectors(normals)[..., None])[..., 0])


def _equivalent(plain: Floats, missed: Floats) -> Floats:
    """Of (line, end) tensors with what the tips missed of their traction.

    The stresses along the line and the edge may raise it, but never lower it below statics.
    """
    shear, normal, twist = np.moveaxis(plain[..., 1, :] + missed, -1, 0)
    # What acts along the line has no bending part.
    shear, through, lengthwise = (
        np.broadcast_to(each.mean(axis=1, keepdims=True), each.shape)
        for each in (shear, plain[..., 0, 0], plain[..., 0, 2])
    )
    whole = np.stack([through, normal, plain[..., 2, 2], shear, twist, lengthwise], axis=-1)
    return np.asarray(np.maximum(von_mises(whole), von_mises(whole * [0, 1, 0, 1, 1, 0])))
