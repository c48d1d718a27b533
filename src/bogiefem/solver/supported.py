"""A body's stiffness on its supports, which is the same for all its cases."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, Model
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.linear.sparse_kernels import product


class Supported:
    """In its `matrix` the held directions are cut loose, so that there need be no second copy."""

    def __init__(self, body: Body) -> None:
        self.restraints = Restraints(body)
        self.matrix = self.restraints.with_beds(stiffness_matrix(body.mesh, body.material))
        self._removed = self.restraints.held.cut_loose(self.matrix)

    def forces(self, displacements: Floats) -> Floats:
        """K·u for columns of u, with the held directions too [N]."""
        if not displacements.any():
            return np.zeros(displacements.shape)
        return np.asarray(product(self.matrix, displacements) + self._removed @ displacements)


def assemble(model: Model) -> list[Supported]:
    return [Supported(body) for body in model.bodies]
