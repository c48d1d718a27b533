"""Right-hand sides in batches of up to eight columns, and the vector operations on a batch.

A batch is a C-ordered array (unknown, column) of 1, 4 or 8 columns, for the kernels of `simd`.
"""

import math
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

import numpy as np
from scipy.sparse import csc_array, csr_array

from bogiefem.core.arrays import Floats, Indices
from bogiefem.runtime import threads
from bogiefem.solver.linear.simd import Width, get, put, simd_kernel, zero

_T = TypeVar("_T")
_WIDTHS = (1, 4, 8)
_BLOCK = 16  # columns
_WORTH_HALVING = 50_000  # rows


def map_batches(job: Callable[..., tuple[Floats, ...]], *arrays: Floats) -> list[Floats]:
    """Runs `job(stop, *batches)` over the arrays' columns, in threads. It must heed `stop`.

    The batches do not depend on the number of cores, so neither do the last digits of a result.
    """
    count = max(arrays[0].shape[1], 1)
    per_batch = math.ceil(count / math.ceil(count / _WIDTHS[-1]))
    width, stop = next(width for width in _WIDTHS if width >= per_batch), threading.Event()

    def run(first: int) -> list[Floats]:
        used = min(per_batch, arrays[0].shape[1] - first)
        batches = [np.zeros((len(array), width)) for array in arrays]
        for batch, array in zip(batches, arrays, strict=True):
            batch[:, :used] = array[:, first : first + used]
        return [result[:, :used] for result in job(stop, *batches)]

    with ThreadPoolExecutor(threads.count()) as pool:
        try:
            results = list(pool.map(run, range(0, count, per_batch)))
        finally:
            stop.set()  # or Ctrl-C would wait for the threads
    if len(results) == 1:
        return results[0]
    return [np.concatenate(parts, axis=1) for parts in zip(*results, strict=True)]


def in_halves(job: Callable[[slice], _T], rows: int) -> tuple[_T, ...]:
    """The job's results for slices that cover the rows, on two cores where that pays."""
    if rows < _WORTH_HALVING:
        return (job(slice(0, rows)),)
    return threads.both(lambda: job(slice(0, rows // 2)), lambda: job(slice(rows // 2, rows)))


def column_dots(first: Floats, second: Floats) -> Floats:
    """The dot product of each column with its counterpart."""
    return np.asarray(sum(in_halves(lambda rows: _dots(first[rows], second[rows]), len(first))))


def axpby(y: Floats, a: Floats, x: Floats, b: Floats) -> None:
    """y = a·y + b·x, with an a and a b for each column."""
    in_halves(lambda rows: _axpby(y[rows], a, x[rows], b), len(y))


class SparseColumns:
    """A matrix of a few columns, in blocks that are stored by their nonzero rows.

    A support's rows are those of its face, and a rigid motion's those of its body.
    """

    def __init__(self, blocks: Iterable[Floats]) -> None:
        self._blocks: list[tuple[Indices, slice, Floats]] = []
        self._count = 0
        for block in blocks:
            rows = np.flatnonzero(block.any(axis=1))
            columns = slice(self._count, self._count + block.shape[1])
            values = block if len(rows) == len(block) else block[rows]
            self._blocks.append((rows, columns, np.ascontiguousarray(values)))
            self._count = columns.stop

    def add_to(self, batch: Floats, amounts: Floats) -> None:
        """batch += columns @ amounts"""
        for rows, columns, values in self._blocks:
            in_halves(partial(_add_rows, batch, rows, values, amounts[columns]), len(rows))

    def transpose_times(self, batch: Floats) -> Floats:
        """columnsᵀ @ batch"""
        found = np.empty((self._count, batch.shape[1]))
        for rows, columns, values in self._blocks:
            met = batch if len(rows) == len(batch) else batch[rows]
            found[columns] = sum(in_halves(partial(_dot_rows, values, met), len(met)))
        return found

    def left_times(self, matrix: csr_array) -> Floats:
        """matrix @ columns"""
        products = (matrix[:, rows] @ values for rows, _, values in self._blocks)
        return np.concatenate([np.zeros((matrix.shape[0], 0)), *products], axis=1)


def dense_blocks(columns: csc_array) -> Iterator[Floats]:
    """A few of its columns at a time."""
    for first in range(0, columns.shape[1], _BLOCK):
        yield columns[:, first : first + _BLOCK].toarray(order="C")


def _add_rows(batch: Floats, rows: Indices, values: Floats, amounts: Floats, at: slice) -> None:
    _add_product(batch, rows[at], values[at], amounts)


def _dot_rows(first: Floats, second: Floats, at: slice) -> Floats:
    return np.asarray(first[at].T @ second[at])


@simd_kernel
def _dots(width: Width, first: Floats, second: Floats) -> Floats:
    total, result = zero(first, width), np.empty(len(width))
    for row in range(len(first)):
        total = total + get(first, row, width) * get(second, row, width)
    put(result, 0, total)
    return result


@simd_kernel
def _axpby(width: Width, y: Floats, a: Floats, x: Floats, b: Floats) -> None:
    of_y, of_x = get(a, 0, width), get(b, 0, width)
    for row in range(len(y)):
        put(y, row, of_y * get(y, row, width) + of_x * get(x, row, width))


@simd_kernel
def _add_product(
    width: Width, batch: Floats, rows: Indices, values: Floats, amounts: Floats
) -> None:
    for index, row in enumerate(rows):
        total = get(batch, row, width)
        for column in range(len(amounts)):
            total = total + values[index, column] * get(amounts, column, width)
        put(batch, row, total)
