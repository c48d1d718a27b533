"""A model's restraints as the solver needs them, with inertia relief for what they leave free."""

import numpy as np
from scipy.sparse import bsr_array, kron

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.loadcases.model import Body, NodalCase
from bogiefem.loadcases.restraints import (
    BedRestraint,
    MeanRestraint,
    NodalRestraint,
    sprung_directions,
)
from bogiefem.solver.constraints.free_motion import RigidMotions, unresisted
from bogiefem.solver.constraints.held_nodes import HeldNodes
from bogiefem.solver.linear.saddle_point import ConstraintMatrix


class Restraints:
    """Held nodes and beds go into K. Mean restraints and inertia relief are constraint rows."""

    def __init__(self, body: Body) -> None:
        mesh = body.mesh
        self.nodal = [r for r in body.restraints if isinstance(r, NodalRestraint)]
        self.mean = [r for r in body.restraints if isinstance(r, MeanRestraint)]
        self.beds = [r for r in body.restraints if isinstance(r, BedRestraint)]
        self.held = HeldNodes(self.nodal, mesh.nodes)

        self._rigid = rigid = RigidMotions(mesh)
        blocked = (rigid.fields - self.held.free_part(rigid.fields))[
            np.repeat(self.held.is_held, 3)
        ]
        at_nodes = rigid.fields.reshape(-1, 3, 6)
        sprung = [
            (sprung_directions(bed.rates)[1] @ at_nodes[bed.face.node_indices]).reshape(-1, 6)
            for bed in self.beds
        ]
        null_space = unresisted(np.concatenate([blocked, *sprung]))
        # Of the stiffness matrix: columns of the rigid motions that held nodes and beds allow.
        self.null_space: Floats = rigid.fields @ null_space

        patterns = [restraint.nodal_patterns() for restraint in self.mean]
        supporting = np.concatenate([np.zeros((0, mesh.nodes.size)), *patterns])
        self._free_amplitudes = null_space @ unresisted(supporting @ self.null_space)
        self.free: Floats = rigid.fields @ self._free_amplitudes  # what no support resists
        masses = np.repeat(mesh.nodal_volumes / mesh.volume, 3)
        inertia_forces = self.free.T * masses

        # One pattern of nodal forces a row: first the supports' in order, then inertia relief's.
        self.rows: Floats = np.r_[supporting, inertia_forces]
        ends = np.cumsum([0, *map(len, patterns)])
        self.rows_of = {r: slice(*ends[i : i + 2]) for i, r in enumerate(self.mean)}
        self.relief_rows = slice(len(supporting), None)
        self.compliances = np.concatenate(
            [*(r.compliances for r in self.mean), np.zeros(len(inertia_forces))]
        )

    def require_balance(self, case: NodalCase, body: str = "the part") -> None:
        self._rigid.require_balance(case, self._free_amplitudes, body)

    def with_beds(self, stiffness: bsr_array) -> bsr_array:
        for bed in self.beds:
            springs = kron(bed.face.shape_products / bed.face.area, bed.rates)
            stiffness = stiffness + bsr_array(springs, blocksize=(3, 3))
        return stiffness

    @property
    def constraint_matrix(self) -> ConstraintMatrix:
        rows, rigid = self.rows, self.compliances == 0
        if self.held.is_held.any():
            rows = np.ascontiguousarray(self.held.free_part(rows.T).T)
        lengths = np.sqrt(np.einsum("ru,ru->r", self.rows, self.rows))
        cosines = (rows @ rows.T / np.outer(lengths, lengths))[np.ix_(rigid, rigid)]
        if np.any(np.linalg.eigvalsh(cosines) < 1e-8):
            raise InputError("a pinned face is also held by another support. Remove one of them.")
        return ConstraintMatrix(rows, self.compliances)

    def forces_of(self, rows: slice, multipliers: Floats) -> Floats:
        """The nodal forces that some constraint rows exert, in one case or in columns."""
        return -self.rows[rows].T @ multipliers[rows]

    def reactions(
        self, case: NodalCase, displacement: Floats, on_held_nodes: Floats, multipliers: Floats
    ) -> list[tuple[str, Floats]]:
        """Each support's face, and its forces on the nodes in one case."""
        of_mean = {r: self.forces_of(rows, multipliers) for r, rows in self.rows_of.items()}
        nodal = displacement.reshape(-1, 3)
        return [
            *((r.name, self.held.reaction(r, on_held_nodes.reshape(-1, 3))) for r in self.nodal),
            *((r.name, forces.reshape(-1, 3)) for r, forces in of_mean.items()),
            *((r.name, r.reaction(nodal - case.moves.get(r.name, 0))) for r in self.beds),
        ]

    def without_travel(self, displacements: Floats) -> Floats:
        """Takes away the rigid motion that brings the suspension's springs nearest to rest."""
        is_suspension = np.zeros(len(self.rows), dtype=bool)
        for restraint, rows in self.rows_of.items():
            is_suspension[rows] = restraint.is_suspension
        if not is_suspension.any():
            return displacements
        travels = self.null_space @ unresisted(self.rows[~is_suspension] @ self.null_space)
        springs = self.rows[is_suspension] / np.sqrt(self.compliances[is_suspension, None])
        amounts = np.linalg.lstsq(springs @ travels, springs @ displacements)[0]
        return np.asarray(displacements - travels @ amounts)
