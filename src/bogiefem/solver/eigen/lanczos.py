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
# A mode is taken to have at least this share of the random start. Too high a value risks a wrong
# pass. Modes beside the windows of plates in tension had 0.003 and more.
_LEAST_START = 1e-4
_MOST_STEPS_TO_EXCLUDE = 60  # then the answer says how far other eigenvalues are excluded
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
    enough: float = 0,
    is_symmetric: bool = True,
) -> Eigenpairs:
    """Up to `count` real eigenvalues above the floor, and `spare` more that may be rough.

    `flexibility` is K⁻¹ and `b_matrix` is B. If there are fewer, the search goes on until the rest
    are known to be below the floor, or below what is `enough`.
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
            upper_bounds, is_late = values.real + residuals, step >= _MOST_STEPS_TO_EXCLUDE
            is_low = (values.real if is_late else upper_bounds) < floor
            if np.all((residuals <= np.maximum(fine, rough)) | is_low):
                rest = float(upper_bounds[-1])
                if is_low[-1]:
                    rest = _greatest_hidden(projected, energies, basis.motions[0].shape[1], floor)
                if is_late or not is_low[-1] or rest <= max(floor, enough):
                    return _real_pairs(basis, values, coefficients, residuals, floor, rest)
        known, newest = len(projected), basis.extend()
        below, b_block = newest.T @ b_block, b_matrix(newest)
        projected = basis.project(projected, b_block)
        if known:
            projected[known:, known - below.shape[1] : known] = below
        values, coefficients = _ritz_pairs(projected, wanted, is_symmetric)
    raise RunError("the search for the modes did not settle. Ask for fewer modes.")


def _real_pairs(
    basis: Basis,
    values: NDArray[Any],
    coefficients: NDArray[Any],
    residuals: Floats,
    floor: float,
    rest: float,
) -> Eigenpairs:
    kept = (values.real > floor) & (np.abs(values.imag) <= _NEARLY_REAL * values.real)
    real = np.where(values.imag < 0, coefficients.imag, coefficients.real)[:, kept]
    vectors = basis.combined(real / np.linalg.norm(real, axis=0))
    errors = residuals[kept] / values.real[kept]
    return Eigenpairs(values.real[kept], vectors, np.where(errors > _RESIDUAL, errors, 0), rest)


def _greatest_hidden(projected: Floats, energies: Floats, first: int, floor: float) -> float:
    """The floor, or the value above it that an eigenvalue may have and not yet show.

    A Ritz value plus its residual is no such bound: in a thin part under tension the eigenvalues
    of the reversed load are far greater, and fill the basis for dozens of steps. But an unseen
    eigenvalue x has no more of the `first` block than the residual times (x − H)⁻¹ allows (van
    Dorsselaer, Hochstenbach and van der Vorst, 2000). `energies` are those of the residual.
    """
    unit, value = np.eye(len(projected)), max(floor, 1e-12)
    while True:
        last = np.linalg.solve(value * unit - projected, unit[:, :first])[-len(energies) :]
        if not np.linalg.norm(last.T @ energies @ last, 2) > _LEAST_START**2:
            return value
        value *= 1.2


def _ritz_pairs(
    projected: Floats, count: int, is_symmetric: bool
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Those with the greatest real parts. They may be complex."""
    values, vectors = np.linalg.eigh(projected, "U") if is_symmetric else np.linalg.eig(projected)
    order = np.argsort(-values.real, kind="stable")[:count]
    return values[order], vectors[:, order]
