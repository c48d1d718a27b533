"""Structural stress: what a wall carries at a singular edge, without the edge's own peak.

The stress is linearised through the wall beside the edge, and extrapolated to it. A line through
the edge itself would come out up to a fifth too low.
"""

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.meshes.locate import locate
from bogiefem.meshes.rays import exit_distances
from bogiefem.results.linearisation import Lines
from bogiefem.results.singular import SingularEdges
from bogiefem.results.stress import von_mises

ERROR = 0.05  # allowed for in a verdict; the verification cases come within it
_OFFSETS = np.array([0, 0.1, 0.4, 1])  # from the edge, in thicknesses
_SAME_WALL = (0.7, 1.5)  # a line of another length runs through some other feature
_MOST_DEPTH = 3  # thicknesses: a longer line runs along a wall, not through it


class Walls:
    """The lines through the walls on both sides of some singular edges."""

    def __init__(self, singular: SingularEdges) -> None:
        mesh, thicknesses = singular.mesh, singular.thicknesses[:, None, None]
        is_wall = singular.depths[..., None] <= _MOST_DEPTH * thicknesses  # (edge, side, offset)
        depths = np.where(is_wall, singular.depths[..., None], thicknesses)
        inwards = np.repeat(singular.inwards[:, :, None], len(_OFFSETS), axis=2)
        steps = inwards / 2 + singular.edges.tangents[:, :, None] * _OFFSETS[:, None]
        middles = (singular.middles[:, None, None] + depths[..., None] * steps).reshape(-1, 3)
        inwards = inwards.reshape(-1, 3)

        up, down = (exit_distances(mesh.skin, middles, way * inwards) for way in (-1, 1))
        shape = (*depths.shape[:2], len(_OFFSETS))
        lengths = (up + down).reshape(shape) / depths
        is_valid = (lengths > _SAME_WALL[0]) & (lengths < _SAME_WALL[1])
        is_valid &= ~locate(mesh, middles).is_outside.reshape(shape)
        is_valid &= is_wall
        is_valid[..., 0] = False
        is_valid[..., 0] = is_valid.sum(axis=(1, 2))[:, None] == 0  # the last resort, in a stub
        reaches = np.where(
            is_valid & (_OFFSETS > 0), np.reshape([up, down], (2, *shape)), depths / 2
        )

        self._is_valid, kept = is_valid, is_valid.ravel()
        up, down = reaches.reshape(2, -1, 1)
        self._lines = Lines(mesh, (middles - up * inwards)[kept], (middles + down * inwards)[kept])

    def stresses(self, tensors: Floats) -> Floats:
        """At each edge, as a von Mises stress [MPa]."""
        at_surface = np.zeros((*self._is_valid.shape, 6))
        at_surface[self._is_valid] = np.add(*self._lines.linearise(tensors))
        # The two farthest lines of each side; where there is one, it counts as both.
        ranks = np.sort(np.where(self._is_valid, np.arange(len(_OFFSETS)), -1), axis=2)
        far = ranks[..., -1]
        near = np.where(ranks[..., -2] < 0, far, ranks[..., -2])
        edges, sides = np.indices(far.shape)
        at_near, at_far = at_surface[edges, sides, near], at_surface[edges, sides, far]
        spans = np.where(near == far, np.inf, _OFFSETS[far] - _OFFSETS[near])
        at_edge = at_near + (at_near - at_far) * (_OFFSETS[near] / spans)[..., None]
        return np.asarray(np.maximum(von_mises(at_edge), von_mises(at_near)).max(axis=1))
