"""Restriction to the corner nodes, prolongation from them, and the Galerkin coarse matrix."""

import numpy as np
from scipy.sparse import bsr_array, csr_array

from bogiefem.core.arrays import Floats, Indices, Singles
from bogiefem.runtime.compiled import compiled
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.batches import in_halves
from bogiefem.solver.linear.blocks import pattern_of, unpacked, zeros_on
from bogiefem.solver.linear.direct.fronts import Elimination, order_corners
from bogiefem.solver.linear.simd import Width, get, put, simd_kernel


class Transfer:
    def __init__(self, weights: csr_array) -> None:
        """`weights` are P, (node, corner)."""
        self._weights = weights, weights.T.tocsr()
        self._prolongation, self._restriction = (
            _arrays(m.astype(np.float32)) for m in self._weights
        )

    def coarsen(self, matrix: bsr_array) -> tuple[bsr_array, Elimination]:
        """Pᵀ·K·P, and the order in which to factorise it."""
        prolongation, restriction = self._weights
        graph = pattern_of(restriction) @ pattern_of(matrix) @ pattern_of(prolongation)
        coarse = zeros_on(graph)
        arrays = *unpacked(matrix), *_arrays(restriction), *_arrays(prolongation), *unpacked(coarse)
        elimination, _ = both(lambda: order_corners(graph), lambda: _coarsen(*arrays))
        return coarse, elimination

    def restrict(self, loads: Singles) -> Singles:
        at_corners = np.zeros_like(loads[: 3 * self._weights[0].shape[1]])
        _add_weighted(at_corners, loads, *self._restriction)
        return at_corners

    def prolong(self, at_corners: Singles, motions: Singles) -> None:
        """motions += P @ at_corners"""
        _add_weighted(motions, at_corners, *self._prolongation)


def _arrays(weights: csr_array) -> tuple[Indices, Indices, Floats]:
    return weights.indptr, weights.indices, weights.data


def _add_weighted(
    target: Singles, source: Singles, starts: Indices, nodes: Indices, weights: Floats
) -> None:
    def add(rows: slice) -> None:
        first, last = rows.start // 3, rows.stop // 3
        _add_rows(target[3 * first :], source, starts[first : last + 1], nodes, weights)

    in_halves(add, len(target))


@simd_kernel
def _add_rows(
    width: Width,
    target: Singles,
    source: Singles,
    starts: Indices,
    nodes: Indices,
    weights: Singles,
) -> None:
    for node in range(len(starts) - 1):
        for axis in range(3):
            total = get(target, 3 * node + axis, width)
            for at in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                total = total + weights[at] * get(source, 3 * nodes[at] + axis, width)
            put(target, 3 * node + axis, total)


@compiled
def _coarsen(
    starts: Indices,
    columns: Indices,
    blocks: Floats,
    follower_starts: Indices,
    followers: Indices,
    shares: Floats,
    leader_starts: Indices,
    leaders: Indices,
    weights: Floats,
    coarse_starts: Indices,
    coarse_columns: Indices,
    coarse: Floats,
) -> None:
    """P is given by its columns (a corner's followers) and by its rows."""
    places = np.empty(len(coarse_starts), dtype=np.uint32)
    for corner in range(len(coarse_starts) - 1):
        for at in range(coarse_starts[corner], coarse_starts[corner + 1]):
            places[coarse_columns[at]] = at
        for index in range(follower_starts[corner], follower_starts[corner + 1]):
            row, share = followers[index], shares[index]
            for at in range(starts[row], starts[row + 1]):
                for other in range(leader_starts[columns[at]], leader_starts[columns[at] + 1]):
                    place, weight = places[leaders[other]], share * weights[other]
                    for entry in range(9):
                        coarse[place, entry] += weight * blocks[at, entry]
