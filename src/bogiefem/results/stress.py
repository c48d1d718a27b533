"""Stress at the nodes. A tensor is six components in VTK's order: xx, yy, zz, xy, yz, xz."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.materials import Material
from bogiefem.meshes.element import TET
from bogiefem.meshes.mesh import Integration, Mesh, mean_at_nodes
from bogiefem.threads import side_by_side

_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
_AS_MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]
# The error is judged by how far the elements round a node disagree. In a coarsely meshed fillet
# they also fall short together, so a scatter of _COARSE of the stress or more counts double.
_ERROR_OVER_SCATTER = 1.5
_COARSE = 0.1
# Flat elements that span a thin floor lock, and carry in shear what it carries in bending. Its
# true stress was up to 1.3 times their error times their aspect ratio beyond STOCKY. Locking
# shows in a relative error within the range _LOCKED, or above it.
_LOCKED, STOCKY, _OVER_ASPECT = (0.5, 1.5), 4, 1.5
_MOST_THREADS = 4  # each takes about 200 bytes an unknown
# No less is ever stated: what all the elements get wrong alike leaves no scatter to see.
LEAST_ERROR = 0.005


@dataclass(frozen=True, eq=False)
class NodalStress:
    tensors: Floats  # (node, 6) [MPa]
    von_mises: Floats
    local_errors: Floats  # (node,): estimated, as a von Mises stress [MPa]
    energy_errors: Floats  # (element,): estimated, as shares of the part's strain energy

    @property
    def stiffness_error(self) -> float:
        """How much too stiff the mesh is, which shifts the load between its paths."""
        return float(self.energy_errors.sum())

    @property
    def errors(self) -> Floats:
        return self.local_errors + self.stiffness_error * self.von_mises


def recover_all(mesh: Mesh, material: Material, fields: Iterable[Floats]) -> list[NodalStress]:
    return side_by_side(functools.partial(recover, mesh, material), fields, _MOST_THREADS)


def recover(mesh: Mesh, material: Material, displacement: Floats) -> NodalStress:
    """Extends each element's stress from its integration points to its nodes, and averages."""
    at_points = np.concatenate(
        [hooke(material, displacement[part.tets], part.gradients) for part in mesh.integration]
    )
    first = mesh.integration[0]
    to_nodes = _affine(TET.doflocs) @ np.linalg.pinv(_affine(first.local_points))
    values, nodes = (to_nodes @ at_points).reshape(-1, 6), mesh.tets.ravel()
    counts = np.bincount(nodes)
    tensors = np.stack([np.bincount(nodes, component) / counts for component in values.T], axis=1)
    equivalent = von_mises(tensors)

    scatter = np.sqrt(np.bincount(nodes, von_mises(values - tensors[nodes]) ** 2) / counts)
    errors = _ERROR_OVER_SCATTER * mean_at_nodes(mesh.tets, scatter[mesh.tets].mean(axis=1))
    errors *= 1 + errors / np.maximum(np.maximum(_COARSE * equivalent, errors), 1e-300)
    locking = np.interp(errors / np.maximum(equivalent, 1e-300), _LOCKED, (0, 1))
    errors *= np.maximum(_OVER_ASPECT * locking * (mesh.aspect_ratios - STOCKY), 1)
    errors = np.maximum(errors, mesh.hidden_rise * equivalent)

    # Zienkiewicz and Zhu's estimate: the energy of what the averaging changes.
    volumes = np.concatenate([part.volumes for part in mesh.integration])
    changes = first.values @ tensors[mesh.tets] - at_points
    energy = max(np.sum(energy_density(at_points, material) * volumes), 1e-300)
    shares = np.sum(energy_density(changes, material) * volumes, axis=1) / energy
    return NodalStress(tensors, equivalent, errors, shares)


def hooke(material: Material, displacements: Floats, gradients: Floats) -> Floats:
    """(element, point, 6) stresses, from (element, node, 3) displacements."""
    return stress_of(material, slopes_of(displacements, gradients))


def slopes_of(displacements: Floats, gradients: Floats) -> Floats:
    """(element, point, 3, 3): the displacement's gradient."""
    return np.asarray(displacements.transpose(0, 2, 1)[:, None] @ gradients)


def stress_of(material: Material, slopes: Floats) -> Floats:
    lam, mu = material.lame
    stress = mu * (slopes[..., _ROWS, _COLUMNS] + slopes[..., _COLUMNS, _ROWS])
    stress[..., :3] += lam * np.trace(slopes, axis1=2, axis2=3)[..., None]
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


def _affine(points: Floats) -> Floats:
    return np.asarray(np.c_[np.ones(len(points)), points])
