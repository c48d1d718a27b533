"""The fatigue strength of unwelded steel, from local stresses.

The estimates are those of the FKM guideline (2012), as pyLife 2.3 implements it.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.forces.terms import lg

BelowKnee = Literal["elementary", "haibach", "original"]
_NEWTON_STEPS = 5
_TINY = 1e-9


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


def most_mean_stress_factor(sensitivity: float) -> float:
    """No equivalent amplitude is greater than its amplitude by more, nor grows faster with it."""
    return float(equivalent_amplitude(np.array(1.0), np.array(3.0), sensitivity))


@dataclass(frozen=True)
class WoehlerCurve:
    """The S-N curve. Amplitudes are given as shares of that at its knee."""

    slope: float
    knee_cycles: float
    below_knee: BelowKnee

    @property
    def lower_slope(self) -> float:
        slopes = {"elementary": self.slope, "haibach": 2 * self.slope - 1, "original": np.inf}
        return slopes[self.below_knee]

    @property
    def enclosing_slopes(self) -> tuple[float, ...]:
        """Of straight lines through the knee that allow no more cycles than this does."""
        return tuple(dict.fromkeys([self.slope, min(self.lower_slope, 2 * self.slope - 1)]))

    def damage(self, amplitudes: Floats, counts: Floats) -> Floats:
        """Miner's sum at each place. Both are (place, cycle), or broadcast to that."""
        with np.errstate(over="ignore"):
            shares = amplitudes**self.slope
        if self.below_knee != "elementary":
            shares *= np.minimum(amplitudes, 1) ** (self.lower_slope - self.slope)
        return np.asarray(np.sum(counts * shares, axis=-1) / self.knee_cycles)

    def utilisation(self, amplitudes: Floats, counts: Floats, allowed: float) -> Floats:
        """What all of a place's amplitudes must be divided by for its damage to be as allowed."""
        highest = amplitudes.max(axis=1)
        shares = amplitudes / np.maximum(highest, np.finfo(float).tiny)[:, None]
        if self.below_knee == "elementary":
            return np.asarray(highest * (self.damage(shares, counts) / allowed) ** (1 / self.slope))
        order = np.argsort(-shares, axis=1)
        shares, counts = (
            np.take_along_axis(np.broadcast_to(each, order.shape), order, axis=1)
            for each in (shares, counts / (allowed * self.knee_cycles))
        )
        return np.asarray(highest * self._across_the_knee(shares, counts))

    def _across_the_knee(self, shares: Floats, counts: Floats) -> Floats:
        """The same for falling shares, and counts that give a damage of 1 at the knee."""
        k, m, has_lower = self.slope, 2 * self.slope - 1, self.below_knee == "haibach"
        upper_powers, lower_powers = shares**k, shares**m
        upper, lower = counts * upper_powers, counts * lower_powers * has_lower
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            # A cycle ends up above the knee if the damage is still borne just as it gets there.
            before, after = upper.cumsum(axis=1) - upper, lower[:, ::-1].cumsum(axis=1)[:, ::-1]
            is_above = before / upper_powers + after / lower_powers <= 1
        above, below = np.sum(upper, axis=1, where=is_above), np.sum(lower, axis=1, where=~is_above)
        found = np.maximum(np.maximum(above ** (1 / k), below ** (1 / m)), _TINY)
        for _ in range(_NEWTON_STEPS):  # on logarithmic scales
            first, second = above / found**k, below / found**m
            both = np.maximum(first + second, _TINY)
            found *= np.maximum(both, 1) ** (both / np.maximum(k * first + m * second, _TINY))
        # Without damage below the knee, the sum may leap past what is allowed.
        return np.asarray(np.minimum(found, np.min(shares, axis=1, where=is_above, initial=np.inf)))
