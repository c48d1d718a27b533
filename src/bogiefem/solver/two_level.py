"""An approximate inverse: a sweep, an exact solve on the linear elements, and a sweep back."""

import numpy as np
from scipy.sparse import bsr_array, coo_array

from bogiefem.arrays import Floats, Indices
from bogiefem.compiled import compiled
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.blocks import unpacked, zeros_on
from bogiefem.solver.bundles import in_bundles
from bogiefem.solver.fronts import Dissection
from bogiefem.solver.inverses import factorise
from bogiefem.solver.lanes import Width, get, over_lanes, put
from bogiefem.solver.substitution import Substitution
from bogiefem.solver.sweeps import GaussSeidel


class TwoLevel:
    def __init__(self, matrix: bsr_array, floating: Floats, mesh: Mesh, cuts: Dissection) -> None:
        """`floating` has the matrix's rigid motions as columns."""
        self._smoother, self._ends, ends = GaussSeidel(matrix), cuts.ends, cuts.ends
        rows = np.repeat(np.arange(len(ends)), 2)
        self._gather = gather = coo_array((np.full(ends.size, 0.5), (ends.ravel(), rows))).tocsr()
        coarse = zeros_on(mesh.tets[:, :4])
        shares = gather.indptr, gather.indices, gather.data
        _coarsen(*unpacked(matrix), *shares, ends, *unpacked(coarse))
        factor = factorise(coarse, cuts.of_corners(), floating[: coarse.shape[0]])
        self._coarse = Substitution(factor)

    def __call__(self, loads: Floats) -> Floats:
        def of_bundle(_: object, bundle: Floats) -> tuple[Floats]:
            motions = np.empty_like(bundle)
            self.fill(bundle, motions, np.empty_like(bundle))
            return (motions,)

        return in_bundles(of_bundle, loads)[0]

    def fill(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        self._smoother.forwards(loads, motions, scratch)
        coarse = (self._gather @ scratch.reshape(len(self._ends), -1)).reshape(-1, loads.shape[1])
        self._coarse.solve(coarse)
        _spread(motions, coarse, self._ends)
        self._smoother.backwards(loads, motions, scratch)


@over_lanes
def _spread(width: Width, motions: Floats, coarse: Floats, ends: Indices) -> None:
    for node in range(len(ends)):
        for axis in range(3):
            first, second = 3 * ends[node, 0] + axis, 3 * ends[node, 1] + axis
            mean = 0.5 * (get(coarse, first, width) + get(coarse, second, width))
            put(motions, 3 * node + axis, get(motions, 3 * node + axis, width) + mean)


@compiled
def _coarsen(
    starts: Indices,
    columns: Indices,
    blocks: Floats,
    follower_starts: Indices,
    followers: Indices,
    shares: Floats,
    ends: Indices,
    coarse_starts: Indices,
    coarse_columns: Indices,
    coarse: Floats,
) -> None:
    """Pᵀ·K·P, where P gives each node the mean motion of its edge's ends."""
    places = np.empty(len(coarse_starts), dtype=np.uint32)
    for corner in range(len(coarse_starts) - 1):
        for at in range(coarse_starts[corner], coarse_starts[corner + 1]):
            places[coarse_columns[at]] = at
        for index in range(follower_starts[corner], follower_starts[corner + 1]):
            row, share = followers[index], shares[index] / 2
            for at in range(starts[row], starts[row + 1]):
                for end in range(2):
                    place = places[ends[columns[at], end]]
                    for entry in range(9):
                        coarse[place, entry] += share * blocks[at, entry]
