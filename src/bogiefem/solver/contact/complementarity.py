"""The linear complementarity problem of contact: forces only push, and only where a gap is closed.

It is solved by block principal pivoting (Júdice and Pires, 1994), an active-set method.
"""

import numpy as np
from scipy.linalg import cho_factor, cho_solve, lapack

from bogiefem.core.arrays import Floats, Mask
from bogiefem.core.errors import RunError

_MAX_PIVOTS = 500
_NEGLIGIBLE = 1e-9  # of the largest force or gap
_OF_INDENTATION = 1e-4  # the overlap that is negligible beside the indentation by the largest force
_ROUNDING = 1e-14  # of the largest gap
_GOOD_CONDITION, _WORST_CONDITION = 1e7, 1e13  # of the flexibility; a soft spring raises it
# Of the bodies' stiffness: springs that keep a pin that touches nothing in its place. Where it
# rattles on the rounding of its loads, stiffer ones are tried. What they take is an imbalance.
_REGULARISATIONS = 1e-12, 1e-9, 1e-6


class Complementarity:
    """Forces f ≥ 0 and rigid motions a, with gaps + C·f + G·a ≥ 0 and Gᵀ·f + loads = 0."""

    def __init__(self, flexibility: Floats, motions: Floats) -> None:
        """`flexibility` is C. `motions` is G: how far each gap opens in each rigid motion."""
        self._flexibility, self._motions = flexibility, motions
        factor, failed = lapack.dpotrf(flexibility.T)
        upper = lapack.dpotri(factor, overwrite_c=1)[0]
        self._stiffness = upper + np.triu(upper, 1).T
        condition = np.linalg.norm(flexibility, 1) * np.linalg.norm(self._stiffness, 1)
        if failed or not condition < _WORST_CONDITION:
            raise RunError(
                "rounding errors would spoil the contact, as a spring or a body is far softer than "
                "the rest. Check the stiffnesses and their units, or remove a token spring."
            )
        self._is_stiffness_exact = condition < _GOOD_CONDITION

    def solve(self, gaps: Floats, loads: Floats) -> tuple[Floats, Floats]:
        """f and a. The `loads` are those that act in the rigid motions."""
        for share in _REGULARISATIONS:
            if found := self._pivot(gaps, loads, share):
                return found
        raise RunError("the contact did not settle. Check the fit, or try another mesh.size.")

    def _pivot(self, gaps: Floats, loads: Floats, share: float) -> tuple[Floats, Floats] | None:
        flexibility, motions = self._flexibility, self._motions
        gap_columns = np.c_[gaps, motions]
        active, fewest = np.ones(len(gaps), dtype=bool), len(gaps) + 1
        tried, is_cycling = set[bytes](), False
        regularisation = share / flexibility.diagonal().mean() * np.eye(len(loads))
        all_closed = -self._stiffness @ gap_columns
        for _ in range(_MAX_PIVOTS):
            closing = self._closing_forces(gap_columns, all_closed, active)
            reactions = motions.T @ closing
            amplitudes = np.linalg.solve(regularisation - reactions[:, 1:], loads + reactions[:, 0])
            forces = closing @ np.r_[1, amplitudes]
            final_gaps = gaps + flexibility @ forces + motions @ amplitudes

            pulls = forces < -_NEGLIGIBLE * np.abs(forces).max()
            overlaps = ~active & (final_gaps < -self._negligible_overlap(gaps, forces))
            infeasible = np.flatnonzero(pulls | overlaps)
            if not len(infeasible):
                return np.maximum(forces, 0), amplitudes
            # A gap that spreads leaves as many infeasible points for a while, but repeats no set.
            is_cycling = (is_cycling or active.tobytes() in tried) and len(infeasible) >= fewest
            tried.add(active.tobytes())
            fewest = min(fewest, len(infeasible))
            # Single pivots cannot cycle.
            active[infeasible[-1] if is_cycling else infeasible] ^= True
        return None

    def _negligible_overlap(self, gaps: Floats, forces: Floats) -> float:
        """Against the gaps alone it would be too much where they hold a soft spring's travel."""
        indentation = np.abs(forces).max() / self._stiffness.diagonal().mean()
        limits = np.abs(gaps).max() * np.array([_ROUNDING, _NEGLIGIBLE])
        return float(np.clip(_OF_INDENTATION * indentation, *limits))

    def _closing_forces(self, gap_columns: Floats, all_closed: Floats, active: Mask) -> Floats:
        """The forces at the active points that close each column of gaps there.

        Where fewer points are open, it is quicker to release those from `all_closed`, the forces
        that close the gaps at every point.
        """
        forces = np.zeros_like(gap_columns)
        if active.mean() < 0.5 or not self._is_stiffness_exact:
            forces[active] = -_solve_at(active, self._flexibility, gap_columns)
        else:
            freed = self._stiffness[~active].T @ _solve_at(~active, self._stiffness, all_closed)
            forces[active] = (all_closed - freed)[active]
        return forces


def _solve_at(points: Mask, matrix: Floats, columns: Floats) -> Floats:
    factor = cho_factor(matrix[np.ix_(points, points)].T, overwrite_a=True, check_finite=False)
    return np.asarray(cho_solve(factor, columns[points], check_finite=False))
