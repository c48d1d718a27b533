"""Forward and back substitution with a Cholesky factor in single precision, for coarse solves."""

import numpy as np
from scipy.sparse import bsr_array, csc_array

from bogiefem.core.arrays import Floats, Indices, Singles, unknowns_of
from bogiefem.runtime.compiled import inlined
from bogiefem.solver.linear.direct.factorisation import factorise
from bogiefem.solver.linear.direct.fronts import Elimination
from bogiefem.solver.linear.direct.halves import Halves
from bogiefem.solver.linear.simd import Width, get, put, simd_kernel


class SinglePrecisionCholesky:
    def __init__(self, matrix: bsr_array, elimination: Elimination, null_space: csc_array) -> None:
        fronts = elimination.fronts
        self._unknowns = unknowns_of(np.concatenate([front.nodes for front in fronts]))
        self._starts = 3 * np.cumsum([0, *(len(front.nodes) for front in fronts)])
        self._owns = 3 * np.array([len(front.own) for front in fronts])
        self._offsets = np.cumsum([0, *(front.entries for front in fronts)])
        self._entries = np.empty(elimination.entries, dtype=np.float32)
        self._halves = Halves(elimination)

        def keep(index: int, pivot: Floats, _: Floats, below: Floats) -> None:
            columns = self._entries[slice(*self._offsets[index : index + 2])].reshape(
                len(pivot), -1
            )
            columns[:, : len(pivot)], columns[:, len(pivot) :] = pivot.T, below.T

        # Only the fronts that are being worked on are held in double precision.
        factorise(matrix, elimination, null_space, lambda i: np.zeros(fronts[i].entries), keep)

    def solve(self, batch: Singles) -> None:
        """In place: the loads become displacements."""
        arrays = self._unknowns, self._starts, self._owns, self._offsets, self._entries
        self._halves.substitute(
            batch,
            lambda values, fronts: _sweep(values, fronts, True, *arrays),
            lambda values, fronts: _sweep(values, fronts, False, *arrays),
        )


@simd_kernel
def _sweep(
    width: Width,
    batch: Singles,
    fronts: Indices,
    is_forwards: bool,
    unknowns: Indices,
    starts: Indices,
    owns: Indices,
    offsets: Indices,
    entries: Singles,
) -> None:
    """Through these fronts, whose entries lie column after column."""
    local = np.empty_like(batch)
    for front in fronts:
        start, size, own = starts[front], starts[front + 1] - starts[front], owns[front]
        for row in range(size):
            put(local, row, get(batch, unknowns[start + row], width))
        for turn in range(0, own, 3):
            column = turn if is_forwards else own - 3 - turn
            if is_forwards:
                _forwards(local, entries, offsets[front] + column * size, column, size, width)
            else:
                _backwards(local, entries, offsets[front] + column * size, column, size, width)
        for row in range(size if is_forwards else own):
            put(batch, unknowns[start + row], get(local, row, width))


@inlined
def _forwards(local: Singles, entries: Singles, at: int, top: int, size: int, width: Width) -> None:
    """For a node's three columns, which start `at` and reach the diagonal in the row `top`."""
    a, b, c = np.uint64(at), np.uint64(at + size), np.uint64(at + 2 * size)
    i, j, k, one = np.uint64(top), np.uint64(top + 1), np.uint64(top + 2), np.float32(1)
    x = one / entries[a + i] * get(local, i, width)
    y = one / entries[b + j] * (get(local, j, width) - entries[a + j] * x)
    z = one / entries[c + k] * (get(local, k, width) - entries[a + k] * x - entries[b + k] * y)
    put(local, i, x)
    put(local, j, y)
    put(local, k, z)
    for row in range(np.uint64(top + 3), np.uint64(size)):
        left = get(local, row, width) - entries[a + row] * x
        put(local, row, left - entries[b + row] * y - entries[c + row] * z)


@inlined
def _backwards(
    local: Singles, entries: Singles, at: int, top: int, size: int, width: Width
) -> None:
    a, b, c = np.uint64(at), np.uint64(at + size), np.uint64(at + 2 * size)
    i, j, k, one = np.uint64(top), np.uint64(top + 1), np.uint64(top + 2), np.float32(1)
    x, y, z = get(local, i, width), get(local, j, width), get(local, k, width)
    for row in range(np.uint64(top + 3), np.uint64(size)):
        known = get(local, row, width)
        x, y, z = (
            x - entries[a + row] * known,
            y - entries[b + row] * known,
            z - entries[c + row] * known,
        )
    z = one / entries[c + k] * z
    y = one / entries[b + j] * (y - entries[b + k] * z)
    put(local, i, one / entries[a + i] * (x - entries[a + j] * y - entries[a + k] * z))
    put(local, j, y)
    put(local, k, z)
