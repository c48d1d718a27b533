"""Rainflow counting by the four-point rule. It finds the cycles that ASTM E1049's rule does."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Singles
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve
from bogiefem.runtime.compiled import compiled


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

    def classified(self, classes: Classes) -> Floats:
        """(3, class): the same for the classes that hold any, the greatest amplitude first.

        A class has the amplitude and the mean of its cycles, weighted as their damage is.
        """
        sums = _class_sums(
            self.amplitudes, self.means, self.counts, classes.amplitudes, classes.means
        )[::-1]
        counts, powers, means = sums[sums[:, 1] > 0].T
        return np.array([self.amplitudes.max() * (powers / counts) ** 0.2, means / powers, counts])


def rainflow(signal: Singles, *, is_closed: bool) -> Cycles:
    """A signal that `is_closed` runs into its own start again, and has only whole cycles."""
    whole, residue = _whole_cycles(signal)
    if is_closed:
        start = residue.argmax()
        closing, residue = _whole_cycles(np.r_[residue[start:], residue[: start + 1]])
        whole = np.concatenate([whole, closing])
    first, second = np.concatenate([whole, np.c_[residue[:-1], residue[1:]]], dtype=float).T
    counts = np.repeat([1, 0.5], [len(whole), len(residue) - 1])
    return Cycles(np.abs(first - second) / 2, (first + second) / 2, counts)


@compiled
def _whole_cycles(signal: Singles) -> tuple[Singles, Singles]:
    """The two ends of each, and the turning points that are left over."""
    points, count, last, direction = np.empty(len(signal) + 1, signal.dtype), 0, signal[0], 0
    points[0] = last
    for value in signal:  # without a branch, which noise would leave to chance
        sign = int(value > last) - int(value < last)
        count += (sign != 0) & (sign != direction)
        direction = sign if sign else direction
        points[count] = last = value
    cycles, found, top = np.empty((count // 2 + 1, 2), signal.dtype), 0, 0
    for point in points[: count + 1]:  # the stack takes the place of those that have been read
        while top >= 3:
            first, second, third = points[top - 3], points[top - 2], points[top - 1]
            if min(second, third) < min(first, point) or max(second, third) > max(first, point):
                break
            cycles[found, 0], cycles[found, 1] = second, third
            found, top = found + 1, top - 2
        points[top] = point
        top += 1
    return cycles[:found], points[:top].copy()


@compiled
def _class_sums(
    amplitudes: Floats, means: Floats, counts: Floats, rows: int, columns: int
) -> Floats:
    """(class, 3): the counts, those times the amplitudes⁵, and those times the means."""
    sums = np.zeros(((rows + 1) * columns, 3))
    greatest, lowest = amplitudes.max(), means.min()
    width = (means.max() - lowest) / columns + 1e-300
    for cycle, count in enumerate(counts):
        share = amplitudes[cycle] / greatest
        column = min(int((means[cycle] - lowest) / width), columns - 1)
        own = int(rows * np.sqrt(share)) * columns + column
        sums[own, 0] += count
        sums[own, 1] += count * share**5
        sums[own, 2] += count * share**5 * means[cycle]
    return sums
