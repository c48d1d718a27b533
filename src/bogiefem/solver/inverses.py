"""Inverses of a stiffness matrix that may be free to move rigidly.

For loads that balance, they give a displacement up to a rigid motion.
"""

from typing import Protocol

import numpy as np
from scipy.linalg import LinAlgError, qr
from scipy.sparse import bsr_array

from bogiefem.arrays import Floats
from bogiefem.errors import RunError
from bogiefem.solver.cholesky import Cholesky
from bogiefem.solver.fronts import Elimination


class Inverse(Protocol):
    def __call__(self, loads: Floats) -> Floats:
        """For any number of columns."""

    def fill(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        """The same for a bundle, into arrays that are there already."""


def factorise(matrix: bsr_array, elimination: Elimination, floating: Floats) -> Cholesky:
    """`floating` has the rigid motions as columns."""
    try:
        return Cholesky(matrix, elimination, _steadying_springs(matrix, floating))
    except LinAlgError:
        raise RunError(
            "the part is too slender, or its mesh too poor, for the equations to be solved. "
            "Check the material, or try another mesh.size."
        ) from None


def _steadying_springs(matrix: bsr_array, floating: Floats) -> Floats:
    """As many springs as there are rigid motions hold the part without straining it."""
    springs = np.zeros(matrix.shape[0])
    if motions := floating.shape[1]:
        springs[qr(floating.T, mode="r", pivoting=True)[1][:motions]] = matrix.diagonal().mean()
    return springs
