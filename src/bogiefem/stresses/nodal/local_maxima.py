"""Local maxima of a nodal field, and the maximum that each node leads to by steepest ascent."""

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.stresses.nodal.neighbours import half_edges, highest_around

# Both are judgements. They choose the hot spots that are listed, but `singular.zones` also tells a
# finite peak from an edge's by PROMINENCE, where too high a value risks a wrong pass.
PROMINENCE = 0.1  # of a maximum: how far, beyond its error, the path to a higher one must dip
_LOWEST_HOT_SPOT = 0.15  # of the highest value


def steepest_ascent(tets: Indices, values: Floats, stops: Mask | None = None) -> Indices:
    """For each node, the local maximum that ascent from it ends on, or the first of the `stops`."""
    order = np.argsort(values)
    targets = order[highest_around(tets, np.argsort(order))]
    if stops is not None:
        targets = np.where(stops, np.arange(len(values)), targets)
    while not np.array_equal(jumped := targets[targets], targets):
        targets = jumped
    return targets


def prominent_maxima(tets: Indices, values: Floats, errors: Floats) -> list[int]:
    """The nodes of the maxima that stand out from the mesh's noise, the highest first.

    A maximum's prominence is its height above the saddle that joins it to a higher one. That is
    its topological persistence (Edelsbrunner, Letscher and Zomorodian 2002), found by union-find.
    """
    maximum_of, least = steepest_ascent(tets, values), _LOWEST_HOT_SPOT * values.max()
    links = half_edges(tets[values[tets].max(axis=1) >= least])
    links = links[maximum_of[links[:, 0]] != maximum_of[links[:, 1]]]
    links = links[np.argsort(-values[links].min(axis=1))]
    pairs = np.sort(maximum_of[links], axis=1) @ [len(values), 1]
    saddles = links[np.sort(np.unique(pairs, return_index=True)[1])]

    # From the highest saddle down, each merges the lower of its two maxima into the higher.
    parents: dict[int, int] = {}
    prominent = {int(maximum) for maximum in np.unique(maximum_of) if values[maximum] >= least}
    for ends, saddle in zip(maximum_of[saddles].tolist(), values[saddles].min(axis=1), strict=True):
        lower, higher = sorted((_root(parents, end) for end in ends), key=lambda n: (values[n], n))
        if lower != higher:
            parents[lower] = higher
            if values[lower] - saddle <= PROMINENCE * values[lower] + errors[lower]:
                prominent.discard(lower)
    return sorted(prominent, key=lambda node: -values[node])


def _root(parents: dict[int, int], maximum: int) -> int:
    while maximum in parents:
        parents[maximum] = parents.get(parents[maximum], parents[maximum])
        maximum = parents[maximum]
    return maximum
