"""The second term of the stress's power series in the load, which takes one solve."""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.stiffening import gradients_at_points, stress_matrices


def second_term(level: MeshLevel, structure: Structure, displacement: Floats) -> Iterator[Floats]:
    """Its gradients at the integration points, with the quadratic part of Green's strain."""
    material, forces = level.body.material, np.zeros_like(displacement)
    first = list(gradients_at_points(level, displacement))
    for part, (slopes, volumes) in zip(level.mesh.integration, first, strict=True):
        added = slopes @ stress_matrices(material, slopes)
        added += stress_matrices(material, slopes.swapaxes(2, 3) @ slopes / 2)
        np.add.at(forces, part.tets, np.sum(part.gradients @ (added * volumes).swapaxes(2, 3), 1))
    second = -structure.solve(forces.reshape(-1, 1)).reshape(-1, 3)
    for (slopes, _), (more, _) in zip(first, gradients_at_points(level, second), strict=True):
        yield more + slopes.swapaxes(2, 3) @ slopes / 2
