"""The sparse matrix product and the Gauss-Seidel smoother, compiled for batches of loads."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bsr_array

from bogiefem.core.arrays import Floats, Indices, Singles
from bogiefem.runtime.compiled import compiled, inlined
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.batches import map_batches
from bogiefem.solver.linear.blocks import diagonal_blocks, unpacked
from bogiefem.solver.linear.simd import Value, Width, get, put, simd_kernel, zero

_Three = tuple[Value, Value, Value]
_Either = Floats | Singles


def multiply(matrix: bsr_array, batch: Floats, product: Floats) -> None:
    starts, columns, blocks = unpacked(matrix)
    half = int(np.searchsorted(starts, starts[-1] // 2))
    both(
        lambda: _multiply(batch, product, starts[: half + 1], columns, blocks),
        lambda: _multiply(batch, product[3 * half :], starts[half:], columns, blocks),
    )


def product(matrix: bsr_array, columns: Floats) -> Floats:
    """`matrix @ columns`, several times as fast."""

    def of_batch(_: object, batch: Floats) -> tuple[Floats]:
        multiply(matrix, batch, result := np.empty_like(batch))
        return (result,)

    return map_batches(of_batch, columns)[0]


class GaussSeidel:
    """Symmetric Gauss-Seidel on 3×3 node blocks, from the lower triangle in single precision.

    Two halves of the mesh are swept side by side, and then the seam between them, which takes in
    the nodes that are `coupled` to other bodies. Each direction has a copy of the triangle, as
    memory is read three times as fast forwards.
    """

    def __init__(self, matrix: bsr_array, tets: Indices, coupled: Indices) -> None:
        inverses = np.linalg.inv(diagonal_blocks(matrix)).reshape(-1, 9).astype(np.float32)
        first, second = is_in = np.zeros((2, len(inverses)), dtype=bool)
        for nodes, half in zip(is_in, np.array_split(tets, 2), strict=True):
            nodes[half], nodes[coupled] = True, True
        groups = [np.flatnonzero(nodes) for nodes in (~second, ~first, first & second)]
        ranks = np.argsort(np.concatenate(groups))

        def arrays(rows: Indices) -> tuple[NDArray[Any], ...]:
            return rows, *_lower_triangle(*unpacked(matrix), rows, ranks), inverses[rows]

        self._forwards = [arrays(rows) for rows in groups]
        self._backwards = [arrays(rows[::-1].copy()) for rows in groups]

    def forwards(self, loads: Singles, motions: Singles, residual: Singles) -> None:
        """From a zero first guess. Fills `motions`, and adds their residual to `residual`."""
        *halves, seam = (
            partial(_sweep, loads, motions, residual, *group) for group in self._forwards
        )
        both(*halves)
        seam()

    def backwards(self, loads: Singles, motions: Singles) -> None:
        """Improves `motions`, and overwrites `loads`."""
        *halves, seam = (
            partial(_sweep, loads, motions, loads, *group) for group in self._backwards
        )
        seam()
        both(*halves)


@simd_kernel
def _multiply(
    width: Width, batch: Floats, product: Floats, starts: Indices, columns: Indices, blocks: Floats
) -> None:
    for row in range(len(starts) - 1):
        _put(product, row, _row_sum(starts[row], starts[row + 1], columns, blocks, batch, width))


@simd_kernel
def _sweep(
    width: Width,
    loads: Singles,
    motions: Singles,
    residual: Singles,
    rows: Indices,
    starts: Indices,
    columns: Indices,
    blocks: Singles,
    inverses: Singles,
) -> None:
    """What each new motion exerts on the nodes before it is taken from `residual`."""
    for step in range(len(rows)):
        u, v, w = _row_sum(starts[step], starts[step + 1], columns, blocks, motions, width)
        x, y, z = _get(loads, rows[step], width)
        x, y, z = _times(inverses, step, (x - u, y - v, z - w))
        _put(motions, rows[step], (x, y, z))
        for at in range(np.uint64(starts[step]), np.uint64(starts[step + 1])):
            u, v, w = _get(residual, columns[at], width)
            u = u - (blocks[at, 0] * x + blocks[at, 3] * y + blocks[at, 6] * z)
            v = v - (blocks[at, 1] * x + blocks[at, 4] * y + blocks[at, 7] * z)
            w = w - (blocks[at, 2] * x + blocks[at, 5] * y + blocks[at, 8] * z)
            _put(residual, columns[at], (u, v, w))


@compiled
def _lower_triangle(
    starts: Indices, columns: Indices, blocks: Floats, rows: Indices, ranks: Indices
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Of these rows, in their order: the blocks of the nodes that are swept earlier."""
    most = int((starts[1:] - starts[:-1])[rows].sum())  # memory that is not used costs nothing
    kept_starts, kept_columns = np.zeros(len(rows) + 1, np.uint32), np.empty(most, np.uint32)
    kept, count = np.empty((most, 9), dtype=np.float32), 0
    for step, row in enumerate(rows):
        for at in range(starts[row], starts[row + 1]):
            if ranks[columns[at]] < ranks[row]:
                kept_columns[count] = columns[at]
                for entry in range(9):
                    kept[count, entry] = blocks[at, entry]
                count += 1
        kept_starts[step + 1] = count
    return kept_starts, kept_columns[:count], kept[:count]


@inlined
def _row_sum(
    start: int, stop: int, columns: Indices, blocks: _Either, batch: _Either, width: Width
) -> _Three:
    first = second = third = zero(batch, width)
    for at in range(np.uint64(start), np.uint64(stop)):
        x, y, z = _times(blocks, at, _get(batch, columns[at], width))
        first, second, third = first + x, second + y, third + z
    return first, second, third


@inlined
def _times(blocks: _Either, at: int, vector: _Three) -> _Three:
    x, y, z = vector
    return (
        blocks[at, 0] * x + blocks[at, 1] * y + blocks[at, 2] * z,
        blocks[at, 3] * x + blocks[at, 4] * y + blocks[at, 5] * z,
        blocks[at, 6] * x + blocks[at, 7] * y + blocks[at, 8] * z,
    )


@inlined
def _get(batch: _Either, node: int, width: Width) -> _Three:
    row = 3 * node
    return get(batch, row, width), get(batch, row + 1, width), get(batch, row + 2, width)


@inlined
def _put(batch: _Either, node: int, vector: _Three) -> None:
    for axis in range(3):
        put(batch, 3 * node + axis, vector[axis])
