"""A Cholesky factor in single precision, for an iteration's many solves."""

import numpy as np

from bogiefem.arrays import Floats, Indices
from bogiefem.solver.cholesky import Cholesky
from bogiefem.solver.lanes import Width, get, nought, over_lanes, put


class Substitution:
    def __init__(self, factor: Cholesky) -> None:
        unknowns = [np.concatenate(pair) for pair in factor.unknowns]
        self._unknowns = np.concatenate(unknowns)
        self._starts = np.cumsum([0, *map(len, unknowns)])
        self._owns = np.array([len(own) for own, _ in factor.unknowns])
        self._offsets = np.r_[0, np.cumsum(self._owns * np.diff(self._starts))]
        self._entries = np.empty(self._offsets[-1], dtype=np.float32)
        for start, (pivot, below) in zip(self._offsets[:-1], factor.blocks, strict=True):
            columns = self._entries[start : start + pivot.size + below.size].reshape(len(pivot), -1)
            columns[:, : len(pivot)], columns[:, len(pivot) :] = pivot.T, below.T

    def solve(self, bundle: Floats) -> None:
        """Turns its loads into their motions."""
        _substitute(bundle, self._unknowns, self._starts, self._owns, self._offsets, self._entries)


@over_lanes
def _substitute(
    width: Width,
    bundle: Floats,
    unknowns: Indices,
    starts: Indices,
    owns: Indices,
    offsets: Indices,
    entries: Floats,
) -> None:
    """Forwards and back through the fronts, whose entries lie column after column."""
    local, count = np.empty_like(bundle), len(owns)
    for step in range(2 * count):
        front = min(step, 2 * count - 1 - step)
        start, size = starts[front], starts[front + 1] - starts[front]
        for row in range(size):
            put(local, row, get(bundle, unknowns[start + row], width))
        for turn in range(owns[front]):
            column = turn if step < count else owns[front] - 1 - turn
            first = offsets[front] + column * size
            scale, at = 1.0 / entries[first + column], np.uint64(first)
            if step < count:
                solved = scale * get(local, column, width)
                for row in range(np.uint64(column + 1), np.uint64(size)):
                    put(local, row, get(local, row, width) - entries[at + row] * solved)
            else:
                taken = nought(width)
                for row in range(np.uint64(column + 1), np.uint64(size)):
                    taken = taken + entries[at + row] * get(local, row, width)
                solved = scale * (get(local, column, width) - taken)
            put(local, column, solved)
        for row in range(size):
            put(bundle, unknowns[start + row], get(local, row, width))
