"""The second term of the stress's power series in the load, which takes one solve."""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.materials import Material
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.stiffening import gradients_at_points, stress_matrices


def second_term(
    structure: Structure, displacement: Floats
) -> Iterator[tuple[Material, Floats, Floats, Floats]]:
    """As `gradients_at_points`, and then its own, with the quadratic part of Green's strain."""
    model, forces = structure.model, np.zeros_like(displacement)
    first = list(gradients_at_points(model, displacement))
    for part, (material, slopes, volumes) in zip(model.mesh.integration, first, strict=True):
        added = slopes @ stress_matrices(material, slopes)
        added += stress_matrices(material, slopes.swapaxes(2, 3) @ slopes / 2)
        np.add.at(forces, part.tets, np.sum(part.gradients @ (added * volumes).swapaxes(2, 3), 1))
    second = -structure.solve(forces.reshape(-1, 1)).reshape(-1, 3)
    for own, (_, more, _) in zip(first, gradients_at_points(model, second), strict=True):
        yield *own, more + own[1].swapaxes(2, 3) @ own[1] / 2
