"""The line across a support, from one rim to the other.

Where the support is a patch of a larger face, no ray leaves the part there. Yet all its reaction
crosses that line, as it would cross a foot of any height.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.profiles import Ligament, Profile
from bogiefem.stresses.singular.boundary import Boundary

_SAME_END = 0.1  # of the width: a line that ends so near the far rim is taken as the same one


class SupportWidths:
    def __init__(self, mesh: Mesh, boundary: Boundary) -> None:
        edges = mesh.skin_edges
        self._rims = edges[np.asarray(boundary.ends_support(edges.sides).any(axis=1))]
        self._nodes, self._boundary = mesh.nodes, boundary

    def lines(
        self, edges: SkinEdges, edge: int, profile: Profile, known: Sequence[Ligament]
    ) -> Iterator[Ligament]:
        """For each side of the edge whose support ends there, unless that line is `known`."""
        sides, frame, half = edges.sides[edge], edges.frames[edge], edges.angles[edge] / 2
        holds, ends = self._boundary.holds, self._boundary.ends_support(sides)
        for side, direction in zip(sides[ends], np.array([half, -half])[ends], strict=True):
            is_support = (holds[profile.triangles] == holds[side]).all(axis=1)
            if not (found := profile.end_of(is_support, direction)):
                continue
            end, beyond = found
            if all(abs(line.end - end) > _SAME_END * abs(end) for line in known):
                at = self._nodes[edges.nodes[edge, 2]] + end.real * frame[0] + end.imag * frame[1]
                taper = np.linalg.norm(np.cross(self._rim_direction(at), frame[2]))
                yield Ligament(end, beyond, float(taper))

    def _rim_direction(self, point: Floats) -> Floats:
        rims = self._rims
        offsets, chords = point - self._nodes[rims.nodes[:, 2]], rims.frames[:, 2]
        runs = np.clip(np.sum(offsets * chords, axis=1), -rims.lengths / 2, rims.lengths / 2)
        nearest = np.linalg.norm(offsets - runs[:, None] * chords, axis=1).argmin()
        tangent = chords[nearest] + runs[nearest] * rims.curvatures[nearest]
        return np.asarray(tangent / np.linalg.norm(tangent))
