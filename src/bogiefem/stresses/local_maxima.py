"""Reads a nodal field as a landscape: its summits, and the slopes that lead up to each."""

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.element import EDGES

# A maximum is a hot spot of its own if the way to a higher one dips this much beyond its error.
PROMINENCE = 0.1
_LOWEST = 0.15  # of the highest value; nothing lower is a hot spot


def steepest_ascent(tets: Indices, values: Floats, stops: Mask | None = None) -> Indices:
    """For each node, the maximum that the way uphill ends on, or the first of the `stops` on it."""
    order = np.argsort(values)
    ranks = np.argsort(order)
    best = ranks.copy()
    np.maximum.at(best, tets.ravel(), np.repeat(ranks[tets].max(axis=1), tets.shape[1]))
    uphill = order[best] if stops is None else np.where(stops, np.arange(len(values)), order[best])
    while not np.array_equal(further := uphill[uphill], uphill):
        uphill = further
    return uphill


def prominent_maxima(tets: Indices, values: Floats, errors: Floats) -> list[int]:
    """The highest first. A ridge that only the mesh has made uneven counts once."""
    maximum_of, least = steepest_ascent(tets, values), _LOWEST * values.max()
    tets = tets[values[tets].max(axis=1) >= least]
    links = np.stack([tets[:, EDGES].ravel(), np.repeat(tets[:, 4:], 2)], axis=1)
    links = links[maximum_of[links[:, 0]] != maximum_of[links[:, 1]]]
    links = links[np.argsort(-values[links].min(axis=1))]
    pairs = np.sort(maximum_of[links], axis=1) @ [len(values), 1]
    passes = links[np.sort(np.unique(pairs, return_index=True)[1])]

    # As the level falls, each hill joins a higher one over the highest pass between them.
    joined: dict[int, int] = {}
    separate = {int(maximum) for maximum in np.unique(maximum_of) if values[maximum] >= least}
    for ends, level in zip(maximum_of[passes].tolist(), values[passes].min(axis=1), strict=True):
        lower, higher = sorted((_root(joined, end) for end in ends), key=lambda n: (values[n], n))
        if lower != higher:
            joined[lower] = higher
            if values[lower] - level <= PROMINENCE * values[lower] + errors[lower]:
                separate.discard(lower)
    return sorted(separate, key=lambda node: -values[node])


def _root(joined: dict[int, int], maximum: int) -> int:
    while maximum in joined:
        joined[maximum] = joined.get(joined[maximum], joined[maximum])
        maximum = joined[maximum]
    return maximum
