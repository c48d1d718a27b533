"""B·K⁻¹·Bᵀ, where B has a pattern of forces a row. Fronts carry only the rows that they meet.

Contact needs it for some thousand rows. No library with wheels for every platform gives that, and
solving for the rows one by one takes a hundred times as long.
"""

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.runtime.compiled import compiled
from bogiefem.solver.linear.direct.factorisation import extend_add, factorise
from bogiefem.solver.linear.direct.fronts import Elimination


class FlexibilitySum:
    """Takes each front after its children. Each half of the tree may have a thread."""

    def __init__(self, elimination: Elimination, patterns: csr_array) -> None:
        self._fronts, self._second = elimination.fronts, set(elimination.halves[1])
        self._by_unknown, count = patterns.T.tocsr(), patterns.shape[0]
        self._is_loaded = np.diff(self._by_unknown.indptr) > 0
        self._totals = [np.zeros((count, count)) for _ in range(2)]
        self._carried: dict[int, tuple[Indices, Floats]] = {}

    def add(self, index: int, inverse: Floats, below: Floats) -> None:
        """With the inverse of the front's pivot, and the rows below that."""
        front, carried = self._fronts[index], self._carried
        own, total = unknowns_of(front.own), self._totals[index in self._second]
        handed = {child: carried.pop(child) for child in front.children if child in carried}
        if not (handed or self._is_loaded[own].any()):
            return
        here = self._by_unknown[own].tocoo()
        met = np.unique(np.concatenate([here.col, *(rows for rows, _ in handed.values())]))
        forces = np.zeros((len(own) + len(below), len(met)))
        forces[here.row, np.searchsorted(met, here.col)] = here.data
        for child, (rows, block) in handed.items():
            _add_at(forces, unknowns_of(front.children[child]), np.searchsorted(met, rows), block)
        solved = inverse @ forces[: len(own)]
        extend_add(solved.T @ solved, met, len(total), total.ravel(), np.empty(0), np.empty(0))
        carried[index] = met, forces[len(own) :] - below @ solved

    def finish(self) -> Floats:
        total = self._totals.pop()
        total += self._totals.pop()
        total += np.triu(total, 1).T
        return total


def flexibility_alone(
    matrix: bsr_array, elimination: Elimination, null_space: csc_array, patterns: csr_array
) -> Floats:
    """By a factorisation that keeps none of its fronts, and so needs little memory."""
    total, (first, second, top) = FlexibilitySum(elimination, patterns), elimination.halves
    factorise(
        matrix,
        elimination,
        null_space,
        lambda index: np.zeros(elimination.fronts[index].entries),
        lambda index, _, inverse, below: total.add(index, inverse, below),
        ([first, second], top),
    )
    return total.finish()


@compiled
def _add_at(target: Floats, rows: Indices, columns: Indices, block: Floats) -> None:
    for i, row in enumerate(rows):
        for j, column in enumerate(columns):
            target[np.uint64(row), np.uint64(column)] += block[i, j]
