"""Hooke's law and invariants. A tensor is six components in VTK's order: xx, yy, zz, xy, yz, xz."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Integration

_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]

_AS_MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


def hooke(material: Material, displacements: Floats, gradients: Floats) -> Floats:
    """(element, point, 6) stresses, from (element, node, 3) displacements."""
    return stress_of(material, displacement_gradients(displacements, gradients))


def displacement_gradients(displacements: Floats, gradients: Floats) -> Floats:
    """(element, point, 3, 3), from the shape functions' `gradients`."""
    return np.asarray(displacements.transpose(0, 2, 1)[:, None] @ gradients)


def stress_of(material: Material, grad_u: Floats) -> Floats:
    lam, mu = material.lame
    stress = mu * (grad_u[..., _ROWS, _COLUMNS] + grad_u[..., _COLUMNS, _ROWS])
    stress[..., :3] += lam * np.trace(grad_u, axis1=2, axis2=3)[..., None]
    return np.asarray(stress)


def element_forces(material: Material, displacement: Floats, part: Integration) -> Floats:
    """(element, node, 3): the forces that hold each element in its strained shape [N]."""
    stress = as_matrices(hooke(material, displacement[part.tets], part.gradients))
    return np.asarray(np.sum(part.gradients @ (stress * part.volumes[..., None, None]), axis=1))


def von_mises(tensors: Floats) -> Floats:
    xx, yy, zz, xy, yz, xz = np.moveaxis(tensors, -1, 0)
    normal = (xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2
    return np.asarray(np.sqrt(normal / 2 + 3 * (xy**2 + yz**2 + xz**2)))


def principal(tensors: Floats) -> Floats:
    """The three principal stresses, the greatest first."""
    return np.asarray(np.linalg.eigvalsh(as_matrices(tensors))[:, ::-1])


def as_matrices(tensors: Floats) -> Floats:
    return tensors[..., _AS_MATRIX]


def energy_density(tensors: Floats, material: Material) -> Floats:
    """[MPa]"""
    lam, mu = material.lame
    mean = tensors[..., :3].mean(axis=-1)
    return np.asarray(von_mises(tensors) ** 2 / (6 * mu) + mean**2 / (2 * lam + 4 * mu / 3))
