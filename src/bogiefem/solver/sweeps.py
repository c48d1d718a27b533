"""The loops that an iteration spends its time in. Their vectors are (node, 3)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bsr_array

from bogiefem.arrays import Floats, Indices
from bogiefem.compiled import compiled, inlined
from bogiefem.solver.blocks import diagonal_blocks, unpacked

_Three = tuple[float, float, float]


def product(matrix: bsr_array, vectors: Floats) -> Floats:
    """`matrix @ vectors`, and for a single vector twice as fast."""
    if vectors.ndim > 1:
        return np.asarray(matrix @ vectors)
    return _multiply(*unpacked(matrix), vectors.reshape(-1, 3)).ravel()


class GaussSeidel:
    """Balances each node in turn, from the lower triangle of the matrix in single precision.

    Each direction has a copy of its own, as memory is read three times as fast forwards.
    """

    def __init__(self, matrix: bsr_array) -> None:
        inverses = np.linalg.inv(diagonal_blocks(matrix)).reshape(-1, 9).astype(float, copy=False)
        order = np.arange(len(inverses))
        self._forwards, self._backwards = (
            (rows, *_lower_triangle(*unpacked(matrix), rows), inverses[rows])
            for rows in (order, order[::-1].copy())
        )

    def forwards(self, loads: Floats) -> tuple[Floats, Floats]:
        """From rest. Gives the motions, and the loads that they leave unbalanced."""
        motions, left = np.zeros_like(loads), np.zeros_like(loads)
        _sweep(*self._forwards, loads, motions, left)
        return motions, left

    def backwards(self, loads: Floats, motions: Floats) -> None:
        left = loads.copy()
        _sweep(*self._backwards, left, motions, left)


@compiled
def _multiply(starts: Indices, columns: Indices, blocks: Floats, vector: Floats) -> Floats:
    result = np.empty_like(vector)
    for row in range(len(vector)):
        sums = _row_sum(starts[row], starts[row + 1], columns, blocks, vector)
        result[row, 0], result[row, 1], result[row, 2] = sums
    return result


@compiled
def _sweep(
    rows: Indices,
    starts: Indices,
    columns: Indices,
    blocks: Floats,
    inverses: Floats,
    loads: Floats,
    motions: Floats,
    left: Floats,
) -> None:
    """What each new motion exerts on the nodes numbered before it is taken from `left`."""
    for step, row in enumerate(rows):
        u, v, w = _row_sum(starts[step], starts[step + 1], columns, blocks, motions)
        x, y, z = _times(inverses, step, loads[row, 0] - u, loads[row, 1] - v, loads[row, 2] - w)
        motions[row, 0], motions[row, 1], motions[row, 2] = x, y, z
        for at in range(np.uint64(starts[step]), np.uint64(starts[step + 1])):
            node = columns[at]
            u = left[node, 0] - (blocks[at, 0] * x + blocks[at, 3] * y + blocks[at, 6] * z)
            v = left[node, 1] - (blocks[at, 1] * x + blocks[at, 4] * y + blocks[at, 7] * z)
            w = left[node, 2] - (blocks[at, 2] * x + blocks[at, 5] * y + blocks[at, 8] * z)
            left[node, 0], left[node, 1], left[node, 2] = u, v, w


@compiled
def _lower_triangle(
    starts: Indices, columns: Indices, blocks: Floats, rows: Indices
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Of these rows, in their order."""
    kept_starts = np.zeros(len(starts), dtype=np.uint32)
    kept_columns = np.empty(len(columns), dtype=np.uint32)  # memory that is not used costs nothing
    kept, count = np.empty(blocks.shape, dtype=np.float32), 0
    for step, row in enumerate(rows):
        for at in range(starts[row], starts[row + 1]):
            if columns[at] < row:
                kept_columns[count] = columns[at]
                for entry in range(9):
                    kept[count, entry] = blocks[at, entry]
                count += 1
        kept_starts[step + 1] = count
    return kept_starts, kept_columns[:count], kept[:count]


@inlined
def _row_sum(start: int, stop: int, columns: Indices, blocks: Floats, vector: Floats) -> _Three:
    first = second = third = 0.0
    for at in range(np.uint64(start), np.uint64(stop)):
        node = columns[at]
        x, y, z = _times(blocks, at, vector[node, 0], vector[node, 1], vector[node, 2])
        first, second, third = first + x, second + y, third + z
    return first, second, third


@inlined
def _times(blocks: Floats, at: int, x: float, y: float, z: float) -> _Three:
    return (
        blocks[at, 0] * x + blocks[at, 1] * y + blocks[at, 2] * z,
        blocks[at, 3] * x + blocks[at, 4] * y + blocks[at, 5] * z,
        blocks[at, 6] * x + blocks[at, 7] * y + blocks[at, 8] * z,
    )
