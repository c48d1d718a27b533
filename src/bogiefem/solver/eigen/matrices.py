"""The consistent mass matrix, the geometric (stress) stiffness and the pressure load stiffness."""

from collections.abc import Iterable

import numpy as np
import skfem
from scipy.sparse import coo_array, csr_array
from skfem.quadrature import get_quadrature

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.materials import Material
from bogiefem.meshes.element import TET, tabulate
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

_ORDER = 5  # the stiffness's four points would leave the mass matrix singular


def mass_matrix(mesh: Mesh, material: Material) -> csr_array:
    """[t], from node to node: it is the same along each axis."""
    points, weights = get_quadrature(TET, _ORDER)
    shapes, slopes = tabulate(TET, points.T)
    products = np.einsum("p,pi,pj->pij", weights, shapes, shapes) * material.mass(1) / 1000

    def of(tets: Indices) -> Floats:
        determinants = np.abs(np.linalg.det(slopes @ mesh.nodes[tets][:, None]))
        return np.tensordot(determinants, products, axes=1)

    return _summed(((part.tets, of(part.tets)) for part in mesh.integration), len(mesh.nodes))


def stress_stiffness(mesh: Mesh, material: Material, displacement: Floats) -> csr_array:
    """∫ ∇Nᵢ·σ·∇Nⱼ dV [N/mm], from node to node, under the stress of a displacement."""
    (lam, mu), blocks = material.lame, []
    for part in mesh.integration:
        slopes = displacement[part.tets].transpose(0, 2, 1)[:, None] @ part.gradients
        dilatation = np.trace(slopes, axis1=2, axis2=3)[..., None, None] * np.eye(3)
        stress = mu * (slopes + slopes.swapaxes(2, 3)) + lam * dilatation
        weighted = part.gradients @ (stress * part.volumes[..., None, None])
        products = np.einsum("epia,epja->eij", weighted, part.gradients, optimize=True)
        blocks.append((part.tets, products))
    return _summed(blocks, len(mesh.nodes))


def pressure_stiffness(face: Surface, pressure: float) -> csr_array:
    """[N/mm], from unknown to unknown. A pressure turns with its face and grows with its area.

    Without this a ring would seem to bear a third more outside pressure than it does.
    It is symmetric but for the nodes on the face's rim.
    """
    triangle = skfem.ElementTriP2()
    points, weights = get_quadrature(triangle, _ORDER)
    shapes, slopes = tabulate(triangle, points.T)
    tangents = slopes @ face.nodes[face.triangles][:, None]
    turned = np.stack([slopes[:, 1], -slopes[:, 0]], axis=1)
    axes = np.einsum("p,pi,psj,tpsa->tija", weights, shapes, turned, tangents, optimize=True)
    crossed = np.cross(axes[..., None, :], np.eye(3))  # [t, i, j, b, a]: (axis × e_b)_a
    blocks = pressure * crossed.transpose(0, 1, 4, 2, 3).reshape(-1, 18, 18)
    unknowns = unknowns_of(face.triangles).reshape(-1, 18)
    return _summed([(unknowns, blocks)], face.nodes.size)


def along_each_axis(matrix: csr_array, motions: Floats) -> Floats:
    """A matrix from node to node, times columns of unknowns."""
    return np.asarray(matrix @ motions.reshape(matrix.shape[0], -1)).reshape(motions.shape)


def _summed(blocks: Iterable[tuple[Indices, Floats]], size: int) -> csr_array:
    total = csr_array((size, size))
    for cells, values in blocks:
        rows, columns = np.broadcast_arrays(cells[:, :, None], cells[:, None])
        total += coo_array((values.ravel(), (rows.ravel(), columns.ravel())), (size, size)).tocsr()
    return total
