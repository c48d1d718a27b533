"""Rough values of the greatest eigenvalue of K⁻¹·B for several B, by a block form of the method of
Davidson (1975).

A part's soft motions are much the same in every case. So the cases share one basis, and each
solve serves them all.
"""

import math
from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.eigen.lanczos import BLOCK, Basis, Operator

_MIN_STEPS, _MAX_STEPS = 3, 15
_RESIDUAL = 0.3  # of the eigenvalue
# Negative eigenvalues down to −μ can hide one of μ·(this/k)² for k steps, by Chebyshev's
# polynomials. Too low a value risks a wrong pass.
_HIDING_STEPS = 3


def block_davidson(
    flexibility: Operator, b_matrices: Sequence[Operator], size: int, floor: float, enough: float
) -> Floats:
    """For each symmetric B: its Ritz value plus its residual, or what may hide behind its negative
    eigenvalues, or the floor, whichever is most.

    One that is known to be no more than `enough` is not narrowed further.
    """
    block_size, random = math.ceil(BLOCK / len(b_matrices)), np.random.default_rng(0)
    basis, projected = Basis(flexibility), [np.zeros((0, 0)) for _ in b_matrices]
    loads = [b_matrix(random.standard_normal((size, block_size))) for b_matrix in b_matrices]
    values, negatives = np.zeros((2, len(b_matrices)))
    for step in range(_MAX_STEPS):
        scales = np.linalg.norm(stacked := np.concatenate(loads, axis=1), axis=0) + 1e-300
        energies = basis.solve_orthogonal(stacked / scales)
        residuals = (np.sqrt(np.abs(np.diag(energies))) * scales)[::block_size]
        # A negative value shows only that the basis has not reached any smaller ones.
        found = np.maximum(np.abs(values) + residuals, floor)
        hidden = negatives * (_HIDING_STEPS / max(step, _HIDING_STEPS)) ** 2
        upper_bounds = np.maximum(found, hidden)
        is_known = (residuals <= _RESIDUAL * values) & (hidden <= found) | (upper_bounds <= enough)
        if (step >= _MIN_STEPS and is_known.all()) or not basis.extend().size:
            break
        for index, b_matrix in enumerate(b_matrices):
            projected[index] = basis.project(projected[index], b_matrix(basis.motions[-1]))
            ritz, ritz_vectors = np.linalg.eigh(projected[index], "U")
            best = ritz_vectors[:, ::-1][:, np.arange(block_size) % len(ritz)]
            # At first the best vector may be another case's, and lie where this has no stress.
            own = basis.response[:, index * block_size : (index + 1) * block_size]
            motions = own if step < _MIN_STEPS - 1 else basis.combined(best)
            values[index], negatives[index], loads[index] = ritz[-1], -ritz[0], b_matrix(motions)
    return np.asarray(upper_bounds)
