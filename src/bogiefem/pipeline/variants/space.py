"""The designs among which a sizing searches: a grid of round values within bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.core.errors import InputError, naming
from bogiefem.pipeline.variants import ranges

_LEAST_STEPS = 50  # that a default step divides a range into


@dataclass(frozen=True)
class Dimension:
    """A design variable. Its values are counted in steps from the lowest."""

    key: str
    low: float
    step: float
    steps: int
    unit: str = ""

    def number(self, place: int) -> float:
        return self.low + place * self.step

    def written(self, place: int) -> object:
        return ranges.written(self.number(place), self.unit)


def read_dimensions(varied: Sequence[str], stepped: Sequence[str]) -> list[Dimension]:
    if not varied:
        raise InputError("nothing is varied. Add --vary part.eye_wall=5:9, say.")
    bounds = [ranges.split_setting(setting, "--vary part.eye_wall=5:9") for setting in varied]
    steps = dict(ranges.split_setting(setting, "--step part.eye_wall=0.5") for setting in stepped)
    ranges.require_distinct([key for key, _ in bounds])
    for key in steps.keys() - dict(bounds).keys():
        raise InputError(f"{key} has a --step, but is not varied. Add --vary {key}=LOW:HIGH.")
    dimensions = []
    for key, text in bounds:
        with naming(key):
            dimensions.append(_dimension(key, text, steps.get(key)))
    return dimensions


def _dimension(key: str, text: str, step_text: str | None) -> Dimension:
    if text.count(":") != 1:
        raise InputError(f"write the bounds as LOW:HIGH, not {text}.")
    low, high, unit = ranges.read_ends(*text.split(":"))
    if low >= high:
        raise InputError("LOW is not below HIGH. Swap them, or fix the value with --set.")
    if step_text is None:
        step = 10.0 ** math.floor(math.log10((high - low) / _LEAST_STEPS) + 1e-9)
    else:
        step, step_unit = ranges.number_and_unit(step_text) or (0, "")
        if not 0 < step <= high - low or step_unit not in ("", unit):
            raise InputError(
                f"the step must be above 0 and at most {high - low:g} {unit}".strip() + "."
            )
    return Dimension(key, low, step, math.floor((high - low) / step + 1e-6), unit)
