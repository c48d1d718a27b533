"""The fatigue strength of unwelded steel, from local stresses.

The estimates are those of the FKM guideline (2012), as pyLife 2.3 implements it.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.forces.terms import lg

BelowKnee = Literal["elementary", "haibach", "original"]
_SEARCH = (1e-9, 1e9, 45)  # from, to, and halvings on a logarithmic scale


def polished_limit(tensile_strength: float, is_forged: bool) -> float:
    """The amplitude of fully reversed tension that a polished bar bears for ever [MPa]."""
    return (0.40 if is_forged else 0.45) * tensile_strength


def roughness_factor(roughness: float, tensile_strength: float) -> float:
    """From Rz [µm]."""
    return 1 - 0.22 * lg(roughness) * lg(2 * tensile_strength / 400)


def mean_stress_sensitivity(tensile_strength: float) -> float:
    return 0.00035 * tensile_strength - 0.1


def equivalent_amplitude(amplitude: Floats, mean: Floats, sensitivity: float) -> Floats:
    """The fully reversed amplitude that is as harmful [MPa]: Haigh's diagram in four lines."""
    m = sensitivity
    reversing = np.maximum(amplitude + m * mean, (1 - m) * amplitude)  # up to R = 0, and R > 1
    pulsating = (1 + m) / (3 + m) * np.minimum(3 * amplitude + m * mean, 3 * (1 + m) * amplitude)
    return np.asarray(np.where(mean <= amplitude, reversing, pulsating))


@dataclass(frozen=True)
class WoehlerCurve:
    """The S-N curve. Amplitudes are given as shares of that at its knee."""

    slope: float
    knee_cycles: float
    below_knee: BelowKnee

    def damage(self, amplitudes: Floats, counts: Floats) -> Floats:
        """Miner's sum, of (cycle, place) amplitudes that each occur so many times."""
        lower = {"elementary": self.slope, "haibach": 2 * self.slope - 1, "original": np.inf}
        slopes = np.where(amplitudes >= 1, self.slope, lower[self.below_knee])
        return np.asarray(counts @ amplitudes**slopes / self.knee_cycles)

    def utilisation(self, amplitudes: Floats, counts: Floats, allowed: float) -> Floats:
        """What all the amplitudes must be divided by for the damage to be just as allowed."""
        highest = amplitudes.max(axis=0)
        shares = amplitudes / np.maximum(highest, np.finfo(float).tiny)
        low, high = (np.full_like(highest, end) for end in _SEARCH[:2])
        for _ in range(_SEARCH[2]):
            middle = np.sqrt(low * high)
            is_borne = self.damage(middle * shares, counts) <= allowed
            low, high = np.where(is_borne, middle, low), np.where(is_borne, high, middle)
        return np.asarray(highest / low)
