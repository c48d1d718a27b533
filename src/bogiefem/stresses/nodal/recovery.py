"""Nodal stress by averaging, with the Zienkiewicz–Zhu (1987) error estimate.

The factors on the local error decide verdicts: too low a value risks a wrong pass. They were chosen
on the closed forms in docs/verification.md, and its random family of notches tests them.
"""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.materials import Material
from bogiefem.meshes.element import TET
from bogiefem.meshes.mesh import Mesh, mean_at_nodes
from bogiefem.runtime.threads import side_by_side
from bogiefem.stresses.nodal.tensors import energy_density, forces_of, hooke, von_mises

# A node's error, over the scatter of the elements' stresses round it. With 1.25 the estimate was
# 10 % short on the curved beam.
_ERROR_OVER_SCATTER = 1.5
# In a coarsely meshed fillet the elements also fall short together. So an error counts up to twice,
# which it does from this share of the stress on.
_COARSE_ERROR = 0.1
# Flat elements that span a thin floor lock, and carry in shear what it carries in bending. Its
# true stress was up to 1.3 times their error times their aspect ratio beyond STOCKY.
STOCKY = 4  # the aspect ratio up to which an element is taken not to lock
_ERROR_PER_ASPECT_RATIO = 1.5  # that 1.3, with a margin
_LOCKING_RAMP = (0.5, 1.5)  # the relative errors over which that factor sets in; a judgement
# No less is ever stated: what all the elements get wrong alike leaves no scatter to see. On the
# curved beam and the tube in torsion the true error, under 0.3 %, was above the estimate.
LEAST_ERROR = 0.005
_MOST_THREADS = 4  # each takes about 200 bytes an unknown


@dataclass(frozen=True, eq=False)
class NodalStress:
    tensors: Floats  # (node, 6) [MPa]
    von_mises: Floats
    local_errors: Floats  # (node,): estimated, as a von Mises stress [MPa]
    energy_errors: Floats  # (element,): estimated, as shares of the part's strain energy
    energy: float = 0  # [N·mm]
    inherited_error: float = 0  # by how much the other bodies' meshes are stiffer still

    @property
    def stiffness_error(self) -> float:
        """How much too stiff the mesh is, which shifts the load between its paths."""
        return float(self.energy_errors.sum()) + self.inherited_error

    @property
    def errors(self) -> Floats:
        return self.local_errors + self.stiffness_error * self.von_mises


def joined_stress(of_bodies: Sequence[NodalStress]) -> NodalStress:
    """On the joined mesh of those bodies."""
    if len(of_bodies) == 1:
        return of_bodies[0]
    energy = max(sum(each.energy for each in of_bodies), 1e-300)
    return NodalStress(
        np.concatenate([each.tensors for each in of_bodies]),
        np.concatenate([each.von_mises for each in of_bodies]),
        np.concatenate([each.local_errors for each in of_bodies]),
        np.concatenate([each.energy_errors * (each.energy / energy) for each in of_bodies]),
        energy,
    )


def recover_all(mesh: Mesh, material: Material, fields: Iterable[Floats]) -> list[NodalStress]:
    return side_by_side(functools.partial(recover, mesh, material), fields, _MOST_THREADS)


def recover(mesh: Mesh, material: Material, displacement: Floats) -> NodalStress:
    """Extends each element's stress from its integration points to its nodes, and averages."""
    at_points = _at_points(mesh, material, displacement)
    values = _to_nodes(mesh) @ at_points
    tensors = _averaged(mesh, values)
    equivalent, averaged = von_mises(tensors), tensors.take(mesh.tets, axis=0)

    values -= averaged
    scatter = np.sqrt(_averaged(mesh, von_mises(values)[..., None] ** 2)[:, 0])
    errors = _ERROR_OVER_SCATTER * mean_at_nodes(mesh.tets, scatter[mesh.tets].mean(axis=1))
    errors *= 1 + errors / np.maximum(np.maximum(_COARSE_ERROR * equivalent, errors), 1e-300)
    locking = np.interp(errors / np.maximum(equivalent, 1e-300), _LOCKING_RAMP, (0, 1))
    errors *= np.maximum(_ERROR_PER_ASPECT_RATIO * locking * (mesh.aspect_ratios - STOCKY), 1)
    errors = np.maximum(errors, mesh.hidden_rise * equivalent)

    # The Zienkiewicz–Zhu estimate: the energy of what the averaging changes.
    volumes, changes = mesh.point_volumes, mesh.integration[0].values @ averaged - at_points
    energy = max(np.sum(energy_density(at_points, material) * volumes), 1e-300)
    shares = np.sum(energy_density(changes, material) * volumes, axis=1) / energy
    return NodalStress(tensors, equivalent, errors, shares, float(energy))


def error_forces(mesh: Mesh, material: Material, displacement: Floats, weights: Floats) -> Floats:
    """Nodal forces [N] whose work on any displacement is the energy product of both their errors.

    They are the gradient of the estimated error's energy, with a weight for each element.
    """
    at_points = _at_points(mesh, material, displacement)
    to_nodes, to_points = _to_nodes(mesh), mesh.integration[0].values
    changes = smoothed(mesh, at_points) - at_points
    changes *= (weights[:, None] * mesh.point_volumes)[..., None]
    # The same steps, transposed.
    weighted = to_nodes.T @ _averaged(mesh, to_points.T @ changes)[mesh.tets] - changes
    forces, start = np.zeros_like(displacement), 0
    for part in mesh.integration:
        own, start = weighted[start : start + len(part.tets)], start + len(part.tets)
        np.add.at(forces, part.tets, forces_of(own, part))
    return forces


def smoothed(mesh: Mesh, at_points: Floats) -> Floats:
    """Any (element, point, component) values, after averaging at the nodes."""
    nodal = _averaged(mesh, _to_nodes(mesh) @ at_points)
    return np.asarray(mesh.integration[0].values @ nodal[mesh.tets])


def _at_points(mesh: Mesh, material: Material, displacement: Floats) -> Floats:
    """(element, point, 6)"""
    return np.concatenate(
        [
            hooke(material, displacement.take(part.tets, axis=0), part.gradients)
            for part in mesh.integration
        ]
    )


def _to_nodes(mesh: Mesh) -> Floats:
    """(node, point): extends an element's values linearly."""
    return _affine(TET.doflocs) @ np.linalg.pinv(_affine(mesh.integration[0].local_points))


def _averaged(mesh: Mesh, of_elements: Floats) -> Floats:
    """At each node, the mean of the (element, node, component) values that it has."""
    return np.asarray(mesh.averaging @ of_elements.reshape(mesh.tets.size, -1))


def _affine(points: Floats) -> Floats:
    return np.asarray(np.c_[np.ones(len(points)), points])
