"""Sparse matrices of 3×3 node blocks. The unknown 3·n + a is the motion of node n along axis a."""

import numpy as np
from scipy.sparse import bsr_array, csr_array

from bogiefem.core.arrays import Floats, Indices


def zeros_on(pairs: csr_array) -> bsr_array:
    """With room for a block wherever the graph joins two nodes."""
    blocks = np.zeros((pairs.nnz, 3, 3))
    return bsr_array((blocks, pairs.indices.copy(), pairs.indptr), shape=(3 * pairs.shape[0],) * 2)


def pattern_of(matrix: bsr_array | csr_array) -> csr_array:
    """True for every entry or block that is stored, even if it is zero."""
    return csr_array((np.ones(len(matrix.indices), dtype=bool), matrix.indices, matrix.indptr))


def block_diagonal(blocks: Floats) -> bsr_array:
    indices = np.arange(len(blocks) + 1, dtype=np.int32)
    return bsr_array((blocks, indices[:-1], indices))


def block_rows(matrix: bsr_array) -> Indices:
    """The node of each block's row."""
    return np.repeat(np.arange(len(matrix.indptr) - 1, dtype=np.int32), np.diff(matrix.indptr))


def diagonal_blocks(matrix: bsr_array) -> Floats:
    return np.asarray(matrix.data[block_rows(matrix) == matrix.indices])


def unpacked(matrix: bsr_array) -> tuple[Indices, Indices, Floats]:
    """For a compiled loop: where each row starts, and each block's column and nine entries."""
    starts, columns = (np.asarray(a, np.int32) for a in (matrix.indptr, matrix.indices))
    return starts.view(np.uint32), columns.view(np.uint32), matrix.data.reshape(-1, 9)
