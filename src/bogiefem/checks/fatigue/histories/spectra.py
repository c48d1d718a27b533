"""One history's cycles at many places, each from the signal that does the most damage there."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from bogiefem.checks.fatigue.directions import most_stress
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.signals import Family, Signals
from bogiefem.core.arrays import Floats, Indices
from bogiefem.forces.formulas.fatigue_strength import (
    WoehlerCurve,
    equivalent_amplitude,
    most_mean_stress_factor,
)
from bogiefem.runtime.threads import side_by_side

_T = TypeVar("_T")
Blocks = tuple[Floats, Floats]  # (place, block): equivalent amplitudes, and their counts

# These are judgements on time. None enters a bound.
_PLACES_AT_ONCE, _SIGNALS_AT_ONCE = 1000, 100
_MOST_THREADS = 4
_COUNTS_AT_ONCE, _CANDIDATES = 32, 4000
_GROWTH_BY_ANGLE = 3  # of a bound, for each radian between its signal and the counted one


class Spectra:
    """They start as estimates. `settle` proves a limit on them, or raises them."""

    def __init__(
        self,
        counted: CountedSignals,
        of_cases: Floats,
        steady: Floats,
        family: Family,
        curve: WoehlerCurve,
        sensitivity: float = 0,
    ) -> None:
        """`of_cases` are the (place, 6, case) tensors of the history's cases."""
        self.counted, self.history, self._family = counted, counted.history, family
        self._curve, self._sensitivity = curve, sensitivity
        self._most_factor = most_mean_stress_factor(sensitivity)
        self._tensors = of_cases @ counted.mixing
        self._means = steady + of_cases @ self.history.components.mean
        likely = in_parts(self._likely, np.arange(len(of_cases)), _PLACES_AT_ONCE)
        self.signals = Signals.joined(likely)
        with threadpool_limits(1):
            counted.count_a_spread(self.signals.weights)
            self._nearest = counted.nearest(self.signals.weights)

    def blocks(self, places: Indices, errors: Floats | None = None) -> Blocks:
        """`errors` are added: (2, place), to the m-variation of one run and to the mean."""
        signals, nearest = self.signals[places], self._nearest[places]
        if errors is not None:
            signals.offsets += errors[1, places]
            errors = errors[0, places] / self.counted.variations(nearest)[:, 0]
        return self._blocks(signals, nearest, 0 if errors is None else errors)

    def greatest_cycles(self) -> tuple[Floats, Floats]:
        """The amplitude and the mean of each place's."""
        amplitudes, means, _ = self._cycles(self.signals, self._nearest, most=1)
        return amplitudes[:, 0], means[:, 0]

    def most_damage(self, places: Indices, limits: Floats) -> Floats:
        """A bound for all the signals of each place that costs next to nothing, and is loose."""
        sizes = most_stress(self._tensors[places].swapaxes(1, 2))
        return self._of_variations(self.counted.most_variations(sizes) / limits[:, None])

    def settle(self, places: Indices, limits: Floats, allowed: Floats, margin: float) -> Floats:
        """Counts until each place's damage is known to be within what is returned.

        `limits` are the amplitudes at the knee. It returns `allowed`, but where a signal's estimate
        is more once it is raised by that `margin`.
        """
        found = allowed.copy()
        with threadpool_limits(1):
            for start in range(0, len(places), _PLACES_AT_ONCE):
                own = slice(start, start + _PLACES_AT_ONCE)
                self._settle(places[own], limits[own], found[own], margin)
        return found

    def _settle(self, places: Indices, limits: Floats, allowed: Floats, margin: float) -> None:
        counted, signals = self.counted, self._signals(places, is_whole=True)
        asked = allowed.copy()
        each = len(signals) // len(places)
        owners = np.arange(len(places)).repeat(each)

        def exceeding(rows: Indices, nearest: Indices | None) -> Indices:
            most = counted.most_variations(signals.weights[rows], nearest)
            most *= (signals.gains[rows] / limits[owners[rows]])[:, None]
            return np.flatnonzero(self._of_variations(most) > allowed[owners[rows]])

        # For each signal: the counted one that stands for it, its estimate and its bound.
        nearest, (likely, most) = np.full(len(signals), -1), np.zeros((2, len(signals)))
        rows = exceeding(np.arange(len(signals)), None)
        found = counted.nearest(signals.weights[rows])
        while len(rows := rows[kept := exceeding(rows, found)]):
            changed = rows[nearest[rows] != found[kept]]
            nearest[rows], own_limits = found[kept], limits[owners[changed]]
            likely[changed], most[changed] = self._estimates_and_bounds(
                signals[changed], nearest[changed], own_limits, margin
            )
            # Only an estimate that is as good as a count may raise what is allowed.
            np.maximum.at(allowed, owners[changed], (most * (most <= likely))[changed])
            rows, since = rows[most[rows] > allowed[owners[rows]]], len(counted)
            if not len(rows):
                break
            shares = likely[rows] / np.maximum(allowed[owners[rows]], 1e-300)
            counted.count(self._worth_counting(signals.weights[rows], shares, margin))
            found = counted.nearest(signals.weights[rows], nearest[rows], since)

        self._nearest[places] = counted.nearest(self.signals.weights[places])
        present = self._estimates_and_bounds(
            self.signals[places], self._nearest[places], limits, margin
        )[0]
        likely[most > allowed[owners]] = 0  # a later count has shown these to be too high
        best = each * np.arange(len(places)) + likely.reshape(-1, each).argmax(axis=1)
        # With a knee, more damage at one limit need not mean a greater utilisation.
        has_knee = self._curve.below_knee != "elementary"
        is_worse = likely[best] > np.maximum(present, has_knee * asked)
        self.signals[places[is_worse]] = signals[best[is_worse]]
        self._nearest[places[is_worse]] = nearest[best[is_worse]]

    def _worth_counting(self, weights: Floats, shares: Floats, margin: float) -> Floats:
        """Those with the greatest shares of the damage allowed, unless one makes another idle."""
        order = np.argsort(-shares, kind="stable")[:_CANDIDATES]
        directions = weights[order] / np.linalg.norm(weights[order], axis=1, keepdims=True)
        room = np.maximum(shares[order], 1e-9) ** (-1 / self._curve.slope) - 1
        least_cosines = np.cos(np.clip(room, 4 * margin, 2) / _GROWTH_BY_ANGLE)
        is_open, chosen = np.ones(len(order), dtype=bool), list[int]()
        while is_open.any() and len(chosen) < _COUNTS_AT_ONCE:
            chosen.append(int(is_open.argmax()))
            is_open &= np.abs(directions @ directions[chosen[-1]]) < least_cosines
        return np.asarray(directions[chosen])

    def _estimates_and_bounds(
        self, signals: Signals, nearest: Indices, limits: Floats, margin: float
    ) -> Floats:
        """(2, signal): the damage, with the amplitudes raised by the margin, and the most."""
        differences = self.counted.most_differences(signals.weights, nearest)
        growth = np.maximum(self._most_factor * signals.gains, self._sensitivity * signals.slopes)
        of_signal, of_added = growth * differences[0] / limits, differences[1] / limits
        shifts = of_signal + self._sensitivity * of_added
        new_cycles = np.array([self.counted.samples / 2 * self.history.repeats])

        def of_part(rows: Indices) -> Floats:
            amplitudes, counts = self._blocks(signals[rows], nearest[rows])
            amplitudes /= limits[rows, None]
            most = self._curve.damage(amplitudes + shifts[rows, None], counts)
            most += self._curve.damage(of_signal[rows, None], new_cycles)
            return np.array([self._curve.damage((1 + margin) * amplitudes, counts), most])

        return np.concatenate(in_parts(of_part, np.arange(len(signals))), axis=1)

    def _of_variations(self, variations: Floats) -> Floats:
        """The most damage."""
        exponents = self.counted.exponents
        is_valid = np.isin(exponents, self._curve.enclosing_slopes)
        with np.errstate(over="ignore"):
            sums = (self._most_factor * variations[:, is_valid]) ** exponents[is_valid]
        return np.asarray(sums.min(axis=1) * self.history.repeats / self._curve.knee_cycles)

    def _signals(self, places: Indices, *, is_whole: bool) -> Signals:
        tensors = self._tensors[places]
        measures = self._family(places, tensors, is_whole)
        return Signals.of(measures, tensors, self._means[places], self.counted)

    def _likely(self, places: Indices) -> Signals:
        """By the greatest cycle that each would have if it were like the first component."""
        signals = self._signals(places, is_whole=False)
        amplitude = self.counted.classes(np.zeros(1, np.intp), 1)[0, 0, 0]
        sizes = np.linalg.norm(signals.weights[:, : self.counted.size], axis=1) * signals.gains
        harm = equivalent_amplitude(amplitude * sizes, signals.offsets, self._sensitivity)
        harm = harm.reshape(len(places), -1)
        return signals[np.arange(len(places)) * harm.shape[1] + harm.argmax(axis=1)]

    def _cycles(
        self,
        signals: Signals,
        nearest: Indices,
        errors: Floats | float = 0,
        most: int | None = None,
    ) -> tuple[Floats, Floats, Floats]:
        """`errors` are further multiples of the counted signals, which raise the means too."""
        amplitudes, own, counts, added = self.counted.classes(nearest, most)
        multiples = self.counted.multiples(signals.weights, nearest)[:, None]
        errors = np.reshape(errors, (-1, 1))
        amplitudes *= signals.gains[:, None] * np.abs(multiples) + errors
        means = multiples * (signals.slopes[:, None] * own + added) + signals.offsets[:, None]
        if errors.any():
            means += errors * np.abs(own)
        return amplitudes, means, counts

    def _blocks(self, signals: Signals, nearest: Indices, errors: Floats | float = 0) -> Blocks:
        amplitudes, means, counts = self._cycles(signals, nearest, errors)
        if self._sensitivity:
            amplitudes = equivalent_amplitude(amplitudes, means, self._sensitivity)
        return amplitudes, counts


def in_parts(job: Callable[[Indices], _T], rows: Indices, size: int = _SIGNALS_AT_ONCE) -> list[_T]:
    """Small parts stay in the processor's cache."""
    parts = np.split(rows, range(size, len(rows), size))
    return side_by_side(job, parts, _MOST_THREADS) if len(parts) > 8 else list(map(job, parts))
