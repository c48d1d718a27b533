"""The greatest eigenvalues of K⁻¹·B, by a block Lanczos iteration that never needs K itself.

SciPy's ARPACK takes one vector at a time, which wastes a factorisation and can miss one of a
shaft's twin modes. Nor can it stop on learning that a part in tension has no buckling load.
"""

from collections.abc import Callable

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.errors import RunError

Operator = Callable[[Floats], Floats]  # on columns

_BLOCK = 4
_LEAST_STEPS, _SPARE_STEPS = 5, 100
_RESIDUAL = 2e-3  # of the eigenvalue, whose own error is about the square of this
_DEPENDENT = 1e-10


def greatest(
    flexibility: Operator, weight: Operator, size: int, count: int, floor: float = 0
) -> tuple[Floats, Floats]:
    """Up to `count` eigenvalues above the floor, the greatest first, and their vectors in columns.

    `flexibility` is K⁻¹ and `weight` is B. Each vector of the basis has an energy of 1.
    """
    motions: list[Floats] = []
    causes: list[Floats] = []  # the loads that give those motions
    projected, values, mixes = np.zeros((0, 0)), np.zeros(0), np.zeros((0, 0))
    loads = weight(np.random.default_rng(0).standard_normal((size, _BLOCK)))
    for step in range(count + _SPARE_STEPS):
        for motion, cause in 2 * list(zip(motions, causes, strict=True)):
            loads = loads - cause @ (motion.T @ loads)
        response = flexibility(loads)
        energies = response.T @ loads
        if step >= max(_LEAST_STEPS, count / _BLOCK):
            last = mixes[-len(energies) :]
            residuals = np.sqrt(np.abs(np.sum(last * (energies @ last), axis=0)))
            if np.all((residuals <= _RESIDUAL * values) | (values + residuals < floor)):
                kept = values > floor
                rows = np.split(mixes[:, kept], np.cumsum([m.shape[1] for m in motions[:-1]]))
                return values[kept], np.asarray(sum(map(np.matmul, motions, rows)))
        strengths, directions = np.linalg.eigh(energies)
        is_new = strengths > _DEPENDENT * strengths[-1]
        scaling = directions[:, is_new] / np.sqrt(strengths[is_new])
        motions.append(response @ scaling)
        causes.append(loads @ scaling)
        loads = weight(motions[-1])
        projected = np.pad(projected, (0, loads.shape[1]))
        projected[:, -loads.shape[1] :] = np.concatenate([m.T @ loads for m in motions])
        values, mixes = np.linalg.eigh(projected, UPLO="U")
        values, mixes = values[::-1][:count], mixes[:, ::-1][:, :count]
    raise RunError("the search for the modes did not settle. Ask for fewer modes.")
