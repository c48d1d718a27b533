"""Rigid-body modes that the supports leave free, and whether a case's loads balance in them."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import block_diag, csc_array, csr_array
from scipy.sparse.csgraph import connected_components

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.loadcases.model import NodalCase
from bogiefem.loadcases.rigid import about, rigid_motions
from bogiefem.meshes.mesh import Mesh

_UNRESISTED = 1e-6
_IMBALANCE_TOLERANCE = 1e-3  # of the loads that drive the motion; covers loads typed to four digits
_CROSS_TOLERANCE = 1e-5  # of the loads that drive any free motion
_MESH_NOISE = 1e-7  # of all the nodal forces


class FreeMotionError(InputError):
    """A case's loads would set a body moving. `body` is its name, with those that would follow."""

    body = ""


class RigidMotions:
    """Six amplitudes for each body's rigid motion. Turns are scaled by its extent to be lengths."""

    def __init__(self, meshes: Sequence[Mesh]) -> None:
        self._pivots = np.array([mesh.centroid for mesh in meshes])
        self._extents = np.array([mesh.extent for mesh in meshes])
        of_bodies = (
            rigid_motions((m.nodes - m.centroid) / m.extent).reshape(6, -1) for m in meshes
        )
        self.fields = csc_array(block_diag([csr_array(each) for each in of_bodies]).T)

    def require_balance(self, cases: Sequence[NodalCase], free: Floats, names: list[str]) -> None:
        """Refuses a case that would set a body moving. `free` has one motion a column.

        Each body has its own entry in `cases`, and in `names`. The first one's faults come last.
        """
        moves = np.abs(free).reshape(len(cases), 6, -1).max(axis=1, initial=0) > 0
        groups = connected_components(moves @ moves.T, directed=False)[1]
        for group in np.unique(groups)[::-1]:
            bodies = np.flatnonzero(groups == group)
            if (own := free[np.repeat(groups == group, 6)][:, moves[bodies].any(axis=0)]).size:
                self._require_balance(bodies, [cases[b] for b in bodies.tolist()], own, names)

    def _require_balance(
        self, bodies: Indices, cases: list[NodalCase], free: Floats, names: list[str]
    ) -> None:
        pivots, extents = self._pivots[bodies], self._extents[bodies]
        scaled = np.concatenate(
            [
                about(pivot, case.resultants) / np.repeat([1, extent], 3)
                for pivot, extent, case in zip(pivots, extents, cases, strict=True)
            ]
        )
        owners = np.repeat(np.arange(len(cases)), [len(case.resultants) for case in cases])
        by_body = free.reshape(len(bodies), 6, -1)
        drives = np.einsum("la,lam->lm", scaled, by_body[owners]) @ free.T
        net, driving = drives.sum(axis=0), np.abs(drives).sum(axis=0)
        noise = _CROSS_TOLERANCE * driving.sum()
        noise += sum(_MESH_NOISE * np.abs(case.forces).sum() + case.faceting for case in cases)
        slides = free @ unresisted(by_body[:, 3:].reshape(-1, free.shape[1]))
        push = slides @ slides.T @ net
        turns = (net - push).reshape(-1, 6)
        work = sum(map(_greatest_work, cases, turns, pivots, extents))
        net = push if np.sum(turns**2) <= _IMBALANCE_TOLERANCE * work else net
        if np.all(np.abs(net) <= _IMBALANCE_TOLERANCE * driving + noise):
            return
        is_push = np.linalg.norm(push) > 0.01 * np.linalg.norm(net)
        motion = push if is_push else net
        sizes = np.linalg.norm(motion.reshape(-1, 6), axis=1)
        moving, most = bodies[sizes > 1e-3 * sizes.max()], int(sizes.argmax())
        found = _describe(motion.reshape(-1, 6)[most], motion @ motion, pivots[most], extents[most])
        others = ", ".join(names[body] for body in moving if body != bodies[most])
        named = names[bodies[most]] + f" (with {others})" * bool(others)
        error = FreeMotionError(
            f"case '{cases[0].name}': {named} is free to {found}. Add a support against that "
            "motion, or balance the loads."
        )
        error.body = named
        raise error


def _greatest_work(case: NodalCase, motion: Floats, pivot: Floats, extent: float) -> float:
    """The forces' work if each were parallel to its point's motion, to scale rounded inputs."""
    offsets = (np.reshape(case.points, (-1, 3)) - pivot) / extent
    moves = np.linalg.norm(motion[:3] + np.cross(motion[3:], offsets), axis=1)
    return float(moves @ np.linalg.norm(case.resultants[: len(moves), :3], axis=1))


def _describe(motion: Floats, work: float, pivot: Floats, extent: float) -> str:
    """One body's part in a motion, on the whole of which the loads do that work."""
    shift, turn = np.split(motion, 2)
    size, rate = np.linalg.norm(shift), np.linalg.norm(turn)
    if rate < 1e-4 * size:
        return f"slide along {_axis(shift / size)}, and the loads push it with {work / size:.5g} N"
    through = pivot + extent * np.cross(turn, shift) / rate**2
    return (
        f"turn about {_axis(turn / rate)} through {format_point(through)}, "
        f"and the loads turn it with {extent * work / rate:.5g} N·mm"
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
    """Motions that no row couples are taken apart, so that those of separate bodies stay so."""
    rows, columns = resistance.shape
    motions, singular_values = np.zeros((columns, columns)), np.zeros(columns)
    is_used = csr_array(resistance != 0, dtype=float)
    groups = connected_components(is_used.T @ is_used, directed=False)[1]
    for group in np.unique(groups):
        own = np.flatnonzero(groups == group)
        block = resistance[:, own]
        padded = np.r_[block[block.any(axis=1)], np.zeros((len(own), len(own)))]
        _, singular_values[own], turned = np.linalg.svd(padded, full_matrices=False)
        motions[np.ix_(own, own)] = turned.T
    return motions, singular_values >= _UNRESISTED * np.sqrt(max(rows, 1))


def _axis(direction: Floats) -> str:
    index = int(np.argmax(np.abs(direction)))
    return "xyz"[index] if abs(direction[index]) > 0.9999 else format_point(direction)
