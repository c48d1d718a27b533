"""Stress at the nodes. A tensor is six components in VTK's order: xx, yy, zz, xy, yz, xz."""

from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.materials import Material
from bogiefem.meshes.element import TET
from bogiefem.meshes.mesh import Mesh

_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
_AS_MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]
# The error is judged by how far the elements at a node disagree. In a coarsely meshed fillet they
# all fall short together, by somewhat more than that scatter.
_ERROR_OVER_SCATTER = 2


@dataclass(frozen=True, eq=False)
class NodalStress:
    tensors: Floats  # (node, 6) [MPa]
    errors: Floats  # (node,): estimated, as a von Mises stress [MPa]


def recover(mesh: Mesh, material: Material, displacement: Floats) -> NodalStress:
    """Extends each element's stress from its integration points to its nodes, and averages."""
    lam, mu = material.lame
    by_element = []
    for part in mesh.integration:
        slopes = displacement[part.tets].transpose(0, 2, 1)[:, None] @ part.gradients
        stress = mu * (slopes[..., _ROWS, _COLUMNS] + slopes[..., _COLUMNS, _ROWS])
        stress[..., :3] += lam * np.trace(slopes, axis1=2, axis2=3)[..., None]
        to_nodes = _affine(TET.doflocs) @ np.linalg.pinv(_affine(part.local_points))
        by_element.append((to_nodes @ stress).reshape(-1, 6))
    values, nodes = np.concatenate(by_element), mesh.tets.ravel()
    counts = np.bincount(nodes)
    tensors = np.stack([np.bincount(nodes, component) / counts for component in values.T], axis=1)
    scatter = np.sqrt(np.bincount(nodes, von_mises(values - tensors[nodes]) ** 2) / counts)
    return NodalStress(tensors, _ERROR_OVER_SCATTER * scatter)


def von_mises(tensors: Floats) -> Floats:
    xx, yy, zz, xy, yz, xz = tensors.T
    normal = (xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2
    return np.asarray(np.sqrt(normal / 2 + 3 * (xy**2 + yz**2 + xz**2)))


def principal(tensors: Floats) -> Floats:
    """The three principal stresses, the greatest first."""
    return np.asarray(np.linalg.eigvalsh(tensors[:, _AS_MATRIX])[:, ::-1])


def _affine(points: Floats) -> Floats:
    return np.asarray(np.c_[np.ones(len(points)), points])
