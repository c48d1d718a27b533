"""The times of the samples, which must advance evenly."""

import re
from collections.abc import Callable

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.recordings.recording import ON_GAPS, unit_factor

_GAP = 1.5  # usual steps


def even_step(times: Floats, place: Callable[[int], str]) -> float:
    """`place` names a sample."""
    steps, mean = np.diff(times), (times[-1] - times[0]) / max(len(times) - 1, 1)

    def refusal(step: int, problem: str) -> InputError:
        found = f"the time goes from {times[step]:.12g} to {times[step + 1]:.12g}"
        return InputError(f"{place(step + 1)}: {found}{problem}")

    if not len(steps):
        return 0.0
    if steps.min() < 0 or not mean:
        raise refusal(int((steps < 0).argmax()), ". It must advance: give each run its own file.")
    usual = np.quantile(steps[steps > 0], 0.5, method="lower")
    (long,) = np.nonzero(steps > _GAP * usual)
    if len(long) and not (len(long) > 2 and _is_rounded(times)):
        raise refusal(
            long[0],
            f", and its usual step is {usual:.6g}. {ON_GAPS} If the steps are meant to vary, "
            "list the column of times under `ignore`.",
        )
    return float(mean)


def _is_rounded(times: Floats) -> bool:
    """Even times that are rounded, as 800 Hz is to milliseconds, never stray by a whole step."""
    numbers = np.arange(len(times)) - (len(times) - 1) / 2
    step = numbers @ (times - times[0]) / (numbers @ numbers)
    return bool(np.ptp(times - step * numbers) < 0.95 * step)


def seconds_in(unit: str) -> float:
    """Zero if it is no unit of time."""
    try:
        return unit_factor(re.sub(r"(?i)^(m?)sec(ond)?s?\.?$", r"\1s", unit), "s")
    except ValueError:
        return 0.0
