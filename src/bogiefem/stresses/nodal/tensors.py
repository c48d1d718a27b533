"""Hooke's law and invariants. A tensor is six components in VTK's order: xx, yy, zz, xy, yz, xz."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Integration
from bogiefem.runtime.compiled import compiled

ROWS, COLUMNS = (0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)
_AS_MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


def hooke(material: Material, displacements: Floats, gradients: Floats) -> Floats:
    """(element, point, 6) stresses, from (element, node, 3) displacements."""
    return stress_of(material, displacement_gradients(displacements, gradients))


def displacement_gradients(displacements: Floats, gradients: Floats) -> Floats:
    """(element, point, 3, 3), from the shape functions' `gradients`."""
    return _gradients(np.ascontiguousarray(displacements), np.ascontiguousarray(gradients))


def stress_of(material: Material, grad_u: Floats) -> Floats:
    return _stresses(grad_u.reshape(-1, 3, 3), *material.lame).reshape(*grad_u.shape[:-2], 6)


def element_forces(material: Material, displacement: Floats, part: Integration) -> Floats:
    """(element, node, 3): the forces that hold each element in its strained shape [N]."""
    stress = hooke(material, displacement.take(part.tets, axis=0), part.gradients)
    return forces_of(stress * part.volumes[..., None], part)


def forces_of(weighted: Floats, part: Integration) -> Floats:
    """The same from (element, point, 6) stresses, each times the volume of its point."""
    return _forces(weighted, part.gradients)


def von_mises(tensors: Floats) -> Floats:
    rows = np.ascontiguousarray(tensors, dtype=float).reshape(-1, 6)
    return _von_mises(rows).reshape(tensors.shape[:-1])


def principal(tensors: Floats) -> Floats:
    """The three principal stresses, the greatest first."""
    return _principal(np.ascontiguousarray(tensors, dtype=float), von_mises(tensors))


def as_matrices(tensors: Floats) -> Floats:
    return tensors[..., _AS_MATRIX]


def energy_density(tensors: Floats, material: Material) -> Floats:
    """[MPa]"""
    lam, mu = material.lame
    mean = (tensors[..., 0] + tensors[..., 1] + tensors[..., 2]) / 3
    return np.asarray(von_mises(tensors) ** 2 / (6 * mu) + mean**2 / (2 * lam + 4 * mu / 3))


@compiled
def _gradients(displacements: Floats, gradients: Floats) -> Floats:
    found = np.empty((*gradients.shape[:2], 3, 3))
    for element, point, a in np.ndindex(found.shape[:3]):
        x = y = z = 0.0
        for node in range(10):
            u = displacements[element, node, a]
            x += u * gradients[element, point, node, 0]
            y += u * gradients[element, point, node, 1]
            z += u * gradients[element, point, node, 2]
        for b, slope in enumerate((x, y, z)):
            found[element, point, a, b] = slope
    return found


@compiled
def _stresses(grad_u: Floats, lam: float, mu: float) -> Floats:
    found = np.empty((len(grad_u), 6))
    for at in range(len(grad_u)):
        dilatation = grad_u[at, 0, 0] + grad_u[at, 1, 1] + grad_u[at, 2, 2]
        for component in range(6):
            a, b = ROWS[component], COLUMNS[component]
            shear = mu * (grad_u[at, a, b] + grad_u[at, b, a])
            found[at, component] = shear + lam * dilatation * (a == b)
    return found


@compiled
def _forces(weighted: Floats, gradients: Floats) -> Floats:
    found = np.zeros((len(gradients), 10, 3))
    for element, point in np.ndindex(gradients.shape[:2]):
        xx, yy, zz, xy, yz, xz = weighted[element, point]
        for node in range(10):
            x, y, z = gradients[element, point, node]
            found[element, node, 0] += xx * x + xy * y + xz * z
            found[element, node, 1] += xy * x + yy * y + yz * z
            found[element, node, 2] += xz * x + yz * y + zz * z
    return found


@compiled
def _von_mises(t: Floats) -> Floats:
    found = np.empty(len(t))
    for at in range(len(t)):
        xx, yy, zz, xy, yz, xz = t[at, 0], t[at, 1], t[at, 2], t[at, 3], t[at, 4], t[at, 5]
        normal = (xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2
        found[at] = np.sqrt(normal / 2 + 3 * (xy**2 + yz**2 + xz**2))
    return found


@compiled
def _principal(t: Floats, equivalent: Floats) -> Floats:
    """From the Lode angle. Two that are nearly equal are good to 1e-8 of the von Mises stress."""
    found = np.empty((len(t), 3))
    for at in range(len(t)):
        mean, radius = (t[at, 0] + t[at, 1] + t[at, 2]) / 3, 2 / 3 * equivalent[at]
        scale = 1 / radius if radius else 0.0
        xx, yy, zz = scale * (t[at, 0] - mean), scale * (t[at, 1] - mean), scale * (t[at, 2] - mean)
        xy, yz, xz = scale * t[at, 3], scale * t[at, 4], scale * t[at, 5]
        j3 = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
        angle = np.arccos(min(max(4 * j3, -1.0), 1.0)) / 3
        for rank in range(3):
            found[at, rank] = mean + radius * np.cos(angle - rank * 2 * np.pi / 3)
    return found
