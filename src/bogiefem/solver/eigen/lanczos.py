"""The greatest eigenvalues of K⁻¹·B, by the block Lanczos method (Golub and Underwood, 1977).

It needs only solves with K, never K itself. As the basis is reorthogonalised in full, this is the
block Arnoldi method where B is not symmetric.

SciPy's ARPACK takes one vector at a time, which wastes a factorisation and can miss one of a
shaft's twin modes. Nor can it stop on learning that a part in tension has no buckling load.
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
_MIN_STEPS, _SPARE_STEPS = 5, 100
_RESIDUAL = 2e-3  # of the eigenvalue, whose own error is about the square of this
_ROUGH_RESIDUAL = 0.05
_STRICT_STEPS = 12  # then the tolerance grows, as a thin wall's modes are too close to part
_DEPENDENT = 1e-10
_NEARLY_REAL = 0.05  # a mesh's noise can turn twin modes into a complex pair


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    values: Floats  # the greatest first
    vectors: Floats  # in columns, each with an energy of about 1
    errors: Floats  # relative; zero for those that have converged
    rest: float  # no other eigenvalue is greater


class Basis:
    """Blocks of displacements V with Vᵀ·K·V = I. It grows by the responses to loads."""

    def __init__(self, flexibility: Operator) -> None:
        self._flexibility = flexibility
        self.motions: list[Floats] = []
        self._forces: list[Floats] = []  # K·V

    def solve_orthogonal(self, loads: Floats) -> Floats:
        """Makes `response` the part W of K⁻¹·loads that the basis lacks. Returns Wᵀ·K·W."""
        for motion, force in 2 * list(zip(self.motions, self._forces, strict=True)):
            loads = loads - force @ (motion.T @ loads)
        self._loads, self.response = loads, self._flexibility(loads)
        return np.asarray(self.response.T @ loads)

    def extend(self) -> Floats:
        """Orthonormalises the last `response`, and appends and returns it as a new block."""
        energies, directions = np.linalg.eigh(self.response.T @ self._loads)
        is_new = energies > _DEPENDENT * energies[-1]
        scaling = directions[:, is_new] / np.sqrt(energies[is_new])
        self.motions.append(self.response @ scaling)
        self._forces.append(self._loads @ scaling)
        return self.motions[-1]

    def project(self, projected: Floats, b_block: Floats) -> Floats:
        """Extends Vᵀ·B·V by the columns of the newest block, from B times that block."""
        grown = np.pad(projected, (0, b_block.shape[1]))
        grown[:, len(projected) :] = np.concatenate([m.T @ b_block for m in self.motions])
        return grown

    def combined(self, coefficients: Floats) -> Floats:
        rows = np.split(coefficients, np.cumsum([m.shape[1] for m in self.motions[:-1]]))
        return np.asarray(sum(map(np.matmul, self.motions, rows)))


def block_lanczos(
    flexibility: Operator,
    b_matrix: Operator,
    size: int,
    count: int,
    floor: float = 0,
    *,
    spare: int = 0,
    is_symmetric: bool = True,
) -> Eigenpairs:
    """Up to `count` real eigenvalues above the floor, and `spare` more that may be rough.

    `flexibility` is K⁻¹ and `b_matrix` is B.
    """
    basis, projected, wanted = Basis(flexibility), np.zeros((0, 0)), count + spare
    values, coefficients = np.zeros(0), np.zeros((0, 0))
    b_block = b_matrix(np.random.default_rng(0).standard_normal((size, BLOCK)))
    if not b_block.any():
        return Eigenpairs(values, np.zeros((size, 0)), values, floor)
    for step in range(wanted + _SPARE_STEPS):
        energies = basis.solve_orthogonal(b_block)
        if step >= max(_MIN_STEPS, wanted / BLOCK):
            last = coefficients[-len(energies) :]
            residuals = np.sqrt(np.abs(np.sum(last.conj() * (energies @ last), axis=0)))
            # A spare value need only be known to lie below those that were asked for.
            gaps = values.real[:count][-1] - values.real
            rough = np.minimum(gaps / 2, _ROUGH_RESIDUAL * np.abs(values))
            fine = _RESIDUAL * max((step - wanted) / _STRICT_STEPS, 1) ** 2 * np.abs(values)
            upper_bounds = values.real + residuals
            if np.all((residuals <= np.maximum(fine, rough)) | (upper_bounds < floor)):
                kept = (values.real > floor) & (np.abs(values.imag) <= _NEARLY_REAL * values.real)
                real = np.where(values.imag < 0, coefficients.imag, coefficients.real)[:, kept]
                real /= np.linalg.norm(real, axis=0)
                errors = residuals[kept] / values.real[kept]
                return Eigenpairs(
                    values.real[kept],
                    basis.combined(real),
                    np.where(errors > _RESIDUAL, errors, 0),
                    float(max(upper_bounds[-1], floor)),
                )
        known, newest = len(projected), basis.extend()
        below, b_block = newest.T @ b_block, b_matrix(newest)
        projected = basis.project(projected, b_block)
        if known:
            projected[known:, known - below.shape[1] : known] = below
        values, coefficients = _ritz_pairs(projected, wanted, is_symmetric)
    raise RunError("the search for the modes did not settle. Ask for fewer modes.")


def _ritz_pairs(
    projected: Floats, count: int, is_symmetric: bool
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Those with the greatest real parts. They may be complex."""
    values, vectors = np.linalg.eigh(projected, "U") if is_symmetric else np.linalg.eig(projected)
    order = np.argsort(-values.real, kind="stable")[:count]
    return values[order], vectors[:, order]
