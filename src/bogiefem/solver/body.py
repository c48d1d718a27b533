"""One elastic body on its supports, ready to take any loads."""

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.runtime.threads import side_by_side
from bogiefem.solver.balance import Balance, check_balance
from bogiefem.solver.constraints.ground import GroundMotion
from bogiefem.solver.linear.blocks import block_diagonal
from bogiefem.solver.linear.direct.cholesky import Cholesky
from bogiefem.solver.linear.direct.fronts import order_all_nodes
from bogiefem.solver.linear.iterative.two_level import TwoLevelMultigrid
from bogiefem.solver.linear.saddle_point import SaddlePointSolution, SaddlePointSystem
from bogiefem.solver.supported import SupportedStiffness

MAX_ITERATIONS = 1500
FITS_IN_MEMORY = 900_000_000  # entries of a factor, of 8 bytes each
TOLERANCE = 1e-7  # of the residual, against the load
_SECOND_PASS_TOLERANCE = 1e-4
# The balance need hold only to 1e-15 of E·L·u, but always to 1e-5 of the loads.
_FLOOR_OF_STIFFNESS, _MAX_FLOOR_OF_LOADS = 1e-9, 10
_MOST_THREADS = 4

# For each pin, the nodal forces that turn its reaction into a push alone.
PinCorrections = dict[MeanRestraint, Floats]


class BodySolver:
    """Loads and displacements have one column a case."""

    def __init__(
        self,
        body: Body,
        supported: SupportedStiffness,
        max_entries: int,
        max_iterations: int = MAX_ITERATIONS,
    ):
        """The matrix is factorised if its factor has no more than `max_entries` entries."""
        matrix, restraints = supported.matrix, supported.restraints
        self.body, self.restraints, self._stiffness = body, restraints, supported
        self.loads: Floats = np.stack([case.forces.ravel() for case in body.cases], axis=1)
        self._ground = GroundMotion.of(body, restraints)
        null_space, is_held = restraints.null_space, restraints.held.is_held
        constraints = restraints.constraint_matrix
        self.factor: Cholesky | None = None
        if matrix.nnz <= max_entries:
            elimination = order_all_nodes(body.mesh)
            if elimination.entries <= max_entries:
                self.factor = Cholesky(matrix, elimination, null_space)
        preconditioner = self.factor or TwoLevelMultigrid(matrix, null_space, body.mesh, is_held)
        self._system = SaddlePointSystem(
            matrix, preconditioner, null_space, constraints, max_iterations
        )

    def solve(self, forces: Floats, tolerance: float = TOLERANCE) -> SaddlePointSolution:
        restraints, ground = self.restraints, self._ground
        gaps = np.zeros((len(restraints.rows), forces.shape[1]))
        if not ground.greatest.any():
            return self._system.solve(restraints.held.free_part(forces), gaps, tolerance)
        of_ground = ground.bed_forces - self._stiffness.internal_forces(ground.prescribed)
        free_loads = restraints.held.free_part(forces + of_ground)
        gaps += ground.shifts - restraints.rows @ ground.prescribed
        # Moving the ground alone takes forces far above the final ones, so solve twice.
        first = self._system.solve(free_loads, gaps, TOLERANCE)
        return self._system.refine(first, free_loads, _SECOND_PASS_TOLERANCE)

    def displacements(self, solution: SaddlePointSolution) -> Floats:
        rigid = self.restraints.null_space @ solution.rigid_amplitudes
        return np.asarray(self._ground.prescribed + solution.deformation + rigid)

    def inertia_relief(self, solution: SaddlePointSolution) -> Floats:
        """The inertia forces that balance what is left in the free motions."""
        return self.restraints.forces_of(self.restraints.relief_rows, solution.multipliers)

    def flexibility(self, patterns: csr_array) -> Floats:
        """B·K⁻¹·Bᵀ on the supports [mm/N], where B has a pattern of nodal forces a row."""
        assert self.factor is not None
        free = (patterns @ block_diagonal(self.restraints.held.free)).tocsr()
        return self.factor.flexibility(free) - self._system.flexibility_reduction(free)

    @property
    def pins(self) -> list[MeanRestraint]:
        return [restraint for restraint in self.restraints.mean if restraint.only_pushes]

    def pin_corrections(self, solution: SaddlePointSolution) -> PinCorrections:
        amplitudes = {
            pin: solution.multipliers[self.restraints.rows_of[pin]].T for pin in self.pins
        }
        return {
            pin: np.stack([pin.release_pull(case) for case in cases], axis=1)
            for pin, cases in amplitudes.items()
        }

    def balances(
        self,
        solution: SaddlePointSolution,
        corrections: PinCorrections,
        relief: Floats,
        contact: Floats,
    ) -> list[Balance]:
        """`relief` and `contact` are the nodal forces of inertia relief and of other bodies."""
        body, restraints = self.body, self.restraints
        deformed = self._ground.prescribed + solution.deformation
        forces = self.loads + self._ground.bed_forces + contact + sum(corrections.values())
        internal = self._stiffness.internal_forces(deformed)
        on_held = internal + restraints.rows.T @ solution.multipliers - forces
        stiffness = body.material.E * body.mesh.extent
        # A displacement that strains nothing has no forces to compare with but rounding errors.
        roundings = 1e-6 * stiffness * np.broadcast_to(self._ground.greatest, len(body.cases))

        def of_case(index: int) -> Balance:
            case, multipliers = body.cases[index], solution.multipliers[:, index]
            reactions = restraints.reactions(
                case, deformed[:, index], on_held[:, index], multipliers
            )
            reactions += [(pin.name, f[:, index].reshape(-1, 3)) for pin, f in corrections.items()]
            of_relief = relief[:, index].reshape(-1, 3)
            of_contact = contact[:, index].reshape(-1, 3)
            # On a very soft bed the travel is so long that its last digits are worth a force.
            travel = _FLOOR_OF_STIFFNESS * stiffness * np.abs(deformed[:, index]).max()
            floor = roundings[index] + min(travel, _MAX_FLOOR_OF_LOADS * np.abs(case.forces).sum())
            return check_balance(case, body.mesh.nodes, reactions, of_relief, of_contact, floor)

        return side_by_side(of_case, range(len(body.cases)), _MOST_THREADS)
