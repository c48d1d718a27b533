"""The direct solver: multifrontal Cholesky factorisation (Duff and Reid, 1983)."""

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.direct.factorisation import factorise
from bogiefem.solver.linear.direct.flexibility import FlexibilitySum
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
        """B·K⁻¹·Bᵀ, where B has a pattern of forces a row."""
        total = FlexibilitySum(self._elimination, patterns)

        def add(indices: list[int]) -> None:
            for index in indices:
                total.add(index, *self._blocks[index])

        first, second, top = self._elimination.halves
        both(lambda: add(first), lambda: add(second))
        add(top)
        return total.finish()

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
