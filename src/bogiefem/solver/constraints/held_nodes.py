"""Dirichlet conditions: nodes that are held in some directions, which need not be the axes."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.solver.linear.blocks import block_rows

# Two directions this close (about 0.1°) are one, as where a flat face runs into a cylinder.
_SAME_DIRECTION = 1e-6


class HeldNodes:
    """Splits each node's motion into a held part, with its prescribed value, and a free part."""

    def __init__(self, restraints: Sequence[NodalRestraint], positions: Floats) -> None:
        self._restraints, self._positions = restraints, positions
        spans = np.zeros((len(positions), 3, 3))
        for held in restraints:
            spans += held.spans(len(positions))
        self.is_held = np.asarray(spans.any(axis=(1, 2)))
        self._inverses = np.zeros_like(spans)
        self._inverses[self.is_held] = np.linalg.pinv(
            spans[self.is_held], rcond=_SAME_DIRECTION, hermitian=True
        )
        self.free = np.tile(np.eye(3), (len(positions), 1, 1))  # (node, 3, 3) projectors
        self.free[self.is_held] -= spans[self.is_held] @ self._inverses[self.is_held]
        self.displacements = self.moved({})

    def moved(self, moves: Mapping[str, Floats]) -> Floats:
        """The held part of each node's motion, with the ground under some faces moved [mm]."""
        wanted = [
            held.displacements + held.directions @ moves.get(held.name, np.zeros(3))
            for held in self._restraints
        ]
        displacements = np.zeros_like(self._positions)
        for held, values in zip(self._restraints, wanted, strict=True):
            np.add.at(displacements, held.nodes, held.directions * values[:, None])
        at = self.is_held
        displacements[at] = np.einsum("nab,nb->na", self._inverses[at], displacements[at])
        self._require_agreement(displacements, wanted)
        return displacements

    def free_part(self, vectors: Floats) -> Floats:
        """Columns of forces or motions, without their components in held directions."""
        free = np.array(vectors, order="C").reshape(len(self.free), 3, -1)
        free[self.is_held] = self.free[self.is_held] @ free[self.is_held]
        return free.reshape(vectors.shape)

    def decouple(self, matrix: bsr_array) -> bsr_array:
        """Leaves each held direction only a diagonal entry, in place. Returns what it removed."""
        if not self.is_held.any():
            return bsr_array(matrix.shape, blocksize=(3, 3))
        rows = block_rows(matrix)
        touched = np.flatnonzero(self.is_held[rows] | self.is_held[matrix.indices])
        rows, columns, blocks = rows[touched], matrix.indices[touched], matrix.data[touched]
        decoupled, is_own = self.free[rows] @ blocks @ self.free[columns], rows == columns
        decoupled[is_own] += (np.eye(3) - self.free[rows[is_own]]) * matrix.diagonal().mean()
        matrix.data[touched] = decoupled
        starts = np.searchsorted(touched, matrix.indptr)
        return bsr_array((blocks - decoupled, columns, starts), shape=matrix.shape)

    def reaction(self, restraint: NodalRestraint, unbalanced: Floats) -> Floats:
        """One restraint's share of the nodal forces. Nodes held twice alike share evenly."""
        nodes, directions = restraint.nodes, restraint.directions
        sizes = np.einsum("ra,rab,rb->r", directions, self._inverses[nodes], unbalanced[nodes])
        forces = np.zeros_like(unbalanced)
        np.add.at(forces, nodes, directions * sizes[:, None])
        return forces

    def _require_agreement(self, displacements: Floats, wanted: Sequence[Floats]) -> None:
        for held, values in zip(self._restraints, wanted, strict=True):
            reached = np.sum(displacements[held.nodes] * held.directions, axis=1)
            mismatches = np.abs(reached - values)
            if mismatches.max() > 1e-6 * np.abs(displacements).max():
                place = format_point(self._positions[held.nodes[mismatches.argmax()]])
                raise InputError(
                    f"the support on '{held.name}' and another one ask for different "
                    f"displacements where they meet, at {place}. Make them agree or part them."
                )
