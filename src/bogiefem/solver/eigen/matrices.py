"""The consistent mass matrix, the geometric (stress) stiffness and the pressure load stiffness."""

from collections.abc import Iterable

import numpy as np
import skfem
from scipy.sparse import coo_array, csr_array
from skfem.quadrature import get_quadrature

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.loadcases.loads import linear_field
from bogiefem.materials import Material
from bogiefem.meshes.element import TET, tabulate
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface
from bogiefem.runtime.compiled import compiled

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
    graph = mesh.node_graph
    entries, displacement = np.zeros(graph.nnz), np.ascontiguousarray(displacement)
    for part in mesh.integration:
        elements = part.tets, part.gradients, part.volumes
        _add_stress_stiffness(
            graph.indptr, graph.indices, entries, *elements, displacement, *material.lame
        )
    return csr_array((entries, graph.indices.copy(), graph.indptr), graph.shape)


def pressure_stiffness(face: Surface, pressure: Floats) -> csr_array:
    """[N/mm], from unknown to unknown. A pressure turns with its face and grows with its area.

    Without this a ring would seem to bear a third more outside pressure than it does.
    It is given as a linear field. An even one is symmetric but for the nodes on the face's rim.
    """
    triangle = skfem.ElementTriP2()
    points, weights = get_quadrature(triangle, _ORDER)
    shapes, slopes = tabulate(triangle, points.T)
    tangents = slopes @ face.nodes[face.triangles][:, None]
    turned = np.stack([slopes[:, 1], -slopes[:, 0]], axis=1)
    weighted = weights * linear_field(pressure, shapes @ face.nodes[face.triangles])
    axes = np.einsum("tp,pi,psj,tpsa->tija", weighted, shapes, turned, tangents, optimize=True)
    crossed = np.cross(axes[..., None, :], np.eye(3))  # [t, i, j, b, a]: (axis × e_b)_a
    blocks = crossed.transpose(0, 1, 4, 2, 3).reshape(-1, 18, 18)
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


@compiled
def _add_stress_stiffness(
    starts: Indices,
    columns: Indices,
    entries: Floats,
    tets: Indices,
    gradients: Floats,
    volumes: Floats,
    displacement: Floats,
    lam: float,
    mu: float,
) -> None:
    places, grad_u = np.empty(len(starts), dtype=np.uint32), np.empty((3, 3))
    forces = np.empty((10, volumes.shape[1], 3))  # σ·∇Nᵢ·dV
    for element in range(len(tets)):
        slopes = gradients[element]
        for point in range(volumes.shape[1]):
            grad_u[:] = 0
            for i, a, b in np.ndindex(10, 3, 3):
                grad_u[a, b] += displacement[tets[element, i], a] * slopes[point, i, b]
            pressure = lam * (grad_u[0, 0] + grad_u[1, 1] + grad_u[2, 2])
            for i, a in np.ndindex(10, 3):
                force = pressure * slopes[point, i, a]
                for b in range(3):
                    force += mu * (grad_u[a, b] + grad_u[b, a]) * slopes[point, i, b]
                forces[i, point, a] = force * volumes[element, point]
        for i in range(10):
            row = tets[element, i]
            for at in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                places[np.uint64(columns[at])] = at
            for j in range(10):
                total = 0.0
                for point in range(volumes.shape[1]):
                    for a in range(3):
                        total += forces[i, point, a] * slopes[point, j, a]
                entries[places[tets[element, j]]] += total
