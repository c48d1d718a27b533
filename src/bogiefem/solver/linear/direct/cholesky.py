"""The direct solver: multifrontal Cholesky factorisation (Duff and Reid, 1983).

Contact needs B·K⁻¹·Bᵀ for some thousand rows of B. No library with wheels for every platform
gives that, and solving for the rows one by one takes a hundred times as long.
"""

import numpy as np
from scipy.linalg import blas
from scipy.sparse import bsr_array, csr_array

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.solver.linear.direct.factorisation import extend_add, factorise
from bogiefem.solver.linear.direct.fronts import Elimination


class Cholesky:
    """Calling it solves for one load, or for columns of loads."""

    def __init__(self, matrix: bsr_array, elimination: Elimination, null_space: Floats) -> None:
        self._fronts = fronts = elimination.fronts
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
        steps = list(zip(self._unknowns, self._blocks, strict=True)) if values.size else []
        for (own, boundary), (inverse, below) in steps:
            values[own] = solved = blas.dtrmm(1, inverse, values[own], lower=1)
            values[boundary] -= _product(below, solved)
        for (own, boundary), (inverse, below) in reversed(steps):
            rest = values[own] - _product(below.T, values[boundary])
            values[own] = blas.dtrmm(1, inverse, rest, lower=1, trans_a=1)
        return values.reshape(loads.shape)

    def apply(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        motions[:] = self(loads)

    def flexibility(self, patterns: csr_array) -> Floats:
        """B·K⁻¹·Bᵀ, where B has a pattern of forces a row. Fronts carry only those they meet."""
        by_unknown, total = patterns.T.tocsr(), np.zeros((patterns.shape[0],) * 2)
        carried: dict[int, tuple[Indices, Floats]] = {}
        for index, front in enumerate(self._fronts):
            (own, boundary), (inverse, below) = self._unknowns[index], self._blocks[index]
            here = by_unknown[own].tocoo()
            handed = {child: carried.pop(child) for child in front.children if child in carried}
            met = np.unique(np.concatenate([here.col, *(rows for rows, _ in handed.values())]))
            if not len(met):
                continue
            forces = np.zeros((len(own) + len(boundary), len(met)))
            forces[here.row, np.searchsorted(met, here.col)] = here.data
            for child, (rows, block) in handed.items():
                places = unknowns_of(front.children[child]), np.searchsorted(met, rows)
                forces[np.ix_(*places)] += block
            solved = blas.dtrmm(1, inverse, forces[: len(own)], lower=1)
            square = blas.dsyrk(1, solved, trans=1, lower=1).T
            extend_add(square, met, len(total), total.ravel(), np.empty(0), np.empty(0))
            carried[index] = met, forces[len(own) :] - _product(below, solved)
        return np.triu(total) + np.triu(total, 1).T


def _product(left: Floats, right: Floats) -> Floats:
    """By SciPy's BLAS: NumPy has its own, and the idle threads of each slow the other down."""
    if not left.size:
        return np.zeros((len(left), right.shape[1]))
    is_turned = not left.flags.f_contiguous
    return np.asarray(blas.dgemm(1, left.T if is_turned else left, right, trans_a=is_turned))
