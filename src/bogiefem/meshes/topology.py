"""What hangs together in a mesh."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bogiefem.arrays import Indices


def number_triples(triples: Indices) -> Indices:
    """Gives rows that hold the same three nodes the same number."""
    low, middle, high = np.sort(triples, axis=1).T
    base = triples.max() + 1
    pairs = np.unique(low * base + middle, return_inverse=True)[1]
    return np.unique(pairs * base + high, return_inverse=True)[1]


def count_bodies(side_ids: Indices) -> int:
    """Elements hold together only across a shared side: an edge or a corner is a hinge."""
    touches = coo_array((np.ones(len(side_ids)), (np.arange(len(side_ids)) // 4, side_ids))).tocsr()
    return int(connected_components(touches @ touches.T, directed=False)[0])


def regions(count: int, pairs: Indices) -> Indices:
    """For each of `count` things, a number that it shares with all that `pairs` link it to."""
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)
