"""Stress at the nodes by averaging, with an error estimate after Zienkiewicz and Zhu (1987)."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.materials import Material
from bogiefem.meshes.element import TET
from bogiefem.meshes.mesh import Mesh, mean_at_nodes
from bogiefem.runtime.threads import side_by_side
from bogiefem.stresses.tensors import (
    energy_density,
    hooke,
    von_mises,
)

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


def _affine(points: Floats) -> Floats:
    return np.asarray(np.c_[np.ones(len(points)), points])
