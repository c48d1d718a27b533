"""The numerical factorisation K = L·Lᵀ, front by front, on LAPACK.

A frontal matrix has three dense parts in Fortran's order: its `pivot` block, the rows `below` that,
and the `update` matrix that it hands to its parent. A singular K is regularised by springs, so that
loads that balance get their displacement up to a rigid motion.
"""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.linalg import lapack, qr
from scipy.sparse import bsr_array, csc_array
from scipy.sparse.csgraph import connected_components

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.core.errors import RunError
from bogiefem.runtime.compiled import compiled
from bogiefem.runtime.threads import side_by_side
from bogiefem.solver.linear.blocks import unpacked
from bogiefem.solver.linear.direct import dense
from bogiefem.solver.linear.direct.fronts import Elimination

_MOST_THREADS = 4


def factorise(
    matrix: bsr_array,
    elimination: Elimination,
    null_space: csc_array,
    store_of: Callable[[int], Floats],
    keep: Callable[[int, Floats, Floats, Floats], None],
    split: tuple[list[list[int]], list[int]] | None = None,
) -> None:
    """Works in each front's store of zeros, and then gives its pivot, that one's inverse and the
    rows below to `keep`. Both are called with the front's number, from several threads.

    `null_space` has the rigid motions as columns. A `split` is as `Elimination.subtrees` gives it.
    """
    arrays, springs = unpacked(matrix), _regularising_springs(matrix, null_space)
    updates = dict[int, Floats]()

    def eliminate(indices: Iterable[int]) -> None:
        place = np.full(matrix.shape[0] // 3, -1)
        for index in indices:
            front, store = elimination.fronts[index], store_of(index)
            own, boundary, nodes = 3 * len(front.own), 3 * len(front.boundary), front.nodes
            pivot, below, update = store[: own * own], store[own * own :], np.zeros(boundary**2)
            place[nodes] = np.arange(len(nodes))
            _gather(*arrays, front.own, place, pivot, below)
            place[nodes] = -1
            pivot[:: own + 1] += springs[front.own].ravel()
            for child, places in front.children.items():
                extend_add(updates.pop(child), unknowns_of(places), own, pivot, below, update)

            pivot, inverse = _factor_and_inverse(pivot.reshape(own, own).T)
            below = below.reshape(own, boundary).T
            if boundary:
                updates[index] = update.reshape(boundary, boundary)
                dense.times_lower_transposed(below, inverse)
                dense.subtract_square(updates[index].T, below)
            keep(index, pivot, inverse, below)

    subtrees, rest = split or elimination.subtrees()
    side_by_side(eliminate, subtrees, _MOST_THREADS)
    eliminate(rest)


def _factor_and_inverse(pivot: Floats) -> tuple[Floats, Floats]:
    """BLAS multiplies by the inverse three times as fast as it solves with the factor."""
    lower, failed = lapack.dpotrf(pivot, lower=1, overwrite_a=1)
    if failed:
        raise RunError(
            "the part is too slender, or its mesh too poor, for the equations to be solved. "
            "Check the material, or try another mesh.size."
        )
    return lower, lapack.dtrtri(lower, lower=1)[0]


def _regularising_springs(matrix: bsr_array, null_space: csc_array) -> Floats:
    """(node, axis). One for each rigid motion holds the part without straining it."""
    springs, stiffness = np.zeros(matrix.shape[0]), matrix.diagonal().mean()
    groups = connected_components(abs(null_space.T) @ abs(null_space), directed=False)[1]
    for group in np.unique(groups):  # the motions of one body, or of bodies that are bonded
        motions = null_space[:, groups == group]
        moved = np.flatnonzero(np.bincount(motions.indices))
        pivots = qr(motions.tocsr()[moved].toarray().T, mode="r", pivoting=True)[1]
        springs[moved[pivots[: motions.shape[1]]]] = stiffness
    return springs.reshape(-1, 3)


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
def extend_add(
    child: Floats, places: Indices, own: int, pivot: Floats, below: Floats, update: Floats
) -> None:
    """Adds a triangle, given as (column, row), at rising `places` of a front's flat parts."""
    boundary, split = len(below) // own, np.searchsorted(places, own)
    for column, place in enumerate(places):
        if column < split:
            for row in range(np.uint64(column), np.uint64(split)):
                pivot[np.uint64(place * own + places[row])] += child[column, row]
            for row in range(np.uint64(split), np.uint64(len(places))):
                below[np.uint64(place * boundary + places[row] - own)] += child[column, row]
        else:
            for row in range(np.uint64(column), np.uint64(len(places))):
                update[np.uint64((place - own) * boundary + places[row] - own)] += child[
                    column, row
                ]
