"""The force on a ligament next to a singular edge, from the balance of a sector round the edge.

Points and directions are complex numbers in a line's own plane, in which the line runs from 0
along the real axis. Vectors and tensors have the edge as their third axis.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bogiefem.core.arrays import Complexes, Floats
from bogiefem.meshes.queries.profiles import Ligament, Profile
from bogiefem.stresses.nodal.linearisation import gauss
from bogiefem.stresses.singular.edges import SingularEdges

# An arc's radius. These are judgements; the arcs' disagreement goes into the stated error.
_RADIUS = 2  # elements: the recovered stress is taken as sound from here on
_MOST_OF_LINE, _MOST_OF_BEND = 0.4, 0.5  # of the line's length, and of the edge's own radius
_PLACES, _WEIGHTS = gauss(8)
_SENSES = np.array([1, -1])  # anticlockwise first
_INWARDS = np.array([1, -1])[:, None, None]  # from each end


@dataclass(frozen=True, eq=False)
class Arcs:
    """Round both ends of each line, and from the line to the part's surface in both senses."""

    centres: Floats  # (line, end) [mm]
    radii: Floats
    curvatures: Complexes  # of the singular edge there [1/mm]
    angles: Floats  # (line, end, sense): NaN where there is no arc to take
    normals: Complexes  # of the face that the arc ends on, if that is loaded; or zero

    @classmethod
    def of(cls, singular: SingularEdges, edge: int, profile: Profile, line: Ligament) -> Self:
        """Of one line. Its far end gets arcs only if that is singular too."""
        (end, far, *_), mesh, boundary = line, singular.mesh, singular.boundary
        along, axes = end / abs(end), singular.edges.frames[edge, :2]
        edges = [edge]
        if singular.touched[mesh.skin.triangles[far]].all() and not boundary.is_mirror[far]:
            far_end = singular.middles[edge] + np.array([[end.real, end.imag]]) @ axes
            edges.append(singular.nearest(far_end)[1][0])
        both = [edges[0], edges[-1]]
        curvatures = singular.edges.curvatures[both] @ axes.T @ np.array([1, 1j]) / along
        sizes = mesh.node_sizes[singular.edges.nodes[both, 2]]
        radii = np.minimum(_RADIUS * sizes, _MOST_OF_LINE * abs(end))
        radii = np.minimum(radii, _MOST_OF_BEND / np.maximum(np.abs(curvatures), 1e-12))
        angles, normals = np.full((2, 2), np.nan), np.zeros((2, 2), dtype=complex)
        for tip, side in np.ndindex(len(edges), 2):
            start = (1 - 2 * tip) * radii[tip] * along
            found = profile.arc(tip * end, start, int(_SENSES[side]))
            if found and not boundary.is_held[found[2]]:  # a support's traction is singular too
                angles[tip, side] = found[0]
                normals[tip, side] = found[1] / along * boundary.is_loaded[found[2]]
        return cls(np.array([0, abs(end)]), radii, curvatures, angles, normals)

    @classmethod
    def stacked(cls, of_lines: list[Self]) -> Self:
        return cls(*map(np.array, zip(*(vars(arcs).values() for arcs in of_lines), strict=True)))

    @property
    def shares(self) -> Floats:
        """(line, end, sense): of each arc in the mean of those round its end."""
        is_taken = ~np.isnan(self.angles)
        return np.asarray(is_taken / np.maximum(is_taken.sum(axis=2, keepdims=True), 1))

    @property
    def points(self) -> Complexes:
        """(line, end, sense, point). The last is where the arc meets the surface."""
        return self.centres[..., None, None] + self.radii[..., None, None] * self._radials

    @property
    def steps(self) -> Floats:
        """The length of arc that each of the other points stands for [mm]."""
        return (self.radii[..., None] * np.nan_to_num(self.angles))[..., None] * _WEIGHTS

    def resultants(self, tensors: Floats) -> tuple[Floats, Floats]:
        """From the stress at the `points`: the traction's integral over the line within each arc
        [N/mm], and that of its normal part times the distance from the arc's centre [N]."""
        radials, last = self._radials[..., :-1], self._radials[..., -1:]
        radii, steps, normals = self.radii[..., None, None], self.steps, self.normals[..., None]
        on_arc = _tractions(tensors[..., :-1, :, :], radials) * steps[..., None]

        # A pressure on the flank has the same resultant whatever the flank's shape.
        traction = _tractions(tensors[..., -1:, :, :], normals)
        pressure = np.sum(traction * _vectors(normals), axis=-1, keepdims=True)
        chord = 1j * last * _SENSES[:, None]
        on_flank = (traction + pressure * _vectors(chord - normals)) * radii[..., None]

        # Round a curved edge the sector is a ring: its area varies, and its hoop stress pulls in.
        curvatures = self.curvatures[..., None, None]
        offsets = radii * np.concatenate([radials, last / 2], -1)
        on_line = 1 - (curvatures * _INWARDS * radii / 3).real
        rings = (1 - (curvatures.conj() * offsets).real) / on_line
        forces = np.concatenate([on_arc, on_flank], axis=-2) * rings[..., None] ** [1, 1, 2]
        hoop_forces = tensors[..., :-1, 2, 2] * steps * radii / 2
        hoop = hoop_forces[..., None] * _vectors(curvatures / on_line)
        forces = np.concatenate([forces, hoop], axis=-2)
        offsets = np.concatenate([offsets, 2 / 3 * offsets[..., :-1]], axis=-1)

        signs = _INWARDS[..., 0] * _SENSES
        moments = offsets.real * forces[..., 1] - offsets.imag * forces[..., 0]
        return signs[..., None] * forces.sum(axis=-2), signs * moments.sum(axis=-1)

    @property
    def _radials(self) -> Complexes:
        turns = (np.nan_to_num(self.angles) * _SENSES)[..., None] * np.r_[_PLACES, 1]
        return np.asarray(_INWARDS * np.exp(1j * turns))


def _vectors(flat: Complexes) -> Floats:
    return np.stack([flat.real, flat.imag, 0 * flat.real], axis=-1)


def _tractions(tensors: Floats, normals: Complexes) -> Floats:
    return np.asarray((tensors @ _vectors(normals)[..., None])[..., 0])
