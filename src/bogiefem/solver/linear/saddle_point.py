"""Solves K·u + Cᵀ·m = f with C·u − D·m = g, by conjugate gradients that keep the second true.

C has a few dense rows (pins, springs, inertia relief), D their compliances and m their forces.
Keeping them out of K leaves it sparse, and lets it float: its rigid motions are solved for too.
"""

import functools
import threading
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.sparse import bsr_array, csr_array

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError
from bogiefem.solver.linear.load_blocks import Shapes, blend, dots, in_bundles
from bogiefem.solver.linear.sparse_kernels import multiply, product

# Rounding keeps the true residual of a slender part above the one that the iteration carries.
_ROUNDING_ALLOWANCE = 1e-5


class StalledError(RunError):
    """The iteration did not reach its tolerance."""


class Inverse(Protocol):
    """Of K, exact or not. For loads that balance it gives a displacement up to a rigid motion."""

    def __call__(self, loads: Floats) -> Floats:
        """For any number of columns."""

    def fill(self, loads: Floats, motions: Floats, scratch: Floats) -> None:
        """The same for a bundle, into arrays that are there already."""


@dataclass(frozen=True, eq=False)
class Border:
    rows: Floats  # C, (row, unknown)
    compliances: Floats  # the diagonal of D


@dataclass(frozen=True, eq=False)
class Answer:
    """One column a load. The displacement is `straining` plus a rigid motion of `drift`."""

    straining: Floats
    drift: Floats  # kept apart, so that soft springs cost the strains no digits
    forces: Floats  # m
    iterations: int


class SaddlePointSystem:
    def __init__(
        self, matrix: bsr_array, inverse: Inverse, floating: Floats, border: Border, patience: int
    ) -> None:
        """`patience` is the most iterations that a solve may take."""
        self._matrix, self._inverse, self._patience = matrix, inverse, patience
        self._border, self._floating = border, floating
        self._is_rigid = (border.compliances == 0)[:, None]
        self._responses = inverse(border.rows.T)
        self._patterns, self._yields, self._drifts = map(
            Shapes, (border.rows.T, self._responses, floating)
        )
        flexibility = border.rows @ self._responses + np.diag(border.compliances)
        coupling = -border.rows @ floating
        zeros = np.zeros((floating.shape[1],) * 2)
        self._small_system = np.block([[flexibility, coupling], [coupling.T, zeros]])

    def solve(self, loads: Floats, gaps: Floats, tolerance: float) -> Answer:
        """For columns of f and g. A case that is a sum of other cases costs nothing."""
        stiffness = self._matrix.diagonal().mean()
        basis, mix = _independent(np.r_[loads, gaps * stiffness], 1e-3 * tolerance)
        units, unit_gaps = np.split(basis, [len(loads)])
        *parts, iterations = in_bundles(
            functools.partial(self._iterate, tolerance),
            units,
            self._inverse(units),
            unit_gaps / stiffness,
        )
        straining, drift, forces = (part @ mix for part in parts)
        return Answer(straining, drift, forces, int(iterations.max()))

    def improve(self, answer: Answer, loads: Floats, tolerance: float) -> Answer:
        """Solves again for what an answer leaves of its loads."""
        left = loads - product(self._matrix, answer.straining) - self._border.rows.T @ answer.forces
        more = self.solve(left, np.zeros_like(answer.forces), tolerance)
        return Answer(
            answer.straining + more.straining,
            answer.drift + more.drift,
            answer.forces + more.forces,
            answer.iterations + more.iterations,
        )

    def restraint_of(self, patterns: csr_array) -> Floats:
        """What the rows take from B·K⁻¹·Bᵀ, where B has a pattern of forces a row."""
        coupled = np.c_[patterns @ self._responses, -(patterns @ self._floating)]
        return np.asarray(coupled @ np.linalg.solve(self._small_system, coupled.T))

    def _restrain(self, motion: Floats, load: Floats, gap: Floats | float) -> list[Floats]:
        """Turns a response to the load into the answer, were it exact. Gives its m and drift."""
        wanted = np.r_[self._patterns.against(motion) - gap, -self._drifts.against(load)]
        amounts = np.ascontiguousarray(np.linalg.solve(self._small_system, wanted))
        forces, drift = np.split(amounts, [len(self._is_rigid)])
        self._yields.add_to(motion, -forces)
        return [forces, drift]

    def _fill_load(self, load: Floats, motion: Floats, forces: Floats) -> None:
        multiply(self._matrix, motion, load)
        self._patterns.add_to(load, forces)

    def _iterate(
        self, tolerance: float, stop: threading.Event, load: Floats, motion: Floats, gap: Floats
    ) -> tuple[Floats, ...]:
        """Each lane by itself. Its load has a length of about 1, so residuals are relative."""
        forces, drift = self._restrain(motion, load, gap)
        residual, step, direction, change = (np.zeros(load.shape) for _ in range(4))
        ones, direction_forces = np.ones(load.shape[1]), np.zeros_like(forces)

        def misses() -> Floats:
            self._fill_load(residual, motion, forces)
            blend(residual, -ones, load, ones)
            return np.asarray(np.sqrt(dots(residual, residual)))

        if (misses() <= tolerance).all():
            return motion, drift, forces, 0 * ones[None]
        energy, is_open = ones, ones > 0
        for iteration in range(self._patience):
            self._inverse.fill(residual, step, change)
            step_forces, step_drift = self._restrain(step, residual, 0)
            self._drifts.add_to(step, step_drift)
            # What a rigid row can take is no error in the motion: it leaves the residual at once.
            taken = step_forces * self._is_rigid
            forces += taken
            self._patterns.add_to(residual, -taken)
            is_open &= ~(dots(residual, residual) <= tolerance**2)
            if not is_open.any():
                if (misses() <= tolerance + _ROUNDING_ALLOWANCE).all():
                    return motion, drift, forces, iteration * ones[None]
                break
            last_energy, energy = energy, dots(residual, step)
            if stop.is_set() or not (energy[is_open] > 0).all():
                break
            kept = np.divide(energy, last_energy, out=0 * ones, where=is_open)
            blend(direction, kept, step, ones)
            direction_forces = step_forces - taken + kept * direction_forces
            self._fill_load(change, direction, direction_forces)
            length = np.divide(energy, dots(direction, change), out=0 * ones, where=is_open)
            blend(motion, ones, direction, length)
            forces += length * direction_forces
            blend(residual, ones, change, -length)
        raise StalledError(
            "the equations could not be solved accurately. Very thin walls, nu near 0.5 and poor "
            "elements cause this: check the material, or try another mesh.size."
        )


def _independent(columns: Floats, negligible: float) -> tuple[Floats, Floats]:
    """As few orthonormal columns as will do, and the mix of them that gives each of these."""
    sizes = np.maximum(np.linalg.norm(columns, axis=0), np.finfo(float).tiny)
    basis, weights, mix = np.linalg.svd(columns / sizes, full_matrices=False)
    count = max(1, int(np.count_nonzero(weights > negligible)))
    return np.ascontiguousarray(basis[:, :count]), weights[:count, None] * mix[:count] * sizes
