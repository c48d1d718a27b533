"""A multifrontal Cholesky factorisation, on LAPACK.

Contact needs B·K⁻¹·Bᵀ for some thousand rows of B. No library with wheels for every platform
gives that, and solving for the rows one by one takes a hundred times as long.
"""

import numpy as np
from scipy.linalg import LinAlgError, blas, lapack
from scipy.sparse import bsr_array, csr_array

from bogiefem.arrays import Floats, Indices
from bogiefem.solver.fronts import Elimination

_STRIP = 96  # columns that are added at a time: few enough to skip most of the upper triangle


class Cholesky:
    """K = L·Lᵀ. Calling it solves for one load, or for columns of loads."""

    def __init__(self, matrix: bsr_array, elimination: Elimination, springs: Floats) -> None:
        """`springs` are added to the diagonal. Raises LinAlgError unless that leaves K definite."""
        self._fronts = elimination.fronts
        self._unknowns = [(_of_nodes(f.own), _of_nodes(f.border)) for f in self._fronts]
        self._factors: list[tuple[Floats, Floats]] = []
        self._places: list[Indices] = []  # of each front's border in its parent
        updates: dict[int, Floats] = {}
        place = np.full(matrix.shape[0] // 3, -1)
        for index, front in enumerate(self._fronts):
            nodes, own = np.r_[front.own, front.border], 3 * len(front.own)
            place[nodes] = np.arange(len(nodes))
            dense = _gather(matrix, front.own, place, len(nodes))
            dense[np.arange(own), np.arange(own)] += springs[self._unknowns[index][0]]
            self._places.append(np.empty(0, dtype=np.intp))
            for child in front.children:
                self._places[child] = _of_nodes(place[self._fronts[child].border])
                _add_lower(dense, self._places[child], updates.pop(child))
            place[nodes] = -1

            pivot, failed = lapack.dpotrf(dense[:own, :own], lower=1)
            if failed:
                raise LinAlgError("the matrix is not positive definite")
            below = blas.dtrsm(1, pivot, dense[own:, :own], side=1, lower=1, trans_a=1)
            self._factors.append((pivot, below))
            if len(below):
                updates[index] = blas.dsyrk(-1, below, 1, dense[own:, own:], lower=1)

    def __call__(self, loads: Floats) -> Floats:
        values = np.array(loads, order="C").reshape(len(loads), -1)
        steps = list(zip(self._unknowns, self._factors, strict=True)) if values.size else []
        for (own, border), (pivot, below) in steps:
            values[own] = solved = blas.dtrsm(1, pivot, values[own], lower=1)
            values[border] -= _product(below, solved)
        for (own, border), (pivot, below) in reversed(steps):
            rest = values[own] - _product(below.T, values[border])
            values[own] = blas.dtrsm(1, pivot, rest, lower=1, trans_a=1)
        return values.reshape(loads.shape)

    def flexibility(self, patterns: csr_array) -> Floats:
        """B·K⁻¹·Bᵀ, where B has a pattern of forces a row. Fronts carry only those they meet."""
        by_unknown, total = patterns.T.tocsr(), np.zeros((patterns.shape[0],) * 2)
        carried: dict[int, tuple[Indices, Floats]] = {}
        for index, front in enumerate(self._fronts):
            (own, border), (pivot, below) = self._unknowns[index], self._factors[index]
            here = by_unknown[own].tocoo()
            handed = {child: carried.pop(child) for child in front.children if child in carried}
            met = np.unique(np.concatenate([here.col, *(rows for rows, _ in handed.values())]))
            if not len(met):
                continue
            forces = np.zeros((len(own) + len(border), len(met)))
            forces[here.row, np.searchsorted(met, here.col)] = here.data
            for child, (rows, block) in handed.items():
                forces[np.ix_(self._places[child], np.searchsorted(met, rows))] += block
            solved = blas.dtrsm(1, pivot, forces[: len(own)], lower=1)
            _add_lower(total.T, met, blas.dsyrk(1, solved, trans=1, lower=1))
            carried[index] = met, forces[len(own) :] - _product(below, solved)
        return np.triu(total) + np.triu(total, 1).T


def _of_nodes(nodes: Indices) -> Indices:
    return (3 * nodes[:, None] + np.arange(3)).ravel()


def _product(left: Floats, right: Floats) -> Floats:
    """By SciPy's BLAS: NumPy has its own, and the idle threads of each slow the other down."""
    if not left.size:
        return np.zeros((len(left), right.shape[1]))
    is_turned = not left.flags.f_contiguous
    return np.asarray(blas.dgemm(1, left.T if is_turned else left, right, trans_a=is_turned))


def _gather(matrix: bsr_array, own: Indices, place: Indices, size: int) -> Floats:
    """A dense front, in Fortran's order, that holds the matrix's columns of its own nodes."""
    starts, counts = matrix.indptr[own], matrix.indptr[own + 1] - matrix.indptr[own]
    blocks = np.arange(counts.sum()) + np.repeat(starts - np.cumsum(counts) + counts, counts)
    columns, rows = np.repeat(np.arange(len(own)), counts), place[matrix.indices[blocks]]
    kept = rows >= 0
    turned = np.zeros((size, 3, size, 3))
    turned[columns[kept], :, rows[kept]] = matrix.data[blocks[kept]]
    return turned.reshape(3 * size, 3 * size).T


def _add_lower(target: Floats, places: Indices, update: Floats) -> None:
    """Adds a lower triangle into some rows and columns. Both arrays are in Fortran's order."""
    flat = target.T.reshape(-1)
    for start in range(0, len(places), _STRIP):
        strip = slice(start, start + _STRIP)
        targets = places[strip, None] * len(target) + places[start:]
        np.add.at(flat, targets.ravel(), update.T[strip, start:].ravel())
