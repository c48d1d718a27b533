"""Rough values of the greatest eigenvalue of K⁻¹·B for several B, by Davidson's method.

A part's soft motions are much the same in every case. So the cases share one basis, and each
solve serves them all.
"""

import math
from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.eigen.lanczos import BLOCK, Basis, Operator

_LEAST_STEPS, _MOST_STEPS = 3, 15
_RESIDUAL = 0.3  # of the eigenvalue


def rough_greatest(
    flexibility: Operator, weights: Sequence[Operator], size: int, floor: float, enough: float
) -> Floats:
    """For each symmetric weight: its Ritz value plus its residual, or the floor if that is more.

    One that is known to be no more than `enough` is not narrowed further.
    """
    each, random = math.ceil(BLOCK / len(weights)), np.random.default_rng(0)
    basis, projected = Basis(flexibility), [np.zeros((0, 0)) for _ in weights]
    loads = [weight(random.standard_normal((size, each))) for weight in weights]
    values = np.zeros(len(weights))
    for step in range(_MOST_STEPS):
        scales = np.linalg.norm(stacked := np.concatenate(loads, axis=1), axis=0) + 1e-300
        energies = basis.try_out(stacked / scales)
        residuals = (np.sqrt(np.abs(np.diag(energies))) * scales)[::each]
        # A negative value shows only that the basis has not reached any smaller ones.
        ceilings = np.maximum(np.abs(values) + residuals, floor)
        is_known = (residuals <= _RESIDUAL * values) | (ceilings <= enough)
        if (step >= _LEAST_STEPS and is_known.all()) or not basis.extend().size:
            break
        for index, weight in enumerate(weights):
            projected[index] = basis.project(projected[index], weight(basis.motions[-1]))
            ritz, mixes = np.linalg.eigh(projected[index], "U")
            best = mixes[:, ::-1][:, np.arange(each) % len(ritz)]
            # At first the best vector may be another case's, and lie where this has no stress.
            own = basis.response[:, index * each : (index + 1) * each]
            motions = own if step < _LEAST_STEPS - 1 else basis.combined(best)
            values[index], loads[index] = ritz[-1], weight(motions)
    return np.asarray(ceilings)
