"""A multi-fidelity surrogate: a fit to the quick solves, corrected by the converged ones."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RBFInterpolator

from bogiefem.core.arrays import Floats
from bogiefem.pipeline.variants.space import Dimension

Design = tuple[int, ...]  # a place along each dimension
_NEGLIGIBLE = 0.01  # a utilisation
_SMOOTHING = 0.01  # designs this close, as a share of the bounds, differ by remeshing alone


@dataclass(frozen=True)
class Evaluation:
    objective: float | None  # None where only a solve gives it
    utilisations: Mapping[str, float]  # the share of each limit that is needed
    passes: bool


Evaluations = Mapping[Design, Evaluation | None]  # None where the design could not be built


def predictor(
    dimensions: Sequence[Dimension], quick: Evaluations, converged: Evaluations
) -> Callable[[Sequence[Design]], Floats]:
    """For each design, the logarithms of its objective and of its converged utilisations."""
    if not any(quick.values()):
        return lambda designs: np.zeros((len(designs), 1))
    evaluations = filter(None, (*quick.values(), *converged.values()))
    labels = list(dict.fromkeys(label for found in evaluations for label in found.utilisations))

    def logs(found: Evaluation) -> Floats:
        utilisations = (max(found.utilisations.get(label, 0), _NEGLIGIBLE) for label in labels)
        return np.array([logarithm(value) for value in (found.objective or 0, *utilisations)])

    rough = _Fit(dimensions, {d: logs(found) for d, found in quick.items() if found}, trend=True)
    gaps = {d: logs(found) - rough([d])[0] for d, found in converged.items() if found}
    if not gaps:
        return rough
    correction = _Fit(dimensions, gaps, trend=False)
    return lambda designs: rough(designs) + correction(designs)


def logarithm(value: float) -> float:
    return math.log(min(max(value, 1e-30), 1e30))


def coordinates(dimensions: Sequence[Dimension], designs: Sequence[Design]) -> Floats:
    """From 0 to 1, and logarithmic where they can be: stresses and masses go as powers of sizes."""
    columns = []
    for dimension, places in zip(dimensions, np.transpose(designs), strict=True):
        values = dimension.low + dimension.step * np.array([0, dimension.steps, *places])
        values = np.log(values) if dimension.low > 0 else values
        columns.append((values[2:] - values[0]) / (values[1] - values[0]))
    return np.column_stack(columns)


class _Fit:
    """A power law, plus radial basis functions through its residuals. Values are logarithms."""

    def __init__(
        self, dimensions: Sequence[Dimension], values: Mapping[Design, Floats], *, trend: bool
    ) -> None:
        self._dimensions = dimensions
        x, y = coordinates(dimensions, list(values)), np.array(list(values.values()))
        self._slopes = (
            trend * np.linalg.lstsq(x - x.mean(axis=0), y - y.mean(axis=0), rcond=1e-3)[0]
        )
        self._rest = RBFInterpolator(
            x, y - x @ self._slopes, kernel="linear", smoothing=_SMOOTHING * trend
        )

    def __call__(self, designs: Sequence[Design]) -> Floats:
        x = coordinates(self._dimensions, designs)
        return np.asarray(x @ self._slopes + self._rest(x))
