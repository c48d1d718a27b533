"""Solves the saddle-point system K·u + Cᵀ·m = f, C·u − D·m = g.

C has a few wide constraint rows (pins, springs, inertia relief), D their compliances, and m their
Lagrange multipliers, which are forces. Keeping them out of K leaves it sparse. K may be singular:
the amplitudes of the rigid motions in its null space are solved for too.

The method is projected conjugate gradients with residual update (Gould, Hribar and Nocedal, 2001),
so every iterate meets the constraints. With an exact inverse of K it needs no iteration.
"""

import functools
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array, vstack

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError
from bogiefem.solver.linear.batches import (
    SparseColumns,
    axpby,
    column_dots,
    dense_blocks,
    map_batches,
)
from bogiefem.solver.linear.gram_schmidt import orthonormal_basis
from bogiefem.solver.linear.sparse_kernels import multiply, product

# Rounding keeps the true residual of a slender part above the one that the iteration carries. It
# was 3e-5 in a sheet 500 times as long as thick.
_ROUNDING_ALLOWANCE = 1e-3


class StalledError(RunError):
    """The iteration did not reach its tolerance."""


class Preconditioner(Protocol):
    """K⁻¹, exact or not. For loads that balance it gives a displacement up to a rigid motion."""

    def __call__(self, loads: Floats) -> Floats:
        """For any number of columns."""

    def apply(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        """The same for a batch, into arrays that are there already."""


@dataclass(frozen=True, eq=False)
class ConstraintMatrix:
    rows: csr_array  # C, (row, unknown)
    compliances: Floats  # the diagonal of D


@dataclass(frozen=True, eq=False)
class SaddlePointSolution:
    """One column a load. u is `deformation` plus the null space times `rigid_amplitudes`."""

    deformation: Floats
    rigid_amplitudes: Floats  # kept apart, so that soft springs cost the strains no digits
    multipliers: Floats  # m
    iterations: int


class SaddlePointSystem:
    def __init__(
        self,
        matrix: bsr_array,
        preconditioner: Preconditioner,
        null_space: csc_array,
        constraints: ConstraintMatrix,
        max_iterations: int,
    ) -> None:
        self._matrix, self._preconditioner = matrix, preconditioner
        self._max_iterations, self._stiffness = max_iterations, matrix.diagonal().mean()
        self._constraints, self._null_space = constraints, null_space
        self._is_rigid = (constraints.compliances == 0)[:, None]
        self._responses = SparseColumns(map(preconditioner, dense_blocks(constraints.rows.T)))
        self._constraint_columns = SparseColumns(dense_blocks(constraints.rows.T))
        self._rigid_motions = SparseColumns(dense_blocks(null_space))
        flexibility = self._responses.left_times(constraints.rows)
        self._schur_complement = self._bordered(flexibility)

    def solve(self, loads: Floats, gaps: Floats, tolerance: float) -> SaddlePointSolution:
        """For columns of f and g. A case that is a sum of other cases costs nothing."""
        cases = np.empty((loads.shape[1], len(loads) + len(gaps)))
        cases[:, : len(loads)], cases[:, len(loads) :] = loads.T, gaps.T * self._stiffness
        basis = orthonormal_basis(list(cases), 1e-3 * tolerance, len(cases))
        factors = basis @ cases.T
        units, unit_gaps = np.split(basis.T, [len(loads)])
        *parts, iterations = map_batches(
            functools.partial(self._iterate, tolerance), units, unit_gaps / self._stiffness
        )
        deformation, rigid_amplitudes, multipliers = (part @ factors for part in parts)
        return SaddlePointSolution(
            deformation, rigid_amplitudes, multipliers, int(iterations.max(initial=0))
        )

    def refine(
        self, solution: SaddlePointSolution, loads: Floats, tolerance: float
    ) -> SaddlePointSolution:
        """One step of iterative refinement: solves again for the residual."""
        residual = loads - product(self._matrix, solution.deformation)
        residual -= self._constraints.rows.T @ solution.multipliers
        correction = self.solve(residual, np.zeros_like(solution.multipliers), tolerance)
        return SaddlePointSolution(
            solution.deformation + correction.deformation,
            solution.rigid_amplitudes + correction.rigid_amplitudes,
            solution.multipliers + correction.multipliers,
            solution.iterations + correction.iterations,
        )

    def flexibility(self, patterns: csr_array, exact: Callable[[csr_array], Floats]) -> Floats:
        """B·K⁻¹·Bᵀ under the constraints, from a function that gives it without them."""
        count = patterns.shape[0]
        whole = exact(csr_array(vstack([patterns, self._constraints.rows], format="csr")))
        coupled = np.c_[whole[:count, count:], -(patterns @ self._null_space).toarray()]
        reduction = coupled @ np.linalg.solve(self._bordered(whole[count:, count:]), coupled.T)
        return np.asarray(np.subtract(whole[:count, :count], reduction, out=reduction))

    def _bordered(self, flexibility: Floats) -> Floats:
        """The Schur complement, from C·K⁻¹·Cᵀ."""
        coupling = -(self._constraints.rows @ self._null_space).toarray()
        zeros = np.zeros((self._null_space.shape[1],) * 2)
        sprung = flexibility + np.diag(self._constraints.compliances)
        return np.block([[sprung, coupling], [coupling.T, zeros]])

    def _project(self, motion: Floats, load: Floats, gap: Floats | float) -> list[Floats]:
        """Corrects K⁻¹·load in place to meet the constraints. Returns m and rigid amplitudes."""
        wanted = np.r_[
            self._constraint_columns.transpose_times(motion) - gap,
            -self._rigid_motions.transpose_times(load),
        ]
        amounts = np.ascontiguousarray(np.linalg.solve(self._schur_complement, wanted))
        multipliers, rigid_amplitudes = np.split(amounts, [len(self._is_rigid)])
        self._responses.add_to(motion, -multipliers)
        return [multipliers, rigid_amplitudes]

    def _apply_system(self, load: Floats, motion: Floats, multipliers: Floats) -> None:
        """load = K·u + Cᵀ·m"""
        multiply(self._matrix, motion, load)
        self._constraint_columns.add_to(load, multipliers)

    def _iterate(
        self, tolerance: float, stop: threading.Event, load: Floats, gap: Floats
    ) -> tuple[Floats, ...]:
        """Each column by itself. Its load has a length of about 1, so residuals are relative."""
        motion, residual, step, direction, change = (np.zeros(load.shape) for _ in range(5))
        self._preconditioner.apply(load, motion, change)
        multipliers, rigid_amplitudes = self._project(motion, load, gap)
        ones, direction_multipliers = np.ones(load.shape[1]), np.zeros_like(multipliers)

        def true_residuals() -> Floats:
            self._apply_system(residual, motion, multipliers)
            axpby(residual, -ones, load, ones)
            return np.asarray(np.sqrt(column_dots(residual, residual)))

        if (true_residuals() <= tolerance).all():
            return motion, rigid_amplitudes, multipliers, 0 * ones[None]
        energy, is_active, iterations = ones, ones > 0, 0
        while is_active.any() and iterations < self._max_iterations:
            self._preconditioner.apply(residual, step, change)
            step_multipliers, step_rigid = self._project(step, residual, 0)
            self._rigid_motions.add_to(step, step_rigid)
            # Residual update: what a rigid constraint can carry is no error in the motion.
            taken = step_multipliers * self._is_rigid
            multipliers += taken
            self._constraint_columns.add_to(residual, -taken)
            is_active &= ~(column_dots(residual, residual) <= tolerance**2)
            if not is_active.any():
                break
            last_energy, energy = energy, column_dots(residual, step)
            if stop.is_set() or not (energy[is_active] > 0).all():
                break
            beta = np.divide(energy, last_energy, out=0 * ones, where=is_active)
            axpby(direction, beta, step, ones)
            direction_multipliers = step_multipliers - taken + beta * direction_multipliers
            self._apply_system(change, direction, direction_multipliers)
            alpha = np.divide(energy, column_dots(direction, change), out=0 * ones, where=is_active)
            axpby(motion, ones, direction, alpha)
            multipliers += alpha * direction_multipliers
            axpby(residual, ones, change, -alpha)
            iterations += 1
            is_active &= ~(column_dots(residual, residual) <= tolerance**2)
        if not is_active.any() and (true_residuals() <= tolerance + _ROUNDING_ALLOWANCE).all():
            return motion, rigid_amplitudes, multipliers, iterations * ones[None]
        raise StalledError(
            "the equations could not be solved accurately. Very thin walls, nu near 0.5 and poor "
            "elements cause this: check the material, or try another mesh.size."
        )
