"""Finds contact forces that push, never pull, and act only where the gap is closed."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve, lapack

from bogiefem.core.arrays import Floats, Mask
from bogiefem.core.errors import RunError

_MOST_PIVOTS = 500
_NEGLIGIBLE = 1e-9  # of the largest force or gap
_OF_A_DENT = 1e-4  # the overlap that is negligible beside the dent of the largest force
_ROUNDING = 1e-14  # of the largest gap
_GOOD_CONDITION, _WORST_CONDITION = 1e7, 1e13  # of the flexibility; a soft spring raises it
_WEAK = 1e-12  # of the bodies' stiffness: keeps a pin that touches nothing in its place


class Complementarity:
    """Forces f ≥ 0 and rigid motions a, with gaps + C·f + G·a ≥ 0 and Gᵀ·f + drives = 0."""

    def __init__(self, flexibility: Floats, motions: Floats) -> None:
        """C, and G."""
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

    def close(self, gaps: Floats, drives: Floats) -> tuple[Floats, Floats]:
        """f and a, by Júdice and Pires' block pivoting."""
        flexibility, motions, shapes = self._flexibility, self._motions, np.c_[gaps, self._motions]
        touching, fewest = np.ones(len(gaps), dtype=bool), len(gaps) + 1
        tried, is_cycling = set[bytes](), False
        weak = _WEAK / flexibility.diagonal().mean() * np.eye(len(drives))
        everywhere = -self._stiffness @ shapes
        for _ in range(_MOST_PIVOTS):
            closing = self._closing(shapes, everywhere, touching)
            reactions = motions.T @ closing
            moves = np.linalg.solve(weak - reactions[:, 1:], drives + reactions[:, 0])
            forces = closing @ np.r_[1, moves]
            left = gaps + flexibility @ forces + motions @ moves

            pulls = forces < -_NEGLIGIBLE * np.abs(forces).max()
            overlaps = ~touching & (left < -self._negligible_overlap(gaps, forces))
            wrong = np.flatnonzero(pulls | overlaps)
            if not len(wrong):
                return np.maximum(forces, 0), moves
            # A gap that spreads makes no fewer points wrong for a while, but it repeats no guess.
            is_cycling = (is_cycling or touching.tobytes() in tried) and len(wrong) >= fewest
            tried.add(touching.tobytes())
            fewest = min(fewest, len(wrong))
            touching[wrong[-1] if is_cycling else wrong] ^= True  # one at a time cannot cycle
        raise RunError("the contact did not settle. Check the fit, or try another mesh.size.")

    def _negligible_overlap(self, gaps: Floats, forces: Floats) -> float:
        """Against the gaps alone it would be too much where they hold a soft spring's travel."""
        largest, dent = np.abs(gaps).max(), np.abs(forces).max() / self._stiffness.diagonal().mean()
        return float(np.clip(_OF_A_DENT * dent, _ROUNDING * largest, _NEGLIGIBLE * largest))

    def _closing(self, shapes: Floats, everywhere: Floats, touching: Mask) -> Floats:
        """The forces at the touching points that close each shape of gap there.

        Where fewer points are open, it is quicker to free those from the forces that close it
        `everywhere`.
        """
        forces = np.zeros_like(shapes)
        if touching.mean() < 0.5 or not self._is_stiffness_exact:
            forces[touching] = -_solve_at(touching, self._flexibility, shapes)
        else:
            freed = self._stiffness[~touching].T @ _solve_at(~touching, self._stiffness, everywhere)
            forces[touching] = (everywhere - freed)[touching]
        return forces


def _solve_at(points: Mask, matrix: Floats, columns: Floats) -> Floats:
    factor = cho_factor(matrix[np.ix_(points, points)].T, overwrite_a=True, check_finite=False)
    return np.asarray(cho_solve(factor, columns[points], check_finite=False))
