"""A multifrontal Cholesky factorisation, on LAPACK.

Contact needs B·K⁻¹·Bᵀ for some thousand rows of B. No library with wheels for every platform
gives that, and solving for the rows one by one takes a hundred times as long.
"""

import numpy as np
from scipy.linalg import LinAlgError, blas, lapack
from scipy.sparse import bsr_array, csr_array

from bogiefem.arrays import Floats, Indices
from bogiefem.compiled import compiled
from bogiefem.solver.blocks import unknowns_of, unpacked
from bogiefem.solver.fronts import Elimination


class Cholesky:
    """K = L·Lᵀ. Calling it solves for one load, or for columns of loads.

    A front has three dense parts in Fortran's order: its `pivot`, the rows `below` that, and the
    `update` that it hands to its parent.
    """

    def __init__(self, matrix: bsr_array, elimination: Elimination, springs: Floats) -> None:
        """`springs` are added to the diagonal. Raises LinAlgError unless that leaves K definite."""
        self._fronts, arrays = elimination.fronts, unpacked(matrix)
        self.unknowns = [(unknowns_of(f.own), unknowns_of(f.border)) for f in self._fronts]
        self.blocks: list[tuple[Floats, Floats]] = []  # each front's pivot, and the rows below
        self._places: dict[int, Indices] = {}  # of each front's border in its parent
        store, updates = np.zeros(elimination.entries), dict[int, Floats]()
        place = np.full(matrix.shape[0] // 3, -1)
        for index, front in enumerate(self._fronts):
            own, border = 3 * len(front.own), 3 * len(front.border)
            pivot, below, store = np.split(store, [own * own, own * (own + border)])
            update = np.zeros(border * border)
            nodes = np.concatenate([front.own, front.border])
            place[nodes] = np.arange(len(nodes))
            _gather(*arrays, front.own, place, pivot, below)
            pivot[:: own + 1] += springs[self.unknowns[index][0]]
            for child in front.children:
                self._places[child] = unknowns_of(place[self._fronts[child].border])
                _add_lower(updates.pop(child), self._places[child], own, pivot, below, update)
            place[nodes] = -1

            pivot, failed = lapack.dpotrf(pivot.reshape(own, own).T, lower=1, overwrite_a=1)
            if failed:
                raise LinAlgError("the matrix is not positive definite")
            below = below.reshape(own, border).T
            if border:
                below = blas.dtrsm(1, pivot, below, side=1, lower=1, trans_a=1, overwrite_b=1)
                square = update.reshape(border, border).T
                updates[index] = blas.dsyrk(-1, below, 1, square, lower=1, overwrite_c=1).T
            self.blocks.append((pivot, below))

    def __call__(self, loads: Floats) -> Floats:
        values = np.array(loads, order="C").reshape(len(loads), -1)
        steps = list(zip(self.unknowns, self.blocks, strict=True)) if values.size else []
        for (own, border), (pivot, below) in steps:
            values[own] = solved = blas.dtrsm(1, pivot, values[own], lower=1)
            values[border] -= _product(below, solved)
        for (own, border), (pivot, below) in reversed(steps):
            rest = values[own] - _product(below.T, values[border])
            values[own] = blas.dtrsm(1, pivot, rest, lower=1, trans_a=1)
        return values.reshape(loads.shape)

    def fill(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        motions[:] = self(loads)

    def flexibility(self, patterns: csr_array) -> Floats:
        """B·K⁻¹·Bᵀ, where B has a pattern of forces a row. Fronts carry only those they meet."""
        by_unknown, total = patterns.T.tocsr(), np.zeros((patterns.shape[0],) * 2)
        carried: dict[int, tuple[Indices, Floats]] = {}
        for index, front in enumerate(self._fronts):
            (own, border), (pivot, below) = self.unknowns[index], self.blocks[index]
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
            square = blas.dsyrk(1, solved, trans=1, lower=1).T
            _add_lower(square, met, len(total), total.ravel(), np.empty(0), np.empty(0))
            carried[index] = met, forces[len(own) :] - _product(below, solved)
        return np.triu(total) + np.triu(total, 1).T


def _product(left: Floats, right: Floats) -> Floats:
    """By SciPy's BLAS: NumPy has its own, and the idle threads of each slow the other down."""
    if not left.size:
        return np.zeros((len(left), right.shape[1]))
    is_turned = not left.flags.f_contiguous
    return np.asarray(blas.dgemm(1, left.T if is_turned else left, right, trans_a=is_turned))


@compiled
def _gather(
    starts: Indices,
    columns: Indices,
    blocks: Floats,
    own: Indices,
    place: Indices,
    pivot: Floats,
    below: Floats,
) -> None:
    """Puts the matrix's columns of a front's own nodes into its parts, which are flat."""
    size = 3 * len(own)
    for index, node in enumerate(own):
        for at in range(starts[node], starts[node + 1]):
            row = 3 * place[columns[at]]
            for entry in range(9 if row >= 0 else 0):
                column, down = 3 * index + entry // 3, row + entry % 3
                if row < size:
                    pivot[column * size + down] = blocks[at, entry]
                else:
                    below[column * (len(below) // size) + down - size] = blocks[at, entry]


@compiled
def _add_lower(
    child: Floats, places: Indices, own: int, pivot: Floats, below: Floats, update: Floats
) -> None:
    """Adds a triangle, given as (column, row), at rising `places` of a front's flat parts."""
    border, split = len(below) // own, np.searchsorted(places, own)
    for column, place in enumerate(places):
        if column < split:
            for row in range(np.uint64(column), np.uint64(split)):
                pivot[np.uint64(place * own + places[row])] += child[column, row]
            for row in range(np.uint64(split), np.uint64(len(places))):
                below[np.uint64(place * border + places[row] - own)] += child[column, row]
        else:
            for row in range(np.uint64(column), np.uint64(len(places))):
                update[np.uint64((place - own) * border + places[row] - own)] += child[column, row]
