"""Shares columns of loads out among the cores in bundles, and does arithmetic on those in place."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.runtime import threads
from bogiefem.solver.linear.simd import Width, get, nought, over_lanes, put

_WIDTHS = (1, 4, 8)


def in_bundles(job: Callable[..., tuple[Floats, ...]], *arrays: Floats) -> list[Floats]:
    """`job(stop, *bundles)` for all the arrays' columns. It should end once `stop` is set.

    The bundles do not depend on the number of cores, so neither do the last digits of an answer.
    """
    count = max(arrays[0].shape[1], 1)
    share = math.ceil(count / math.ceil(count / _WIDTHS[-1]))
    width, stop = next(width for width in _WIDTHS if width >= share), threading.Event()

    def run(first: int) -> list[Floats]:
        used = min(share, arrays[0].shape[1] - first)
        bundles = [np.zeros((len(array), width)) for array in arrays]
        for bundle, array in zip(bundles, arrays, strict=True):
            bundle[:, :used] = array[:, first : first + used]
        return [result[:, :used] for result in job(stop, *bundles)]

    with ThreadPoolExecutor(threads.count()) as pool:
        try:
            results = list(pool.map(run, range(0, count, share)))
        finally:
            stop.set()  # or Ctrl-C would wait for the threads
    return [np.concatenate(parts, axis=1) for parts in zip(*results, strict=True)]


@over_lanes
def dots(width: Width, first: Floats, second: Floats) -> Floats:
    """Lane by lane."""
    total, result = nought(first, width), np.empty(len(width))
    for row in range(len(first)):
        total = total + get(first, row, width) * get(second, row, width)
    put(result, 0, total)
    return result


@over_lanes
def blend(width: Width, target: Floats, kept: Floats, other: Floats, added: Floats) -> None:
    """target = target · kept + other · added, with a factor for each lane."""
    keep, add = get(kept, 0, width), get(added, 0, width)
    for row in range(len(target)):
        put(target, row, keep * get(target, row, width) + add * get(other, row, width))


class Shapes:
    """A few columns of forces or motions. Most are a support's, and nil away from its face."""

    def __init__(self, columns: Floats) -> None:
        self._rows = np.flatnonzero(columns.any(axis=1))
        self._values = np.ascontiguousarray(columns[self._rows])

    def add_to(self, bundle: Floats, amounts: Floats) -> None:
        """bundle += shapes @ amounts"""
        _add_shapes(bundle, self._rows, self._values, amounts)

    def against(self, bundle: Floats) -> Floats:
        """shapesᵀ @ bundle"""
        is_whole = len(self._rows) == len(bundle)
        return self._values.T @ (bundle if is_whole else bundle[self._rows])


@over_lanes
def _add_shapes(
    width: Width, bundle: Floats, rows: Indices, values: Floats, amounts: Floats
) -> None:
    for index, row in enumerate(rows):
        total = get(bundle, row, width)
        for shape in range(len(amounts)):
            total = total + values[index, shape] * get(amounts, shape, width)
        put(bundle, row, total)
