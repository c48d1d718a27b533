"""Finds contact forces that push, never pull, and act only where the gap is closed."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from bogiefem.arrays import Floats, Mask
from bogiefem.errors import RunError

_MOST_PIVOTS = 500
_PATIENCE = 5  # block pivots that may pass without progress
_NEGLIGIBLE = 1e-9  # of the largest force or gap
_WEAK = 1e-12  # of the bodies' stiffness: keeps a pin that touches nothing in its place


def close_gaps(
    flexibility: Floats, gaps: Floats, motions: Floats, drives: Floats, touching: Mask
) -> tuple[Floats, Floats]:
    """Forces f ≥ 0 and rigid motions a, with gaps + C·f + G·a ≥ 0 and Gᵀ·f + drives = 0.

    By Júdice and Pires' block pivoting, from a first guess of the places that are `touching`.
    """
    touching, fewest, patience = touching.copy(), len(gaps) + 1, _PATIENCE
    weak = _WEAK / flexibility.diagonal().mean() * np.eye(len(drives))
    for _ in range(_MOST_PIVOTS):
        factor = cho_factor(flexibility[np.ix_(touching, touching)].T, check_finite=False)
        closing = -cho_solve(factor, np.c_[gaps, motions][touching], check_finite=False)
        reactions = motions[touching].T @ closing
        moves = np.linalg.solve(weak - reactions[:, 1:], drives + reactions[:, 0])
        forces = np.zeros_like(gaps)
        forces[touching] = closing @ np.r_[1, moves]
        left = gaps + flexibility @ forces + motions @ moves

        pulls = forces < -_NEGLIGIBLE * np.abs(forces).max()
        overlaps = ~touching & (left < -_NEGLIGIBLE * np.abs(gaps).max())
        wrong = np.flatnonzero(pulls | overlaps)
        if not len(wrong):
            return np.maximum(forces, 0), moves
        patience = _PATIENCE if len(wrong) < fewest else patience - 1
        fewest = min(fewest, len(wrong))
        touching[wrong if patience >= 0 else wrong[-1]] ^= True  # one at a time cannot cycle
    raise RunError("the contact did not settle. Check the fit, or try another mesh.size.")
