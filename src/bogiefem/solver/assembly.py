"""The stiffness matrix, assembled in 3×3 node blocks from the scalar shape functions.

The unknown 3·n + a is the displacement of node n along axis a.
"""

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.materials import Material
from bogiefem.meshes.mesh import Mesh


def stiffness_matrix(mesh: Mesh, material: Material) -> bsr_array:
    """[N/mm]. Block (i, j) is λ·S + μ·Sᵀ + μ·tr(S)·I, where S = ∫ ∇Nᵢ ⊗ ∇Nⱼ dV."""
    count = len(mesh.nodes)
    pairs, places = np.unique(
        mesh.tets[:, :, None] * count + mesh.tets[:, None], return_inverse=True
    )
    sums, done = np.zeros((3, 3, len(pairs))), 0
    for part in mesh.integration:
        here = places[done : done + len(part.tets)].ravel()
        done += len(part.tets)
        gradients = part.gradients.reshape(*part.volumes.shape, 30)
        products = (gradients * part.volumes[..., None]).transpose(0, 2, 1) @ gradients
        products = products.reshape(-1, 10, 3, 10, 3)
        for a, b in np.ndindex(3, 3):
            np.add.at(sums[a, b], here, products[:, :, a, :, b].ravel())

    lam, mu = material.lame
    blocks, trace = np.empty((len(pairs), 3, 3)), np.trace(sums)
    for a, b in np.ndindex(3, 3):
        blocks[:, a, b] = lam * sums[a, b] + mu * sums[b, a] + (mu * trace if a == b else 0)
    row_starts = np.searchsorted(pairs, np.arange(count + 1) * count)
    indices = ((pairs % count).astype(np.int32), row_starts.astype(np.int32))
    return bsr_array((blocks, *indices), shape=(3 * count, 3 * count))
