"""The signals of one history that have been counted, and what they prove of all the others.

A stress over time is a weighted sum of the history's components. Counting one takes milliseconds,
and a part has millions. So each is estimated from the most similar one that was counted, and is
bounded in two ways:

- No other division of a signal into swings has a greater Σ count·amplitudeᵐ than its rainflow
  cycles. The m-th root of that, its m-variation, therefore obeys the triangle inequality.
- If a signal changes by no more than ε, the two ends of each cycle move by ε at most, and any new
  cycle has an amplitude of ε at most (Cohen-Steiner, Edelsbrunner and Harer, 2007). A mean
  that is added from another signal is taken to be read at the same instants.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.checks.fatigue.histories.rainflow import Classes, Cycles, rainflow
from bogiefem.core.arrays import Floats, Indices, Singles
from bogiefem.runtime.threads import side_by_side

_VALUES_AT_ONCE = 16_000_000
_MOST_THREADS = 8
_ADDED = 0.25  # what a mean counts for against an amplitude, in the likeness of two signals
_ROUNDING = 1e-7  # of a signal in single precision
# For the estimates alone, up to so many signals are counted, and so many samples in all.
_MOST_SPREAD, _SAMPLES_OF_SPREAD = 1000, 1.5e8
_NEAR_ENOUGH = 0.002  # of the greatest signal
_MOST_CANDIDATES = 20_000


class CountedSignals:
    """A row of `weights` is a signal, on components that each have an m-variation of 1.

    Where means matter, a second half holds what is added to its means, as `weights_of` puts it.
    """

    def __init__(self, history: LoadHistory, exponents: Sequence[float], classes: Classes) -> None:
        self.history, self.exponents = history, np.array(exponents, dtype=float)
        self._signals, self._division = history.components.signals, classes
        self.size, self.samples = self._signals.shape
        width = self.size * (2 if classes.means > 1 and self.size > 1 else 1)
        self.directions = np.zeros((0, width))  # the weights of those counted, of length 1
        self._classes, self._widths = np.zeros((4, 0, 1), np.float32), np.zeros(0, np.intp)
        self._variations = np.zeros((0, len(exponents)))

        self._scales = np.ones(self.size)
        self.count(np.eye(self.size, width))
        self._scales = 1 / self._variations[:, 0]
        self._classes[:2, : self.size] *= self._scales[:, None]
        self._variations *= self._scales[:, None]
        self.mixing = history.components.mixing / self._scales  # (case, component)
        self._reaches = self._scales * np.maximum(self._signals.max(1), -self._signals.min(1))
        blocks = (self._signals[:, block] for block in history.blocks)
        self._radius = max(np.linalg.norm(block, axis=0).max() for block in blocks)

    def __len__(self) -> int:
        return len(self.directions)

    def weights_of(self, counted: Floats, added: Floats) -> Floats:
        return np.hstack([counted, _ADDED * added])[:, : self.directions.shape[1]]

    def signals(self, weights: Floats) -> tuple[Singles, Singles]:
        """(signal, sample): what is counted, and what is added to its means."""
        halves = weights.reshape(len(weights), -1, self.size) * self._scales
        counted, *added = halves.swapaxes(0, 1).astype(np.float32)
        if not np.any(added):
            return counted @ self._signals, np.zeros((len(weights), self.samples), np.float32)
        return counted @ self._signals, added[0] / _ADDED @ self._signals

    def cycles(self, signal: Singles) -> Cycles:
        """In one run through the history."""
        return rainflow(signal, is_closed=self.history.is_closed)

    def count(self, weights: Floats) -> None:
        def classes_of(batch: Floats) -> Iterator[Floats]:
            for own, signal, added in zip(batch, *self.signals(batch), strict=True):
                cycles = self.cycles(signal)
                means = cycles.means_of(added) if own[self.size :].any() else 0 * cycles.means
                yield cycles.classified(self._division, means)

        directions = weights / np.linalg.norm(weights, axis=1, keepdims=True)
        size = int(np.clip(_VALUES_AT_ONCE // self.samples, 1, 8))
        batches = np.split(directions, range(size, len(directions), size))
        of_batches = side_by_side(lambda each: [*classes_of(each)], batches, _MOST_THREADS)
        self._store(found := [*itertools.chain(*of_batches)])
        powers, roots = self.exponents[:, None], 1 / self.exponents
        variations = [a[0] * ((a / a[0]) ** powers @ counts) ** roots for a, _, counts, _ in found]
        self._variations = np.concatenate([self._variations, variations])
        self.directions = np.concatenate([self.directions, directions])

    def count_a_spread(self, weights: Floats) -> None:
        """For good estimates of all these signals: always the one that is least like any."""
        weights = weights[:: len(weights) // _MOST_CANDIDATES + 1]
        squares, chosen = np.sum(weights**2, axis=1), list[int]()
        misses = squares - np.sum(weights * self.directions[self.nearest(weights)], axis=1) ** 2
        for _ in range(int(min(_MOST_SPREAD, _SAMPLES_OF_SPREAD / self.samples)) - len(self)):
            if misses.max() <= _NEAR_ENOUGH**2 * squares.max():
                break
            chosen.append(worst := int(misses.argmax()))
            misses = np.minimum(misses, squares - (weights @ weights[worst]) ** 2 / squares[worst])
        if chosen:
            self.count(weights[chosen])

    def nearest(self, weights: Floats, known: Indices | None = None, since: int = 0) -> Indices:
        """The most similar one to each. Any `known` were the best of those before `since`."""
        found, newer = np.zeros(len(weights), np.intp), self.directions[since:].T
        for start in range(0, len(weights), step := 100_000 // newer.shape[1] + 1):
            own = slice(start, start + step)
            found[own] = since + np.abs(weights[own] @ newer).argmax(axis=1)
        if known is None:
            return found
        new, old = (np.abs(np.vecdot(weights, self.directions[each])) for each in (found, known))
        return np.where(new > old, found, known)

    def multiples(self, weights: Floats, nearest: Indices) -> Floats:
        """Of the counted signals, that stand for these."""
        directions = self.directions[nearest]
        own, other = (
            np.linalg.norm(each[:, : self.size], axis=1) for each in (weights, directions)
        )
        return np.asarray(np.copysign(own / other, np.vecdot(weights, directions)))

    def classes(self, nearest: Indices, most: int | None = None) -> Floats:
        """(4, signal, class), as `Cycles` gives them. The counts are over the required life."""
        width = most or self._widths[nearest].max(initial=1)
        found = self._classes[:, nearest, :width].astype(float)
        found[2] *= self.history.repeats
        return found

    def variations(self, nearest: Indices) -> Floats:
        """(signal, exponent), of one run through the history."""
        return self._variations[nearest]

    def most_variations(self, weights: Floats, nearest: Indices | None = None) -> Floats:
        """(signal, exponent), by the triangle inequality."""
        of_components = self._variations[: self.size]
        found = np.abs(weights[:, : self.size]) @ of_components
        if nearest is None:
            return found
        multiples = self.multiples(weights, nearest)[:, None]
        rest = np.abs(weights - multiples * self.directions[nearest])[:, : self.size]
        return np.minimum(
            found, np.abs(multiples) * self._variations[nearest] + rest @ of_components
        )

    def most_differences(self, weights: Floats, nearest: Indices) -> tuple[Floats, Floats]:
        """From the multiple that stands for each, at any instant: of both its `signals`."""
        rest = weights - self.multiples(weights, nearest)[:, None] * self.directions[nearest]
        rest *= np.abs(rest) > _ROUNDING * np.linalg.norm(weights, axis=1, keepdims=True)
        halves = rest.reshape(len(rest), rest.shape[1] // self.size, self.size)
        by_radius = self._radius * np.linalg.norm(halves * self._scales, axis=2)
        found = np.minimum(np.abs(halves) @ self._reaches, by_radius)
        return found[:, 0], found[:, 1:].sum(axis=1) / _ADDED

    def _store(self, found: Sequence[Floats]) -> None:
        """In a table that is filled up with empty classes, and grows in leaps."""
        self._widths = np.r_[self._widths, [each.shape[1] for each in found]]
        _, room, width = self._classes.shape
        rows = 0 if len(self._widths) <= room else 2 * len(self._widths) - room
        if rows or self._widths.max() > width:
            columns = self._widths.max() - width
            self._classes = np.pad(self._classes, ((0, 0), (0, rows), (0, columns)))
        for number, each in enumerate(found, len(self)):
            self._classes[:, number, : each.shape[1]] = each
