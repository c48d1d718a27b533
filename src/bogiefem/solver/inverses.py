"""Inverses of a stiffness matrix that may be free to move rigidly.

For loads that balance, they give a displacement up to a rigid motion.
"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from scipy.linalg import LinAlgError, qr
from scipy.sparse import bsr_array

from bogiefem.arrays import Floats
from bogiefem.errors import RunError
from bogiefem.solver.cholesky import Cholesky
from bogiefem.solver.fronts import Elimination

Inverse = Callable[[Floats], Floats]
_T = TypeVar("_T")


def factorise(matrix: bsr_array, elimination: Elimination, floating: Floats) -> Cholesky:
    """`floating` has the rigid motions as columns."""
    try:
        return Cholesky(matrix, elimination, _steadying_springs(matrix, floating))
    except LinAlgError:
        raise RunError(
            "the part is too slender, or its mesh too poor, for the equations to be solved. "
            "Check the material, or try another mesh.size."
        ) from None


def in_threads(job: Callable[[Floats], _T], vectors: Iterable[Floats]) -> list[_T]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(job, vectors))


def _steadying_springs(matrix: bsr_array, floating: Floats) -> Floats:
    """As many springs as there are rigid motions hold the part without straining it."""
    springs = np.zeros(matrix.shape[0])
    if motions := floating.shape[1]:
        springs[qr(floating.T, mode="r", pivoting=True)[1][:motions]] = matrix.diagonal().mean()
    return springs
