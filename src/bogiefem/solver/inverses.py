"""Exact and approximate inverses of a stiffness matrix that may be free to move rigidly.

For loads that balance, they give a displacement up to a rigid motion.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import LinAlgError, qr
from scipy.sparse import bsr_array, coo_array, diags_array, eye_array, kron, sparray
from scipy.sparse.linalg import splu

from bogiefem.arrays import Floats
from bogiefem.errors import RunError
from bogiefem.meshes.element import EDGES
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.cholesky import Cholesky
from bogiefem.solver.fronts import plan_elimination

Inverse = Callable[[Floats], Floats]


def direct(matrix: bsr_array, floating: Floats, most_entries: int) -> Cholesky | None:
    """A factorisation, unless it is too large. `floating` has the rigid motions as columns."""
    if matrix.nnz > most_entries:
        return None
    elimination = plan_elimination(matrix)
    if elimination.entries > most_entries:
        return None
    try:
        return Cholesky(matrix, elimination, _steadying_springs(matrix, floating))
    except LinAlgError:
        raise RunError(
            "the part is too slender, or its mesh too poor, for the equations to be solved. "
            "Check the material, or try another mesh.size."
        ) from None


def two_level(matrix: bsr_array, floating: Floats, mesh: Mesh, free: Floats) -> Inverse:
    """3×3 block Jacobi, plus an exact solve on the linear elements of the corner nodes.

    `free` projects each node onto the directions in which it is not held.
    """
    corners = mesh.corner_count
    spread = kron(_linear_interpolation(mesh), eye_array(3), format="bsr")
    spread = block_diagonal(free) @ spread @ block_diagonal(free[:corners])
    held = block_diagonal((np.eye(3) - free[:corners]) * matrix.diagonal().mean())
    coarse = _superlu(spread.T @ (matrix @ spread) + held, floating[: 3 * corners])
    spread = spread.tocsr()
    spread.eliminate_zeros()
    gather = spread.T.tocsr()

    rows = np.repeat(np.arange(len(free)), np.diff(matrix.indptr))
    jacobi = block_diagonal(np.linalg.inv(matrix.data[rows == matrix.indices]))
    return lambda loads: jacobi @ loads + spread @ coarse(gather @ loads)


def _superlu(matrix: sparray, floating: Floats) -> Inverse:
    """Slower to factorise than `Cholesky`, but quicker for many single loads in threads."""
    factors = splu(
        (matrix.tocsc() + diags_array(_steadying_springs(matrix, floating))).tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )
    solve: Inverse = factors.solve
    return solve


def _steadying_springs(matrix: sparray, floating: Floats) -> Floats:
    """As many springs as there are rigid motions hold the part without straining it."""
    springs = np.zeros(matrix.shape[0])
    if motions := floating.shape[1]:
        springs[qr(floating.T, mode="r", pivoting=True)[1][:motions]] = matrix.diagonal().mean()
    return springs


def _linear_interpolation(mesh: Mesh) -> sparray:
    """From the corner nodes to all the nodes."""
    ends = np.empty((len(mesh.nodes), 2), dtype=np.int32)
    ends[: mesh.corner_count] = np.arange(mesh.corner_count)[:, None]
    ends[mesh.tets[:, 4:]] = mesh.tets[:, EDGES]
    rows = np.repeat(np.arange(len(ends), dtype=np.int32), 2)
    return coo_array((np.full(ends.size, 0.5), (rows, ends.ravel()))).tocsr()


def block_diagonal(blocks: Floats) -> bsr_array:
    indices = np.arange(len(blocks) + 1, dtype=np.int32)
    return bsr_array((blocks, indices[:-1], indices))
