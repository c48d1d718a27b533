"""The linear part of a model on its supports, ready to take any loads."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import TooLargeError
from bogiefem.loadcases.model import Model
from bogiefem.solver.constraints.ground import GroundMotion, thermal_loads
from bogiefem.solver.constraints.restraints import Rows
from bogiefem.solver.linear.direct.cholesky import Cholesky
from bogiefem.solver.linear.direct.flexibility import flexibility_alone
from bogiefem.solver.linear.direct.fronts import Elimination, order_all_nodes
from bogiefem.solver.linear.iterative.two_level import TwoLevelMultigrid
from bogiefem.solver.linear.saddle_point import SaddlePointSolution, SaddlePointSystem
from bogiefem.solver.supported import SupportedStiffness

MAX_ITERATIONS = 1500
FITS_IN_MEMORY = 900_000_000  # entries of a factor, of 8 bytes each
_LARGEST_FRONT = 100_000_000  # entries; with their updates, two of them take about 6 GB
TOLERANCE = 1e-7  # of the residual, against the load
_SECOND_PASS_TOLERANCE = 1e-4

# For each pin or spring in a bore, the nodal forces that turn its reaction into a push alone.
PinCorrections = dict[Rows, Floats]


class LinearSystem:
    """Loads and displacements have one column a case."""

    def __init__(
        self,
        model: Model,
        supported: SupportedStiffness,
        max_entries: int,
        max_iterations: int = MAX_ITERATIONS,
    ):
        """The matrix is factorised if its factor has no more than `max_entries` entries."""
        matrix, restraints, mesh = supported.matrix, supported.restraints, model.mesh
        self.model, self.restraints, self.stiffness = model, restraints, supported
        cases = range(len(model.case_names))
        self.loads: Floats = np.stack([model.forces(case).ravel() for case in cases], axis=1)
        self.ground, (thermal, expansions) = (
            GroundMotion.of(model, restraints),
            thermal_loads(model),
        )
        self.imposed_forces: Floats = self.ground.bed_forces + thermal
        self.imposed_motions: Floats = np.maximum(self.ground.greatest, expansions)  # the greatest
        null_space, couplings = restraints.null_space, restraints.coupled_nodes
        constraints = restraints.constraint_matrix
        self.factor: Cholesky | None = None
        if matrix.nnz <= max_entries and self._elimination.entries <= max_entries:
            self.factor = Cholesky(matrix, self._elimination, null_space)
        coupled = np.unique(couplings.indices) if couplings is not None else np.zeros(0, np.intp)
        preconditioner = self.factor or TwoLevelMultigrid(
            matrix, null_space, mesh, restraints.held.is_held, coupled
        )
        self._system = SaddlePointSystem(
            matrix, preconditioner, null_space, constraints, max_iterations
        )

    def solve(self, forces: Floats, tolerance: float = TOLERANCE) -> SaddlePointSolution:
        restraints, ground = self.restraints, self.ground
        gaps = np.zeros((len(restraints.compliances), forces.shape[1]))
        if not self.imposed_motions.any():
            return self._system.solve(restraints.held.free_part(forces), gaps, tolerance)
        imposed = self.imposed_forces - self.stiffness.internal_forces(ground.prescribed)
        free_loads = restraints.held.free_part(forces + imposed)
        gaps += ground.shifts - restraints.rows @ ground.prescribed
        # What is imposed takes forces far above the final ones, so solve twice.
        first = self._system.solve(free_loads, gaps, TOLERANCE)
        return self._system.refine(first, free_loads, _SECOND_PASS_TOLERANCE)

    def displacements(self, solution: SaddlePointSolution) -> Floats:
        rigid = self.restraints.null_space @ solution.rigid_amplitudes
        return np.asarray(self.ground.prescribed + solution.deformation + rigid)

    def inertia_relief(self, solution: SaddlePointSolution) -> Floats:
        """The inertia forces that balance what is left in the free motions."""
        return self.restraints.forces_of(self.restraints.relief_rows, solution.multipliers)

    def flexibility(self, patterns: csr_array) -> Floats:
        """B·K⁻¹·Bᵀ on the supports [mm/N], where B has a pattern of nodal forces a row."""
        exact = self.factor.flexibility if self.factor else self._flexibility_without_factor
        return self._system.flexibility(self.restraints.free_rows(patterns), exact)

    @cached_property
    def _elimination(self) -> Elimination:
        return order_all_nodes(self.model.mesh, self.restraints.coupled_nodes)

    def _flexibility_without_factor(self, patterns: csr_array) -> Floats:
        elimination = self._elimination
        if max(front.entries for front in elimination.fronts) > _LARGEST_FRONT:
            raise TooLargeError("the mesh is too large for contact. Raise mesh.size.")
        matrix, null_space = self.stiffness.matrix, self.restraints.null_space
        return flexibility_alone(matrix, elimination, null_space, patterns)

    @property
    def pins(self) -> list[Rows]:
        return [each for each in self.restraints.rows_of if each.only_pushes]

    def pin_corrections(self, solution: SaddlePointSolution) -> PinCorrections:
        amplitudes = {
            pin: solution.multipliers[self.restraints.rows_of[pin]].T for pin in self.pins
        }
        return {
            pin: np.stack([pin.release_pull(case) for case in cases], axis=1)
            for pin, cases in amplitudes.items()
        }
