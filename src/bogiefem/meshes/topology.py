"""Mesh connectivity: the numbers of edges and sides, and connected components."""

from typing import Any

import numpy as np
import skfem
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from bogiefem.core.arrays import Indices


class Topology(skfem.MeshTet2):  # type: ignore[misc]
    @staticmethod
    def build_entities(t: Any, indices: Any, sort: bool = True) -> Any:
        """scikit-fem's own numbers for the edges, in a tenth of its time."""
        if indices is None or len(indices[0]) != 2 or not sort:
            return skfem.MeshTet2.build_entities(t, indices, sort)
        first, second = t[np.transpose(indices)].astype(np.int64)
        base = t.max() + 1
        keys = np.minimum(first, second) * base + np.maximum(first, second)
        edges, numbers = np.unique(keys, return_inverse=True)
        return np.array(np.divmod(edges, base), dtype=t.dtype), numbers


def number_triples(triples: Indices) -> Indices:
    """Gives rows that hold the same three nodes the same number."""
    low, middle, high = np.sort(triples, axis=1).T
    base = triples.max() + 1
    pairs = np.unique(low * base + middle, return_inverse=True)[1]
    return np.unique(pairs * base + high, return_inverse=True)[1]


def node_graph(cells: Indices) -> csr_array:
    """(node, node): true where the two share a cell."""
    starts = np.arange(0, cells.size + 1, cells.shape[1], dtype=np.int32)
    uses = csr_array((np.ones(cells.size, dtype=bool), cells.astype(np.int32).ravel(), starts))
    return (uses.T @ uses).tocsr()


def count_bodies(side_ids: Indices) -> int:
    """Elements hold together only across a shared side: an edge or a corner is a hinge."""
    touches = coo_array((np.ones(len(side_ids)), (np.arange(len(side_ids)) // 4, side_ids))).tocsr()
    return int(connected_components(touches @ touches.T, directed=False)[0])


def regions(count: int, pairs: Indices) -> Indices:
    """For each of `count` things, a number that it shares with all that `pairs` link it to."""
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)
