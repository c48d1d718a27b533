"""A model as the plastic iteration needs it: strains, forces, and a factor to precondition with."""

from dataclasses import replace

import numpy as np
from scipy.sparse import bsr_array, csr_array, diags_array

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import TooLargeError
from bogiefem.loadcases.connections.bonds import Bond, Coupling
from bogiefem.loadcases.model import Model, penalty_compliances
from bogiefem.solver.constraints.ground import GroundMotion
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.contact.condensation import all_patterns, gaps_of
from bogiefem.solver.linear.direct.cholesky import Cholesky
from bogiefem.solver.linear.direct.fronts import order_all_nodes
from bogiefem.solver.linear.saddle_point import SaddlePointSystem
from bogiefem.solver.plastic.law import Law, flat
from bogiefem.solver.plastic.strains import SHAPE, StrainOperator
from bogiefem.solver.system import FITS_IN_MEMORY

_TOLERANCE, _MOST_ITERATIONS = 1e-5, 30  # of a solve with the factor, which mostly needs none


class PlasticStructure:
    """Bushes and pins stay elastic, as their strength is not known.

    A contact gives way as one more layer of elements would, which changes no collapse load.
    """

    def __init__(self, model: Model) -> None:
        joins = (c.by_penalty() if isinstance(c, Bond) else c for c in model.connections)
        self.model, self.operator = model, StrainOperator(model.mesh, model.materials)
        strengths = np.full(len(model.bodies), np.inf)
        strengths[: len(model.part.bodies)] = [m.yield_strength for m in model.part.materials]
        self.strengths: Floats = strengths[self.operator.bodies]  # of each element [MPa]
        self.law = Law.of(self.operator.lengths, self.strengths)

        self._gap_scales = _contact_compliances(model) ** -0.5
        patterns = all_patterns(model)
        self._openings = csr_array(diags_array(self._gap_scales) @ patterns)
        closed = [Coupling(csr_array(patterns.T @ patterns), patterns)] if model.interfaces else []
        # The closed contacts give the factor its pattern, and tell which motions are free.
        self.restraints = Restraints(replace(model, connections=tuple(joins)), closed)
        self.ground = GroundMotion.of(model, self.restraints)
        self._elimination = order_all_nodes(model.mesh, self.restraints.coupled_nodes)
        self.entries = self._elimination.entries  # of the factor
        if self.entries > FITS_IN_MEMORY:
            raise TooLargeError(
                f"a mesh of {model.mesh.nodes.size} unknowns is too large to factorise. "
                "Raise mesh.size."
            )
        size = model.mesh.nodes.size
        self._linear = self.restraints.added_to(bsr_array((size, size), blocksize=(3, 3)), closed)
        compliances = self.restraints.compliances
        self.rates = np.divide(1, compliances, out=0 * compliances, where=compliances > 0)
        self._system: SaddlePointSystem | None = None
        self._moduli: Floats | None = None
        self.gap_moduli = np.ones(len(self._gap_scales))

    def strain(self, displacement: Floats) -> Floats:
        """Flat, as `Law` takes it."""
        return flat(self.operator.strains(displacement), self._openings @ displacement)

    def initial_strain(self, case: int) -> Floats:
        """At no displacement."""
        expansion = self.operator.of_expansion(self.model.strains(case))
        return flat(-expansion, self._gap_scales * gaps_of(self.model)[:, case])

    def forces(self, stress: Floats) -> Floats:
        of_elements, of_gaps = self.law.split(stress)
        return np.asarray(self.operator.forces(of_elements) + self._openings.T @ of_gaps)

    def contact_forces(self, stress: Floats) -> Floats:
        """At each corner [N]. Positive pushes."""
        return -self._gap_scales * self.law.split(stress)[1]

    def spring_forces(self, displacement: Floats) -> Floats:
        """Those that hold the beds, bonds and springs at that displacement [N]."""
        rows = self.restraints.rows
        return np.asarray(
            self._linear @ displacement + rows.T @ (self.rates * (rows @ displacement))
        )

    @property
    def may_lean(self) -> bool:
        """Whether a part that yields far may find a spring or a contact to carry it."""
        return bool(self.rates.any() or self.restraints.beds or self.model.interfaces)

    @property
    def is_elastic(self) -> bool:
        """Whether it has a factor, and that is of the elastic elements."""
        return self._system is not None and self._moduli is None

    def factorise(self, moduli: Floats | None, gap_moduli: Floats) -> None:
        """As `Law.tangent` gives them. Without `moduli` the elements are elastic."""
        self._system, self._moduli, self.gap_moduli = None, moduli, gap_moduli
        shape, restraints = (len(self.strengths), *SHAPE, SHAPE[1]), self.restraints
        matrix = self.operator.stiffness(
            np.broadcast_to(np.eye(SHAPE[1]), shape) if moduli is None else moduli
        )
        if self._linear.nnz or len(gap_moduli):
            contacts = self._openings.T @ diags_array(gap_moduli) @ self._openings
            matrix = matrix + (self._linear + bsr_array(contacts, blocksize=(3, 3)))
        restraints.held.decouple(matrix)
        factor = Cholesky(matrix, self._elimination, restraints.null_space)
        self._system = SaddlePointSystem(
            matrix, factor, restraints.null_space, restraints.constraint_matrix, _MOST_ITERATIONS
        )

    def linear_stress(self, strain: Floats) -> Floats:
        """By the moduli of the factor."""
        vectors, gaps = self.law.split(strain)
        if self._moduli is not None:
            vectors = np.einsum("evab,evb->eva", self._moduli, vectors)
        return flat(vectors, self.gap_moduli * gaps)

    def solve(self, forces: Floats, shifts: Floats | None = None) -> tuple[Floats, Floats]:
        """The displacement by the factor, and the multipliers of the constraint rows."""
        assert self._system is not None
        gaps = np.zeros(len(self.rates)) if shifts is None else shifts
        free = self.restraints.held.free_part(forces)
        found = self._system.solve(free[:, None], gaps[:, None], _TOLERANCE)
        rigid = self.restraints.null_space @ found.rigid_amplitudes
        return (found.deformation + rigid)[:, 0], found.multipliers[:, 0]


def _contact_compliances(model: Model) -> Floats:
    """At each corner of all the interfaces [mm/N]"""
    modulus = min(material.E for material in model.materials)
    return np.concatenate([[], *(penalty_compliances(each, modulus) for each in model.interfaces)])
