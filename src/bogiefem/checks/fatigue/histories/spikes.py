"""Finds a sample that stands far out from both its neighbours, as a fault of measuring does."""

import numpy as np

from bogiefem.core.arrays import Singles

_FEWEST_SAMPLES = 20
_OVER_STEPS = 2.5  # times the step that 99 % stay within; white noise reaches about 2
_OF_RANGE = 0.25  # of the other samples': a smaller spike does little harm


def lone_spike(values: Singles) -> int | None:
    """The greatest, if there is any."""
    if len(values) < _FEWEST_SAMPLES:
        return None
    steps = np.diff(np.r_[values[1], values, values[-2]])
    is_turn, steps = steps[:-1] * steps[1:] < 0, np.abs(steps)
    heights = np.minimum(steps[:-1], steps[1:]) * is_turn
    rank = len(steps) - 1 - max(len(steps) // 100, 4)
    is_high = heights > _OVER_STEPS * np.partition(steps, rank)[rank]
    if is_high.any() and heights.max() > _OF_RANGE * np.ptp(values[~is_high]):
        return int(heights.argmax())
    return None
