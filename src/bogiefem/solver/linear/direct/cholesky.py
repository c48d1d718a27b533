"""The direct solver: multifrontal Cholesky factorisation (Duff and Reid, 1983).

Contact needs B·K⁻¹·Bᵀ for some thousand rows of B. No library with wheels for every platform
gives that, and solving for the rows one by one takes a hundred times as long.
"""

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.runtime.compiled import compiled
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.direct.factorisation import extend_add, factorise
from bogiefem.solver.linear.direct.fronts import Elimination
from bogiefem.solver.linear.direct.halves import Halves


class Cholesky:
    """Calling it solves for one load, or for columns of loads."""

    def __init__(self, matrix: bsr_array, elimination: Elimination, null_space: csc_array) -> None:
        fronts, self._elimination = elimination.fronts, elimination
        self._halves = Halves(elimination)
        self._unknowns = [(unknowns_of(f.own), unknowns_of(f.boundary)) for f in fronts]
        ends = np.cumsum([front.entries for front in fronts])
        stores = np.split(np.zeros(ends[-1]), ends[:-1])  # one large array gets large pages
        blocks = dict[int, tuple[Floats, Floats]]()

        def keep(index: int, pivot: Floats, inverse: Floats, below: Floats) -> None:
            pivot[:] = inverse
            blocks[index] = pivot, below

        factorise(matrix, elimination, null_space, stores.__getitem__, keep)
        self._blocks = [blocks[index] for index in range(len(fronts))]

    def __call__(self, loads: Floats) -> Floats:
        values = np.array(loads, order="C").reshape(len(loads), -1)
        if values.size:
            self._halves.substitute(values, self._forwards, self._backwards)
        return values.reshape(loads.shape)

    def apply(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        motions[:] = self(loads)

    def flexibility(self, patterns: csr_array) -> Floats:
        """B·K⁻¹·Bᵀ, where B has a pattern of forces a row. Fronts carry only those they meet."""
        by_unknown, count = patterns.T.tocsr(), patterns.shape[0]
        is_loaded = np.diff(by_unknown.indptr) > 0
        carried: dict[int, tuple[Indices, Floats]] = {}

        def summed(indices: list[int], total: Floats) -> Floats:
            for index in indices:
                children = self._elimination.fronts[index].children
                (own, boundary), (inverse, below) = self._unknowns[index], self._blocks[index]
                handed = {child: carried.pop(child) for child in children if child in carried}
                if not (handed or is_loaded[own].any()):
                    continue
                here = by_unknown[own].tocoo()
                met = np.unique(np.concatenate([here.col, *(rows for rows, _ in handed.values())]))
                forces = np.zeros((len(own) + len(boundary), len(met)))
                forces[here.row, np.searchsorted(met, here.col)] = here.data
                for child, (rows, block) in handed.items():
                    _add_at(forces, unknowns_of(children[child]), np.searchsorted(met, rows), block)
                solved = inverse @ forces[: len(own)]
                extend_add(solved.T @ solved, met, count, total.ravel(), np.empty(0), np.empty(0))
                carried[index] = met, forces[len(own) :] - below @ solved
            return total

        first, second, top = self._elimination.halves
        total, of_second = both(
            lambda: summed(first, np.zeros((count, count))),
            lambda: summed(second, np.zeros((count, count))),
        )
        total += of_second
        del of_second
        summed(top, total)
        return total + np.triu(total, 1).T

    def _forwards(self, values: Floats, fronts: Indices) -> None:
        for index in fronts:
            (own, boundary), (inverse, below) = self._unknowns[index], self._blocks[index]
            values[own] = solved = inverse @ values.take(own, axis=0)
            values[boundary] -= below @ solved

    def _backwards(self, values: Floats, fronts: Indices) -> None:
        for index in fronts:
            (own, boundary), (inverse, below) = self._unknowns[index], self._blocks[index]
            rest = values.take(own, axis=0) - below.T @ values.take(boundary, axis=0)
            values[own] = inverse.T @ rest


@compiled
def _add_at(target: Floats, rows: Indices, columns: Indices, block: Floats) -> None:
    for i, row in enumerate(rows):
        for j, column in enumerate(columns):
            target[np.uint64(row), np.uint64(column)] += block[i, j]
