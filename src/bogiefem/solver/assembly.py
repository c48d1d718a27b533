"""The stiffness matrix, assembled in 3×3 node blocks from the scalar shape functions."""

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.core.arrays import Floats, Indices
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime import threads
from bogiefem.runtime.compiled import compiled, inlined
from bogiefem.solver.linear.blocks import unpacked, zeros_on

_MAX_THREADS = 4
_ROW_CHUNK = 512  # rows that go to one thread together


def stiffness_matrix(mesh: Mesh, *materials: Material) -> bsr_array:
    """[N/mm], with a material for each body."""
    matrix = zeros_on(mesh.node_graph)
    arrays, parts = unpacked(matrix), mesh.integration
    thread_count = min(threads.count(), _MAX_THREADS)

    def add(thread: int) -> None:
        for part in parts:
            elements = part.tets, part.gradients, part.volumes
            _add(*arrays, thread, thread_count, *elements, *materials[part.body].lame)

    threads.side_by_side(add, range(thread_count), thread_count)
    return matrix


def thermal_forces(mesh: Mesh, material: Material) -> Floats:
    """(node, 3): those that would strain a free body by 1 in every direction [N]."""
    forces = np.zeros_like(mesh.nodes)
    for part in mesh.integration:
        np.add.at(forces, part.tets, np.einsum("ep,epna->ena", part.volumes, part.gradients))
    return material.dilatation_stress * forces


@compiled
def _add(
    starts: Indices,
    columns: Indices,
    blocks: Floats,
    thread: int,
    thread_count: int,
    tets: Indices,
    gradients: Floats,
    volumes: Floats,
    lam: float,
    mu: float,
) -> None:
    """Block (i, j) is λ·S + μ·Sᵀ + μ·tr(S)·I, where S = ∫ ∇Nᵢ ⊗ ∇Nⱼ dV."""
    places = np.empty(len(starts), dtype=np.uint32)
    for element in range(len(tets)):
        for i in range(10):
            row = tets[element, i]
            if row // _ROW_CHUNK % thread_count != thread:  # no two threads write to one row
                continue
            for block in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                places[columns[block]] = block
            for j in range(10):
                xx = xy = xz = yx = yy = yz = zx = zy = zz = 0.0
                for point in range(volumes.shape[1]):
                    x, y, z = _scaled(gradients, element, point, i, volumes[element, point])
                    u, v, w = _scaled(gradients, element, point, j, 1.0)
                    xx, xy, xz = xx + x * u, xy + x * v, xz + x * w
                    yx, yy, yz = yx + y * u, yy + y * v, yz + y * w
                    zx, zy, zz = zx + z * u, zy + z * v, zz + z * w
                sums = ((xx, xy, xz), (yx, yy, yz), (zx, zy, zz))
                block = places[tets[element, j]]
                for a in range(3):
                    blocks[block, 4 * a] += mu * (xx + yy + zz)
                    for b in range(3):
                        blocks[block, 3 * a + b] += lam * sums[a][b] + mu * sums[b][a]


@inlined
def _scaled(
    gradients: Floats, element: int, point: int, node: int, factor: float
) -> tuple[float, float, float]:
    return (
        factor * gradients[element, point, node, 0],
        factor * gradients[element, point, node, 1],
        factor * gradients[element, point, node, 2],
    )
