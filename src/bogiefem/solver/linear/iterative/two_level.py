"""An approximate inverse: a sweep, an exact solve on the linear elements, and a sweep back."""

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.direct.substitution import Substitution
from bogiefem.solver.linear.iterative.coarse_space import corner_weights
from bogiefem.solver.linear.iterative.slivers import Slivers
from bogiefem.solver.linear.iterative.transfer import Transfer
from bogiefem.solver.linear.load_blocks import in_bundles
from bogiefem.solver.linear.sparse_kernels import GaussSeidel


class TwoLevel:
    """It works in single precision: the iteration mends its errors like any others."""

    def __init__(self, matrix: bsr_array, floating: Floats, mesh: Mesh, is_held: Mask) -> None:
        """`floating` has the matrix's rigid motions as columns."""
        self._transfer = Transfer(corner_weights(mesh, is_held))
        coarse, elimination = self._transfer.coarsen(matrix)
        (self._smoother, self._slivers), self._coarse = both(
            lambda: (GaussSeidel(matrix, mesh.tets), Slivers(matrix, mesh)),
            lambda: Substitution(coarse, elimination, floating[: coarse.shape[0]]),
        )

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
        self._coarse.solve(at_corners := self._transfer.gather(left))
        self._transfer.spread(at_corners, moves)
        self._smoother.backwards(given, moves)
        motions[:] = moves
        self._slivers.balance(loads, motions)
