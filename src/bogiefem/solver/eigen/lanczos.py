"""The greatest eigenvalues of K⁻¹·B, by a block Lanczos iteration that never needs K itself.

SciPy's ARPACK takes one vector at a time, which wastes a factorisation and can miss one of a
shaft's twin modes. Nor can it stop on learning that a part in tension has no buckling load.
As the basis is orthogonalised in full, this is Arnoldi's method where B is not symmetric.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError

Operator = Callable[[Floats], Floats]  # on columns

BLOCK = 4
_LEAST_STEPS, _SPARE_STEPS = 5, 100
_RESIDUAL = 2e-3  # of the eigenvalue, whose own error is about the square of this
_ROUGH_RESIDUAL = 0.05
_PATIENCE = 12  # steps; then the tolerance grows, as a thin wall's modes are too close to part
_DEPENDENT = 1e-10
_NEARLY_REAL = 0.05  # a mesh's noise can turn twin modes into a complex pair


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    values: Floats  # the greatest first
    vectors: Floats  # in columns, each with an energy of about 1
    errors: Floats  # relative; zero for those that have converged
    rest: float  # no other eigenvalue is greater


class Basis:
    """Blocks of motions, orthonormal in energy. It grows by the responses to loads."""

    def __init__(self, flexibility: Operator) -> None:
        self._flexibility = flexibility
        self.motions: list[Floats] = []
        self._causes: list[Floats] = []  # the loads that give those motions

    def try_out(self, loads: Floats) -> Floats:
        """The energies of what the basis lacks of their responses."""
        for motion, cause in 2 * list(zip(self.motions, self._causes, strict=True)):
            loads = loads - cause @ (motion.T @ loads)
        self._loads, self.response = loads, self._flexibility(loads)
        return np.asarray(self.response.T @ loads)

    def extend(self) -> Floats:
        """By what was tried last. Gives the new block."""
        strengths, directions = np.linalg.eigh(self.response.T @ self._loads)
        is_new = strengths > _DEPENDENT * strengths[-1]
        scaling = directions[:, is_new] / np.sqrt(strengths[is_new])
        self.motions.append(self.response @ scaling)
        self._causes.append(self._loads @ scaling)
        return self.motions[-1]

    def project(self, projected: Floats, weighted: Floats) -> Floats:
        """Adds the columns of the newest block, from B times that block."""
        grown = np.pad(projected, (0, weighted.shape[1]))
        grown[:, len(projected) :] = np.concatenate([m.T @ weighted for m in self.motions])
        return grown

    def combined(self, mixes: Floats) -> Floats:
        rows = np.split(mixes, np.cumsum([m.shape[1] for m in self.motions[:-1]]))
        return np.asarray(sum(map(np.matmul, self.motions, rows)))


def greatest(
    flexibility: Operator,
    weight: Operator,
    size: int,
    count: int,
    floor: float = 0,
    *,
    spare: int = 0,
    is_symmetric: bool = True,
) -> Eigenpairs:
    """Up to `count` real eigenvalues above the floor, and `spare` more that may be rough.

    `flexibility` is K⁻¹ and `weight` is B.
    """
    basis, projected, wanted = Basis(flexibility), np.zeros((0, 0)), count + spare
    values, mixes = np.zeros(0), np.zeros((0, 0))
    weighted = weight(np.random.default_rng(0).standard_normal((size, BLOCK)))
    if not weighted.any():
        return Eigenpairs(values, np.zeros((size, 0)), values, floor)
    for step in range(wanted + _SPARE_STEPS):
        energies = basis.try_out(weighted)
        if step >= max(_LEAST_STEPS, wanted / BLOCK):
            last = mixes[-len(energies) :]
            residuals = np.sqrt(np.abs(np.sum(last.conj() * (energies @ last), axis=0)))
            # A spare value need only be known to lie below those that were asked for.
            gaps = values.real[:count][-1] - values.real
            rough = np.minimum(gaps / 2, _ROUGH_RESIDUAL * np.abs(values))
            fine = _RESIDUAL * max((step - wanted) / _PATIENCE, 1) ** 2 * np.abs(values)
            ceilings = values.real + residuals
            if np.all((residuals <= np.maximum(fine, rough)) | (ceilings < floor)):
                kept = (values.real > floor) & (np.abs(values.imag) <= _NEARLY_REAL * values.real)
                real = np.where(values.imag < 0, mixes.imag, mixes.real)[:, kept]
                real /= np.linalg.norm(real, axis=0)
                errors = residuals[kept] / values.real[kept]
                return Eigenpairs(
                    values.real[kept],
                    basis.combined(real),
                    np.where(errors > _RESIDUAL, errors, 0),
                    float(max(ceilings[-1], floor)),
                )
        known, newest = len(projected), basis.extend()
        below, weighted = newest.T @ weighted, weight(newest)
        projected = basis.project(projected, weighted)
        if known:
            projected[known:, known - below.shape[1] : known] = below
        values, mixes = _ritz_pairs(projected, wanted, is_symmetric)
    raise RunError("the search for the modes did not settle. Ask for fewer modes.")


def _ritz_pairs(
    projected: Floats, count: int, is_symmetric: bool
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Those with the greatest real parts. They may be complex."""
    values, mixes = np.linalg.eigh(projected, "U") if is_symmetric else np.linalg.eig(projected)
    order = np.argsort(-values.real, kind="stable")[:count]
    return values[order], mixes[:, order]
