"""The line across a supported or loaded patch, from one rim to the other.

Where the patch is part of a larger face, no ray leaves the part there. Yet all its force crosses
that line, as it would cross a foot of any height.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.profiles import Ligament, Profile
from bogiefem.stresses.singular.boundary import Boundary

_SAME_END = 0.1  # of the width: a line that ends so near the far rim is taken as the same one


class PatchWidths:
    def __init__(self, mesh: Mesh, boundary: Boundary, edges: SkinEdges, is_rim: Mask) -> None:
        """`is_rim` is (edge, side): the patch on that side ends at the edge, and is measured."""
        self._rims = mesh.skin_edges[np.asarray(boundary.ends_patch(mesh.skin_edges.sides).any(1))]
        self._nodes, self._patches = mesh.nodes, boundary.patches
        self._edges, self._is_rim = edges, is_rim

    def lines(self, edge: int, profile: Profile, known: Sequence[Ligament]) -> Iterator[Ligament]:
        """From one of the edges, but for those that are `known`."""
        edges, frame = self._edges, self._edges.frames[edge]
        for side in edges.sides[edge, self._is_rim[edge]]:
            found = profile.end_of(self._patches[profile.triangles] == self._patches[side])
            if not found:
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
