"""An approximate inverse: a sweep, an exact solve on the linear elements, and a sweep back."""

import numpy as np
from scipy.sparse import bsr_array, csr_array

from bogiefem.arrays import Floats, Indices, Mask, Singles
from bogiefem.compiled import compiled
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.blocks import pattern_of, unpacked, zeros_on
from bogiefem.solver.bundles import in_bundles
from bogiefem.solver.coarse_space import corner_weights
from bogiefem.solver.fronts import of_corners
from bogiefem.solver.lanes import Width, get, over_lanes, put
from bogiefem.solver.slivers import Slivers
from bogiefem.solver.substitution import Substitution
from bogiefem.solver.sweeps import GaussSeidel
from bogiefem.threads import both


class TwoLevel:
    """It works in single precision: the iteration mends its errors like any others."""

    def __init__(self, matrix: bsr_array, floating: Floats, mesh: Mesh, is_held: Mask) -> None:
        """`floating` has the matrix's rigid motions as columns."""
        spread = corner_weights(mesh, is_held)
        gather = spread.T.tocsr()
        graph = pattern_of(gather) @ pattern_of(matrix) @ pattern_of(spread)
        coarse, self._unknowns = zeros_on(graph), 3 * graph.shape[0]
        arrays = *unpacked(matrix), *_arrays(gather), *_arrays(spread), *unpacked(coarse)
        _, elimination = both(lambda: _coarsen(*arrays), lambda: of_corners(graph))
        (self._smoother, self._slivers), self._coarse = both(
            lambda: (GaussSeidel(matrix, mesh.tets), Slivers(matrix, mesh)),
            lambda: Substitution(coarse, elimination, floating[: self._unknowns]),
        )
        self._spread, self._gather = (_arrays(m.astype(np.float32)) for m in (spread, gather))

    def __call__(self, loads: Floats) -> Floats:
        def of_bundle(_: object, bundle: Floats) -> tuple[Floats]:
            motions = np.empty_like(bundle)
            self.fill(bundle, motions, np.empty_like(bundle))
            return (motions,)

        return in_bundles(of_bundle, loads)[0] if loads.size else loads

    def fill(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        # Each of these takes half the room.
        given, left = scratch.view(np.float32).reshape(2, *loads.shape)
        given[:], moves = loads, np.empty_like(given)
        self._slivers.relieve(given)
        self._smoother.forwards(given, moves, left)
        coarse = np.zeros_like(given[: self._unknowns])
        _add_weighted(coarse, left, *self._gather)
        self._coarse.solve(coarse)
        _add_weighted(moves, coarse, *self._spread)
        self._smoother.backwards(given, moves)
        motions[:] = moves
        self._slivers.balance(loads, motions)


def _arrays(weights: csr_array) -> tuple[Indices, Indices, Floats]:
    return weights.indptr, weights.indices, weights.data


@over_lanes
def _add_weighted(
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
    """Pᵀ·K·P, where P is given by its columns (a corner's followers) and by its rows."""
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
