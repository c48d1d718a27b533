"""Shares columns of loads out among the cores in bundles, and does arithmetic on those in place."""

import math
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.solver.lanes import Width, get, nought, over_lanes, put

_WIDTHS = (1, 4, 8)


def in_bundles(job: Callable[..., tuple[Floats, ...]], *arrays: Floats) -> list[Floats]:
    """`job(stop, *bundles)` for all the arrays' columns. It should end once `stop` is set."""
    count, cores = arrays[0].shape[1], os.cpu_count() or 1
    share = min(max(math.ceil(count / cores), 1), _WIDTHS[-1])
    width, stop = next(width for width in _WIDTHS if width >= share), threading.Event()

    def run(first: int) -> list[Floats]:
        used = min(share, count - first)
        bundles = [np.zeros((len(array), width)) for array in arrays]
        for bundle, array in zip(bundles, arrays, strict=True):
            bundle[:, :used] = array[:, first : first + used]
        return [result[:, :used] for result in job(stop, *bundles)]

    with ThreadPoolExecutor(cores) as pool:
        try:
            results = list(pool.map(run, range(0, max(count, 1), share)))
        finally:
            stop.set()  # or Ctrl-C would wait for the threads
    return [np.concatenate(parts, axis=1) for parts in zip(*results, strict=True)]


@over_lanes
def dots(width: Width, first: Floats, second: Floats) -> Floats:
    """Lane by lane."""
    total, result = nought(width), np.empty(len(width))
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


@over_lanes
def add_product(width: Width, target: Floats, shapes: Floats, amounts: Floats) -> None:
    """target += shapes @ amounts, for a few shapes."""
    for row in range(len(target) if len(amounts) else 0):
        total = get(target, row, width)
        for shape in range(len(amounts)):
            total = total + shapes[row, shape] * get(amounts, shape, width)
        put(target, row, total)
