"""Rainflow counting by the four-point rule. It finds the cycles that ASTM E1049's rule does."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bogiefem.core.arrays import Floats, Singles
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve
from bogiefem.runtime.compiled import compiled

_Samples = NDArray[np.int32]
_USUAL_SLOPE = 0.7  # of the mean normal stress, over the mean of a signal of shear


@dataclass(frozen=True)
class Classes:
    """Those of the amplitude are even in its root, so that 64 are 3 % wide at the top."""

    amplitudes: int = 64
    means: int = 16

    @classmethod
    def for_curve(cls, curve: WoehlerCurve) -> "Classes":
        """Where the damage leaps at the knee, it matters on which side each cycle lies."""
        return cls(256) if curve.below_knee == "original" else cls()


@dataclass(frozen=True, eq=False)
class Cycles:
    amplitudes: Floats
    means: Floats
    counts: Floats  # a half for a swing that is left open
    ends: _Samples  # (cycle, 2): the samples between which it runs

    def means_of(self, other: Singles) -> Floats:
        """Those that another signal has between the same samples."""
        return _amplitudes_and_means(other, self.ends)[1]

    def classified(self, classes: Classes, added: Floats) -> Floats:
        """(4, class): amplitudes, means, counts and `added` means, the greatest amplitude first.

        A class has those of its cycles, weighted as their damage is. Empty ones are left out.
        """
        sums = _class_sums(self.amplitudes, self.means, self.counts, added, *vars(classes).values())
        counts, powers, means, added = sums[sums[:, 1] > 0][::-1].T
        amplitudes = self.amplitudes.max() * (powers / counts) ** 0.2
        return np.array([amplitudes, means / powers, counts, added / powers])


def rainflow(signal: Singles, *, is_closed: bool) -> Cycles:
    """A signal that `is_closed` runs into its own start again, and has only whole cycles."""
    whole, residue = _whole_cycles(signal)
    if is_closed:
        start = signal[residue].argmax()
        looped = np.r_[residue[start:], residue[: start + 1]]
        closing, residue = (looped[each] for each in _whole_cycles(signal[looped]))
        whole = np.concatenate([whole, closing])
    ends = np.concatenate([whole, np.c_[residue[:-1], residue[1:]]])
    counts = np.repeat([1, 0.5], [len(whole), len(residue) - 1])
    return Cycles(*_amplitudes_and_means(signal, ends), counts, ends)


@compiled
def _amplitudes_and_means(signal: Singles, ends: _Samples) -> tuple[Floats, Floats]:
    amplitudes, means = np.empty(len(ends)), np.empty(len(ends))
    for cycle in range(len(ends)):
        first, second = np.float64(signal[ends[cycle, 0]]), np.float64(signal[ends[cycle, 1]])
        amplitudes[cycle], means[cycle] = abs(first - second) / 2, (first + second) / 2
    return amplitudes, means


@compiled
def _whole_cycles(signal: Singles) -> tuple[_Samples, _Samples]:
    """The two samples of each, and the turning points that are left over."""
    turns, count, last, direction = np.empty(len(signal) + 1, np.int32), 0, signal[0], 0
    for sample, value in enumerate(signal):  # without a branch, which noise would leave to chance
        sign = int(value > last) - int(value < last)
        count += (sign != 0) & (sign != direction)
        direction, last, turns[count] = sign if sign else direction, value, sample
    values, cycles = signal[turns[: count + 1]], np.empty((count // 2 + 1, 2), np.int32)
    found = top = 0
    for turn, value in enumerate(values):  # the stack takes the place of those that have been read
        while top >= 3:
            first, second, third = values[top - 3], values[top - 2], values[top - 1]
            if min(second, third) < min(first, value) or max(second, third) > max(first, value):
                break
            cycles[found, 0], cycles[found, 1] = turns[top - 2], turns[top - 1]
            found, top = found + 1, top - 2
        turns[top], values[top] = turns[turn], value
        top += 1
    return cycles[:found], turns[:top].copy()


@compiled
def _class_sums(
    amplitudes: Floats, means: Floats, counts: Floats, added: Floats, rows: int, columns: int
) -> Floats:
    """(class, 4): the counts, those times the amplitudes⁵, and those times either mean."""
    sums, totals = np.zeros(((rows + 1) * columns, 4)), _USUAL_SLOPE * means + added
    greatest, lowest = amplitudes.max(), totals.min()
    width = (totals.max() - lowest) / columns + 1e-300
    for cycle, count in enumerate(counts):
        share = amplitudes[cycle] / greatest
        column = min(int((totals[cycle] - lowest) / width), columns - 1)
        own, power = int(rows * np.sqrt(share)) * columns + column, count * share**5
        sums[own, 0] += count
        sums[own, 1] += power
        sums[own, 2] += power * means[cycle]
        sums[own, 3] += power * added[cycle]
    return sums
