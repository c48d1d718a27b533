"""Two-level p-multigrid: a Gauss-Seidel sweep, a direct solve on linear elements, a sweep back."""

import numpy as np
from scipy.sparse import bsr_array, csc_array

from bogiefem.core.arrays import Floats, Indices, Mask, unknowns_of
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.batches import in_halves, map_batches
from bogiefem.solver.linear.direct.substitution import SinglePrecisionCholesky
from bogiefem.solver.linear.iterative.coarse_space import prolongation_matrix
from bogiefem.solver.linear.iterative.slivers import SliverSmoother
from bogiefem.solver.linear.iterative.transfer import Transfer
from bogiefem.solver.linear.sparse_kernels import GaussSeidel


class TwoLevelMultigrid:
    """It works in single precision: the iteration mends its errors like any others."""

    def __init__(
        self, matrix: bsr_array, null_space: csc_array, mesh: Mesh, is_held: Mask, coupled: Indices
    ) -> None:
        """`null_space` has the matrix's rigid motions as columns.

        The matrix joins the `coupled` nodes to some that are in none of their elements.
        """
        self._transfer = Transfer(prolongation_matrix(mesh, is_held))

        def factorised() -> SinglePrecisionCholesky:
            coarse, elimination = self._transfer.coarsen(matrix)
            return SinglePrecisionCholesky(
                coarse, elimination, null_space[unknowns_of(mesh.corners)]
            )

        (self._smoother, self._slivers), self._coarse = both(
            lambda: (GaussSeidel(matrix, mesh.tets, coupled), SliverSmoother(matrix, mesh)),
            factorised,
        )

    def __call__(self, loads: Floats) -> Floats:
        def of_batch(_: object, batch: Floats) -> tuple[Floats]:
            motions = np.empty_like(batch)
            self.apply(batch, motions, np.empty_like(batch))
            return (motions,)

        return map_batches(of_batch, loads)[0] if loads.size else loads

    def apply(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        # Each of these takes half the room.
        given, residual = motions.view(np.float32).reshape(2, *loads.shape)
        moves = scratch.view(np.float32).reshape(2, *loads.shape)[0]

        def start(rows: slice) -> None:
            given[rows], residual[rows] = loads[rows], 0

        in_halves(start, len(loads))
        self._slivers.presmooth(given)
        self._smoother.forwards(given, moves, residual)
        self._coarse.solve(at_corners := self._transfer.restrict(residual))
        self._transfer.prolong(at_corners, moves)
        self._smoother.backwards(given, moves)
        in_halves(lambda rows: np.copyto(motions[rows], moves[rows]), len(loads))
        self._slivers.postsmooth(loads, motions)
