"""A model's stiffness on its supports, which is the same for all its cases."""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.bonds import Coupling
from bogiefem.loadcases.model import Model
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.linear.sparse_kernels import product


class SupportedStiffness:
    """The held directions are decoupled within `matrix`, so that K needs no second copy."""

    def __init__(self, model: Model, closed: Sequence[Coupling] = ()) -> None:
        self.restraints = Restraints(model, closed)
        self.matrix = self.restraints.added_to(stiffness_matrix(model.mesh, *model.materials))
        self._removed = self.restraints.held.decouple(self.matrix)

    def internal_forces(self, displacements: Floats) -> Floats:
        """K·u for columns of u, with the held directions too [N]."""
        if not displacements.any():
            return np.zeros(displacements.shape)
        return np.asarray(product(self.matrix, displacements) + self._removed @ displacements)


def assemble(model: Model) -> SupportedStiffness:
    return SupportedStiffness(model)
