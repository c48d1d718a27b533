"""An approximate inverse: a sweep, an exact solve on the linear elements, and a sweep back."""

import numpy as np
from scipy.sparse import bsr_array, coo_array

from bogiefem.arrays import Floats, Indices
from bogiefem.compiled import compiled
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.blocks import unpacked, zeros_on
from bogiefem.solver.fronts import Dissection
from bogiefem.solver.inverses import factorise, in_threads
from bogiefem.solver.substitution import Substitution
from bogiefem.solver.sweeps import GaussSeidel


class TwoLevel:
    def __init__(self, matrix: bsr_array, floating: Floats, mesh: Mesh, cuts: Dissection) -> None:
        """`floating` has the matrix's rigid motions as columns."""
        self._smoother, ends = GaussSeidel(matrix), cuts.ends
        rows = np.repeat(np.arange(len(ends)), 2)
        self._spread = coo_array((np.full(ends.size, 0.5), (rows, ends.ravel()))).tocsr()
        self._gather = gather = self._spread.T.tocsr()
        coarse = zeros_on(mesh.tets[:, :4])
        shares = gather.indptr, gather.indices, gather.data
        _coarsen(*unpacked(matrix), *shares, ends, *unpacked(coarse))
        factor = factorise(coarse, cuts.of_corners(), floating[: coarse.shape[0]])
        self._coarse = Substitution(factor)

    def __call__(self, loads: Floats) -> Floats:
        if loads.ndim > 1:
            columns = in_threads(self, np.ascontiguousarray(loads.T))
            return np.reshape(columns, loads.shape[::-1]).T
        nodal = loads.reshape(-1, 3)
        motions, left = self._smoother.forwards(nodal)
        motions += self._spread @ self._coarse(self._gather @ left)
        self._smoother.backwards(nodal, motions)
        return motions.ravel()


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
