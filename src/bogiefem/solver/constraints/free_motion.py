"""Rigid-body modes that the supports leave free, and whether a case's loads balance in them."""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.loadcases.model import NodalCase
from bogiefem.loadcases.rigid import about, rigid_motions
from bogiefem.meshes.mesh import Mesh

_UNRESISTED = 1e-6
_IMBALANCE_TOLERANCE = 1e-3  # of the loads that drive the motion; covers loads typed to four digits
_CROSS_TOLERANCE = 1e-5  # of the loads that drive any free motion
_MESH_NOISE = 1e-7  # of all the nodal forces


class RigidMotions:
    """A part's rigid motions, as six amplitudes. Turns are scaled by its extent to be lengths."""

    def __init__(self, mesh: Mesh) -> None:
        self._pivot, self._extent = mesh.centroid, mesh.extent
        offsets = (mesh.nodes - self._pivot) / self._extent
        self.fields = rigid_motions(offsets).reshape(6, -1).T  # (unknown, 6)

    def require_balance(self, case: NodalCase, free: Floats, body: str) -> None:
        """Refuses a case that would set the part moving. `free` has one motion a column."""
        scaled = about(self._pivot, case.resultants) / np.repeat([1, self._extent], 3)
        drives = scaled @ free @ free.T
        net, driving = drives.sum(axis=0), np.abs(drives).sum(axis=0)
        noise = _CROSS_TOLERANCE * driving.sum() + _MESH_NOISE * np.abs(case.forces).sum()
        slides = free @ unresisted(free[3:])
        turn = net - slides @ slides.T @ net
        if turn @ turn <= _IMBALANCE_TOLERANCE * self._greatest_work(case, turn):
            net -= turn
        if np.any(np.abs(net) > _IMBALANCE_TOLERANCE * driving + noise + case.faceting):
            raise InputError(
                f"case '{case.name}': {body} is free to {self._describe(free, net @ free)}. "
                "Add a support against that motion, or balance the loads."
            )

    def _greatest_work(self, case: NodalCase, motion: Floats) -> float:
        """The forces' work if each were parallel to its point's motion, to scale rounded inputs."""
        offsets = (np.reshape(case.points, (-1, 3)) - self._pivot) / self._extent
        moves = np.linalg.norm(motion[:3] + np.cross(motion[3:], offsets), axis=1)
        return float(moves @ np.linalg.norm(case.resultants[: len(moves), :3], axis=1))

    def _describe(self, free: Floats, net: Floats) -> str:
        slides = unresisted(free[3:])
        push = free[:3] @ slides @ slides.T @ net
        if np.linalg.norm(push) > 0.01 * np.linalg.norm(net):
            size = np.linalg.norm(push)
            return f"slide along {_axis(push / size)}, and the loads push it with {size:.5g} N"
        shift, turn = np.split(free @ net, 2)
        rate = np.linalg.norm(turn)
        through = self._pivot + self._extent * np.cross(turn, shift) / rate**2
        return (
            f"turn about {_axis(turn / rate)} through {format_point(through)}, "
            f"and the loads turn it with {self._extent * net @ net / rate:.5g} N·mm"
        )


def unresisted(resistance: Floats) -> Floats:
    """The null space of `resistance`: orthonormal columns of the motions that no row opposes."""
    motions, is_resisted = _principal_motions(resistance)
    return motions[:, ~is_resisted]


def resisted_by(resistance: Floats) -> Floats:
    """The row space of `resistance`: a basis of all the other motions."""
    motions, is_resisted = _principal_motions(resistance)
    return motions[:, is_resisted]


def _principal_motions(resistance: Floats) -> tuple[Floats, Mask]:
    rows, columns = resistance.shape
    padded = np.r_[resistance, np.zeros((max(columns - rows, 0), columns))]
    _, singular_values, motions = np.linalg.svd(padded, full_matrices=False)
    return np.asarray(motions.T), singular_values >= _UNRESISTED * np.sqrt(max(rows, 1))


def _axis(direction: Floats) -> str:
    index = int(np.argmax(np.abs(direction)))
    return "xyz"[index] if abs(direction[index]) > 0.9999 else format_point(direction)
