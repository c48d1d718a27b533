"""Solves K·u + Cᵀ·m = f with C·u − D·m = g, by conjugate gradients that keep the second true.

C has a few dense rows (pins, springs, inertia relief), D their compliances and m their forces.
Keeping them out of K leaves it sparse, and lets it float: its rigid motions are solved for too.
"""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, sparray
from threadpoolctl import threadpool_limits

from bogiefem.arrays import Floats
from bogiefem.errors import RunError
from bogiefem.solver.inverses import Inverse
from bogiefem.solver.sweeps import product

_MOST_ITERATIONS = 1500
# Rounding keeps the true residual of a slender part above the one that the iteration carries.
_ROUNDING_ALLOWANCE = 1e-5


class StalledError(RunError):
    """The iteration did not reach its tolerance."""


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


class BorderedSystem:
    def __init__(self, matrix: sparray, inverse: Inverse, floating: Floats, border: Border) -> None:
        self._matrix, self._inverse, self._floating = matrix, inverse, floating
        self._rows, self._is_rigid = csr_array(border.rows), border.compliances == 0
        self._responses = inverse(np.ascontiguousarray(border.rows.T))
        flexibility = border.rows @ self._responses + np.diag(border.compliances)
        coupling = -border.rows @ floating
        zeros = np.zeros((floating.shape[1],) * 2)
        self._small_system = np.block([[flexibility, coupling], [coupling.T, zeros]])

    def solve(self, loads: Floats, gaps: Floats, tolerance: float) -> Answer:
        """For columns of f and g. A case that is a sum of other cases costs nothing."""
        stiffness = self._matrix.diagonal().mean()
        stacked = np.r_[loads, gaps * stiffness]
        sizes = np.maximum(np.linalg.norm(stacked, axis=0), np.finfo(float).tiny)
        basis, weights, mix = np.linalg.svd(stacked / sizes, full_matrices=False)
        count = max(1, int(np.count_nonzero(weights > 1e-3 * tolerance)))
        mix = weights[:count, None] * mix[:count] * sizes
        units, unit_gaps = np.split(np.ascontiguousarray(basis[:, :count]), [len(loads)])
        estimates, stop = self._estimate(units, unit_gaps / stiffness), threading.Event()

        def iterate(column: int) -> tuple[Floats, Floats, Floats, int]:
            load, *first = (array[:, column].copy() for array in (units, *estimates))
            return self._iterate(load, first, tolerance, stop)

        # SciPy's sparse products use one core each, but let other threads run.
        with threadpool_limits(1), ThreadPoolExecutor(os.cpu_count()) as pool:
            try:
                *parts, iterations = zip(*pool.map(iterate, range(count)), strict=True)
            finally:
                stop.set()  # or Ctrl-C would wait for the threads
        straining, drift, forces = (np.stack(part, axis=1) @ mix for part in parts)
        return Answer(straining, drift, forces, max(iterations))

    def improve(self, answer: Answer, loads: Floats, tolerance: float) -> Answer:
        """Solves again for what an answer leaves of its loads."""
        left = loads - self._load_of(answer.straining, answer.forces)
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

    def _estimate(self, load: Floats, gap: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The exact answer if the inverse were exact."""
        response = self._inverse(load)
        wanted = np.r_[self._rows @ response - gap, -(self._floating.T @ load)]
        forces, drift = np.split(np.linalg.solve(self._small_system, wanted), [len(self._is_rigid)])
        return response - self._responses @ forces, drift, forces

    def _load_of(self, motion: Floats, forces: Floats) -> Floats:
        return np.asarray(product(self._matrix, motion) + self._rows.T @ forces)

    def _iterate(
        self, load: Floats, first: list[Floats], tolerance: float, stop: threading.Event
    ) -> tuple[Floats, Floats, Floats, int]:
        """The load has a length of about 1, so residuals are relative."""
        motion, drift, forces = first
        residual = load - self._load_of(motion, forces)
        if np.linalg.norm(residual) <= tolerance:
            return motion, drift, forces, 0
        direction, direction_forces, energy = np.zeros_like(motion), np.zeros_like(forces), 1.0
        for iteration in range(_MOST_ITERATIONS):
            step, step_drift, step_forces = self._estimate(residual, 0)
            step += self._floating @ step_drift
            # What a rigid row can take is no error in the motion: it leaves the residual at once.
            taken = step_forces * self._is_rigid
            forces += taken
            residual -= taken @ self._rows
            if np.linalg.norm(residual) <= tolerance:
                miss = np.linalg.norm(load - self._load_of(motion, forces))
                if miss <= tolerance + _ROUNDING_ALLOWANCE:
                    return motion, drift, forces, iteration
                break
            last_energy, energy = energy, float(residual @ step)
            if stop.is_set() or not energy > 0:
                break
            direction = step + energy / last_energy * direction
            direction_forces = step_forces - taken + energy / last_energy * direction_forces
            change = self._load_of(direction, direction_forces)
            length = energy / (direction @ change)
            motion += length * direction
            forces += length * direction_forces
            residual -= length * change
        raise StalledError(
            "the equations could not be solved accurately. Very thin walls, nu near 0.5 and poor "
            "elements cause this: check the material, or try another mesh.size."
        )
