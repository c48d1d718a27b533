"""A block smoother that solves exactly for the nodes of slivers, where Gauss-Seidel is slow.

One such very flat element in a hundred would otherwise double the iterations.
"""

import numpy as np
from scipy.sparse import bsr_array, csr_array
from scipy.sparse.linalg import splu

from bogiefem.core.arrays import Floats, Indices, Singles, unknowns_of
from bogiefem.meshes.mesh import Mesh

_FLAT = 250  # a well-shaped element has about 45
_MAX_SHARE = 0.02  # of the elements


class SliverSmoother:
    def __init__(self, matrix: bsr_array, mesh: Mesh) -> None:
        """Not in a worker thread: SciPy frees the factor only in the thread that made it."""
        nodes = np.unique(mesh.tets[_flattest(mesh)])
        numbers = np.arange(len(matrix.indices), dtype=np.int32)
        blocks = csr_array((numbers, matrix.indices, matrix.indptr))[nodes]
        near, columns = np.unique(blocks.indices, return_inverse=True)
        self._own, self._near = unknowns_of(nodes), unknowns_of(near)
        shape = len(self._own), len(self._near)
        self._rows = bsr_array((matrix.data[blocks.data], columns, blocks.indptr), shape).tocsr()
        among = self._rows[:, np.searchsorted(self._near, self._own)].tocsc()
        self._factor = splu(among, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})

    def presmooth(self, loads: Singles) -> None:
        """Solves for these nodes with all others held, and turns `loads` into the residual."""
        loads[self._near] -= self._rows.T @ self._factor.solve(loads[self._own].astype(float))

    def postsmooth(self, loads: Floats, motions: Floats) -> None:
        """Corrects `motions` so that these nodes have no residual."""
        residual = loads[self._own] - self._rows @ motions[self._near]
        motions[self._own] += self._factor.solve(residual)


def _flattest(mesh: Mesh) -> Indices:
    """By the squared slopes of the shape functions, times the element's squared size."""
    slopes = [np.einsum("epna,epna->e", p.gradients, p.gradients) for p in mesh.integration]
    flatness = np.concatenate(slopes) / len(mesh.integration[0].values) * mesh.element_sizes**2
    return np.flatnonzero(flatness > max(_FLAT, np.quantile(flatness, 1 - _MAX_SHARE)))
