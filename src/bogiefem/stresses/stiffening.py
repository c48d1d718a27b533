"""Stress stiffening: how much a case's stress stiffens or softens its own deflected shape."""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Model
from bogiefem.materials import Material
from bogiefem.stresses.nodal.tensors import as_matrices, displacement_gradients, stress_of


def softening_share(model: Model, displacement: Floats) -> float:
    """The stiffness that the stress takes from the deflected shape itself, as a share of it."""
    work, softening = 1e-300, 0.0
    for material, grad_u, volumes in gradients_at_points(model, displacement):
        stress = stress_matrices(material, grad_u) * volumes
        work += float(np.sum(stress * grad_u))
        softening -= float(np.sum(grad_u @ stress * grad_u))
    return softening / work


def most_growth(share: float) -> float:
    """Of a stress, for that softening or stiffening. It is worst where little of it is bending."""
    return float(1 + np.sqrt(3 * abs(share)))


def gradients_at_points(
    model: Model, displacement: Floats
) -> Iterator[tuple[Material, Floats, Floats]]:
    """For each run of elements: its material, the displacement's gradients, and their volumes."""
    for part in model.mesh.integration:
        grad_u = displacement_gradients(displacement[part.tets], part.gradients)
        yield model.bodies[part.body].material, grad_u, part.volumes[..., None, None]


def stress_matrices(material: Material, grad_u: Floats) -> Floats:
    return as_matrices(stress_of(material, grad_u))
