"""A model's restraints as the solver needs them, with inertia relief for what they leave free."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array, diags_array, eye_array, kron, vstack

from bogiefem.core.arrays import Floats, unknowns_of
from bogiefem.core.errors import InputError
from bogiefem.loadcases.connections.bonds import Coupling
from bogiefem.loadcases.connections.springs import SpringConnection
from bogiefem.loadcases.model import Model, NodalCase
from bogiefem.loadcases.restraints import (
    BedRestraint,
    MeanRestraint,
    NodalRestraint,
    sprung_directions,
)
from bogiefem.solver.constraints.free_motion import RigidMotions, unresisted
from bogiefem.solver.constraints.held_nodes import HeldNodes
from bogiefem.solver.linear.blocks import block_diagonal
from bogiefem.solver.linear.saddle_point import ConstraintMatrix

Rows = MeanRestraint | SpringConnection


class Restraints:
    """Held nodes, beds and bonds go into K. The others, and inertia relief, are constraint rows."""

    def __init__(self, model: Model, closed: Sequence[Coupling] = ()) -> None:
        """Contacts count only as far as they are given as `closed`."""
        mesh, self._model = model.mesh, model
        self.nodal = [r for r in model.restraints if isinstance(r, NodalRestraint)]
        self.mean = [r for r in model.restraints if isinstance(r, MeanRestraint)]
        self.beds = [r for r in model.restraints if isinstance(r, BedRestraint)]
        self.couplings = [*(bond.coupling for bond in model.bonds), *closed]
        self.held = HeldNodes(self.nodal, mesh.nodes)

        self._rigid = rigid = RigidMotions([body.mesh for body in model.bodies])
        null_space = unresisted(self._resistance())
        # Of the stiffness matrix: columns of the rigid motions that it allows.
        self.null_space = csc_array(rigid.fields @ csc_array(null_space))

        owners: list[Rows] = [*self.mean, *model.springs]
        patterns = [csr_array(each.nodal_patterns()) for each in owners]
        supporting = vstack([csr_array((0, mesh.nodes.size)), *patterns], format="csr")
        self.free_amplitudes = null_space @ unresisted((supporting @ self.null_space).toarray())
        self.free = csc_array(rigid.fields @ csc_array(self.free_amplitudes))  # nothing resists
        momenta = self.free.T @ diags_array(model.nodal_masses.repeat(3))
        moving = np.abs(self.free_amplitudes).reshape(len(model.bodies), 6, -1).any(axis=1)
        masses = np.array([body.material.mass(body.mesh.volume) for body in model.bodies])
        inertia_forces = diags_array(1 / (masses @ moving)) @ momenta

        # One pattern of nodal forces a row: first the owners' in order, then inertia relief's.
        self.rows = vstack([supporting, inertia_forces], format="csr")
        ends = np.cumsum([0, *(each.shape[0] for each in patterns)])
        self.rows_of = {each: slice(*ends[i : i + 2]) for i, each in enumerate(owners)}
        self.relief_rows = slice(supporting.shape[0], None)
        self.compliances = np.concatenate(
            [*(each.compliances for each in owners), np.zeros(self.free.shape[1])]
        )

    def require_balance(self, cases: Sequence[NodalCase], gaps: csr_array | None = None) -> None:
        """In one case, as each body has it. Motions that change the `gaps` are left out."""
        names = [f"'{body.name}'" for body in self._model.bodies]
        names[0] = "the part" if len(self._model.part.bodies) == 1 else names[0]
        free = self.free_amplitudes
        if gaps is not None:
            free = free @ unresisted((gaps @ self.free).toarray())
        self._rigid.require_balance(cases, free, names)

    def added_to(self, stiffness: bsr_array, but: Sequence[Coupling] = ()) -> bsr_array:
        """With the beds and the couplings."""
        terms = [kron(bed.face.shape_products / bed.face.area, bed.rates) for bed in self.beds]
        terms += [coupling.matrix for coupling in self.couplings if coupling not in but]
        return (
            stiffness + bsr_array(sum(terms[1:], terms[0]), blocksize=(3, 3))
            if terms
            else stiffness
        )

    @property
    def coupled_nodes(self) -> csr_array | None:
        """(node, node): true where a coupling joins the two."""
        if not self.couplings:
            return None
        rows, columns = np.concatenate([c.matrix.nonzero() for c in self.couplings], axis=1) // 3
        shape = (len(self._model.mesh.nodes),) * 2
        pairs = csr_array((np.ones(len(rows), dtype=bool), (rows, columns)), shape=shape)
        return csr_array(pairs + pairs.T)

    @property
    def constraint_matrix(self) -> ConstraintMatrix:
        rows, rigid = self.free_rows(self.rows), self.compliances == 0
        lengths = np.sqrt((self.rows * self.rows).sum(axis=1))
        cosines = ((rows @ rows.T).toarray() / np.outer(lengths, lengths))[np.ix_(rigid, rigid)]
        if np.any(np.linalg.eigvalsh(cosines) < 1e-8):
            raise InputError("a pinned face is also held by another support. Remove one of them.")
        return ConstraintMatrix(rows, self.compliances)

    def free_rows(self, patterns: csr_array) -> csr_array:
        """Rows of nodal forces, without their components in held directions."""
        is_held = self.held.is_held.any()
        return csr_array(patterns @ block_diagonal(self.held.free).tocsr()) if is_held else patterns

    def forces_of(self, rows: slice, multipliers: Floats) -> Floats:
        """The nodal forces that some constraint rows exert, in one case or in columns."""
        return np.asarray(-(self.rows[rows].T @ multipliers[rows]))

    def reactions(
        self, case: int, displacement: Floats, on_held_nodes: Floats, multipliers: Floats
    ) -> list[tuple[str, Floats]]:
        """Each support's face, and its forces on the nodes in one case."""
        of_mean = {r: self.forces_of(self.rows_of[r], multipliers) for r in self.mean}
        nodal, moves = displacement.reshape(-1, 3), self._model.moves(case)
        return [
            *((r.name, self.held.reaction(r, on_held_nodes.reshape(-1, 3))) for r in self.nodal),
            *((r.name, forces.reshape(-1, 3)) for r, forces in of_mean.items()),
            *((r.name, r.reaction(nodal - moves.get(r.name, 0))) for r in self.beds),
        ]

    def _resistance(self) -> Floats:
        """Rows that oppose the same amplitudes of rigid motion as K does."""
        fields, held = self._rigid.fields.tocsr(), np.flatnonzero(self.held.is_held)
        parts = [csr_array((0, fields.shape[1]))]
        if len(held):
            parts.append(
                block_diagonal(np.eye(3) - self.held.free[held]) @ fields[unknowns_of(held)]
            )
        for bed in self.beds:
            nodes = bed.face.node_indices
            sprung = kron(eye_array(len(nodes)), sprung_directions(bed.rates)[1])
            parts.append(sprung @ fields[unknowns_of(nodes)])
        parts += [coupling.resistance @ fields for coupling in self.couplings]
        return np.asarray(vstack(parts).toarray())
