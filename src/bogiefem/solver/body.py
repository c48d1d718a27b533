"""One elastic body on its supports, ready to take any loads."""

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.solver.balance import Balance, check_balance
from bogiefem.solver.linear.blocks import block_diagonal
from bogiefem.solver.linear.direct.cholesky import Cholesky
from bogiefem.solver.linear.direct.fronts import of_all_nodes
from bogiefem.solver.linear.iterative.two_level import TwoLevel
from bogiefem.solver.linear.saddle_point import Answer, SaddlePointSystem
from bogiefem.solver.supported import Supported

MOST_ITERATIONS = 1500
TOLERANCE = 1e-7  # of the residual, against the load
_SECOND_PASS_TOLERANCE = 1e-4
_LAST_DIGITS, _MOST_BLUR = 1e-9, 10  # so the balance holds to 1e-15 of E·L·u, or 1e-5 of the loads

Releases = dict[MeanRestraint, Floats]


class BodySolver:
    """Loads and displacements have one column a case."""

    def __init__(
        self, body: Body, supported: Supported, most: int, patience: int = MOST_ITERATIONS
    ):
        """The matrix is factorised if its factor has no more than `most` entries."""
        matrix, restraints = supported.matrix, supported.restraints
        self.body, self.restraints, self._forces = body, restraints, supported.forces
        self.loads: Floats = np.stack([case.forces.ravel() for case in body.cases], axis=1)
        self._prescribed = restraints.held.displacements.reshape(-1, 1)
        held, floating, border = restraints.held, restraints.floating, restraints.border
        self.factor: Cholesky | None = None
        if matrix.nnz <= most and (elimination := of_all_nodes(body.mesh)).entries <= most:
            self.factor = Cholesky(matrix, elimination, floating)
        inverse = self.factor or TwoLevel(matrix, floating, body.mesh, held.is_held)
        self._system = SaddlePointSystem(matrix, inverse, floating, border, patience)

    def respond(self, forces: Floats, tolerance: float = TOLERANCE) -> Answer:
        free_loads = self.restraints.held.free_part(forces - self._forces(self._prescribed))
        gaps = np.repeat(-self.restraints.rows @ self._prescribed, forces.shape[1], axis=1)
        if not self._prescribed.any():
            return self._system.solve(free_loads, gaps, tolerance)
        # Moving the held nodes alone takes forces far above those of the answer.
        first = self._system.solve(free_loads, gaps, TOLERANCE)
        return self._system.improve(first, free_loads, _SECOND_PASS_TOLERANCE)

    def displacements(self, answer: Answer) -> Floats:
        drift = self.restraints.floating @ answer.drift
        return np.asarray(self._prescribed + answer.straining + drift)

    def relief(self, answer: Answer) -> Floats:
        """The inertia forces that balance what is left in the free motions."""
        rows = self.restraints.relief_rows
        return -self.restraints.rows[rows].T @ answer.forces[rows]

    def flexibility(self, patterns: csr_array) -> Floats:
        """How far each pattern of forces moves under each other one [mm/N]."""
        assert self.factor is not None
        free = (patterns @ block_diagonal(self.restraints.held.free)).tocsr()
        return self.factor.flexibility(free) - self._system.restraint_of(free)

    @property
    def pins(self) -> list[MeanRestraint]:
        return [restraint for restraint in self.restraints.mean if restraint.only_pushes]

    def releases(self, answer: Answer) -> Releases:
        """For each pin, the nodal forces that turn its reaction into a push alone."""
        amplitudes = {pin: answer.forces[self.restraints.rows_of[pin]].T for pin in self.pins}
        return {
            pin: np.stack([pin.release_pull(case) for case in cases], axis=1)
            for pin, cases in amplitudes.items()
        }

    def balances(self, answer: Answer, releases: Releases, contact: Floats) -> list[Balance]:
        """`contact` are the nodal forces that other bodies exert."""
        body, restraints = self.body, self.restraints
        straining = self._prescribed + answer.straining
        forces = self.loads + contact + sum(releases.values())
        on_held = self._forces(straining) + restraints.rows.T @ answer.forces - forces
        # A displacement that strains nothing has no forces to compare with but rounding errors.
        rounding = 1e-6 * body.material.E * body.mesh.extent * np.abs(self._prescribed).max()
        reliefs, balances = self.relief(answer), []
        for index, case in enumerate(body.cases):
            amplitudes = -answer.forces[:, index]
            reactions = restraints.reactions(straining[:, index], on_held[:, index], amplitudes)
            reactions += [(pin.name, f[:, index].reshape(-1, 3)) for pin, f in releases.items()]
            relief = reliefs[:, index].reshape(-1, 3)
            pressing = contact[:, index].reshape(-1, 3)
            # On a very soft bed the travel is so long that its last digits are worth a force.
            travel = (
                _LAST_DIGITS
                * body.material.E
                * body.mesh.extent
                * np.abs(straining[:, index]).max()
            )
            blur = rounding + min(travel, _MOST_BLUR * np.abs(case.forces).sum())
            balances.append(check_balance(case, body.mesh.nodes, reactions, relief, pressing, blur))
        return balances
