"""The true collapse load and its band, from those of one mesh after another."""

from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.checks.limit_load.collapse import Collapse
from bogiefem.stresses.bands import Band

_LEAST_ERROR = 0.02  # for what is left of the load's rise, and of the iteration's error


@dataclass(frozen=True)
class MeshStep:
    dofs: int
    factor: float  # as that mesh has it, which is too high
    extrapolated: float  # to elements of no size


def band_of(steps: Sequence[MeshStep], collapse: Collapse) -> Band:
    value = steps[-1].extrapolated
    change = abs(steps[-2].extrapolated - value) if steps[1:] else 0
    floor = min(collapse.floor, value - change, value / (1 + _LEAST_ERROR))
    ceiling = (1 + _LEAST_ERROR) * (collapse.leans_up_to or collapse.load)
    return Band(value, max(floor, collapse.floor / 2), ceiling)


def error_of(band: Band) -> float:
    return band.value / band.floor - 1
