"""A body's stiffness on its supports, which is the same for all its cases."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, Model
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.linear.sparse_kernels import product


class SupportedStiffness:
    """The held directions are decoupled within `matrix`, so that K needs no second copy."""

    def __init__(self, body: Body) -> None:
        self.restraints = Restraints(body)
        self.matrix = self.restraints.with_beds(stiffness_matrix(body.mesh, body.material))
        self._removed = self.restraints.held.decouple(self.matrix)

    def internal_forces(self, displacements: Floats) -> Floats:
        """K·u for columns of u, with the held directions too [N]."""
        if not displacements.any():
            return np.zeros(displacements.shape)
        return np.asarray(product(self.matrix, displacements) + self._removed @ displacements)


def assemble(model: Model) -> list[SupportedStiffness]:
    return [SupportedStiffness(body) for body in model.bodies]
