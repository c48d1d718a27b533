"""A Cholesky factor in single precision, for an iteration's many solves of one load each."""

import numpy as np

from bogiefem.arrays import Floats, Indices
from bogiefem.compiled import compiled
from bogiefem.solver.cholesky import Cholesky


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

    def __call__(self, loads: Floats) -> Floats:
        values = loads.flatten()
        _substitute(self._unknowns, self._starts, self._owns, self._offsets, self._entries, values)
        return values.reshape(loads.shape)


@compiled
def _substitute(
    unknowns: Indices,
    starts: Indices,
    owns: Indices,
    offsets: Indices,
    entries: Floats,
    values: Floats,
) -> None:
    """Forwards and back through the fronts, whose entries lie column after column."""
    local, count = np.empty(len(values)), len(owns)
    for step in range(2 * count):
        front = min(step, 2 * count - 1 - step)
        start, size = starts[front], starts[front + 1] - starts[front]
        for row in range(size):
            local[row] = values[unknowns[start + row]]
        for turn in range(owns[front]):
            column = turn if step < count else owns[front] - 1 - turn
            at = np.uint64(offsets[front] + column * size)
            if step < count:
                local[column] = solved = local[column] / entries[at + np.uint64(column)]
                for row in range(np.uint64(column + 1), np.uint64(size)):
                    local[row] -= entries[at + row] * solved
            else:
                taken = 0.0
                for row in range(np.uint64(column + 1), np.uint64(size)):
                    taken += entries[at + row] * local[row]
                local[column] = (local[column] - taken) / entries[at + np.uint64(column)]
        for row in range(size):
            values[unknowns[start + row]] = local[row]
