"""The order in which a factorisation eliminates the nodes: nested dissection, in dense fronts."""

import itertools
from dataclasses import dataclass

import numpy as np
import pymetis
from scipy.sparse import coo_array, csr_array, triu
from scipy.sparse.csgraph import minimum_spanning_tree

from bogiefem.arrays import Indices
from bogiefem.meshes.element import EDGES
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.blocks import neighbours

# Corner nodes in a branch that is one front: a smaller one costs more in calls than it saves.
_LEAF_OF_CORNERS, _LEAF_OF_ALL_NODES = 20, 8


@dataclass(frozen=True, eq=False)
class Front:
    """Nodes that are eliminated together, and the later ones that this couples."""

    own: Indices
    border: Indices  # in the order of their elimination
    children: list[int]


@dataclass(frozen=True, eq=False)
class Elimination:
    fronts: list[Front]  # each comes after its children

    @property
    def entries(self) -> int:
        """The numbers that the factor holds."""
        return sum(9 * len(f.own) * (len(f.own) + len(f.border)) for f in self.fronts)


class Dissection:
    """METIS cuts up the corner nodes alone. Each other node goes with the earlier of its ends."""

    def __init__(self, mesh: Mesh) -> None:
        self._tets = mesh.tets
        self.ends = np.empty((len(mesh.nodes), 2), dtype=np.intp)  # a corner is both of its own
        self.ends[: mesh.corner_count] = np.arange(mesh.corner_count)[:, None]
        self.ends[mesh.tets[:, 4:]] = mesh.tets[:, EDGES]

        graph = neighbours(mesh.tets[:, :4])
        graph.setdiag(False)
        graph.eliminate_zeros()
        adjacency = pymetis.CSRAdjacency(
            *(a.astype(np.int64) for a in (graph.indptr, graph.indices))
        )
        self._order = order = np.array(pymetis.nested_dissection(adjacency)[0], dtype=np.intp)
        self._parents = _elimination_tree(graph[order][:, order])

    def of_corners(self) -> Elimination:
        return _elimination(neighbours(self._tets[:, :4]), self._fronts(_LEAF_OF_CORNERS))

    def of_all_nodes(self) -> Elimination:
        fronts = self._fronts(_LEAF_OF_ALL_NODES)[self.ends].min(axis=1)
        return _elimination(neighbours(self._tets), fronts)

    def _fronts(self, leaf: int) -> Indices:
        """Of each corner, numbered in the order of elimination."""
        return _front_tops(self._parents, leaf)[np.argsort(self._order)]


def _elimination(graph: csr_array, front_of: Indices) -> Elimination:
    order = np.argsort(front_of, kind="stable")
    graph = graph[order][:, order]
    starts = np.r_[0, np.flatnonzero(np.diff(front_of[order])) + 1, len(order)]

    fronts: list[Front] = []
    borders: list[Indices] = []
    children: list[list[int]] = [[] for _ in starts[1:]]
    for index, (start, stop) in enumerate(itertools.pairwise(starts)):
        adjacent = graph.indices[graph.indptr[start] : graph.indptr[stop]]
        coupled = np.concatenate([adjacent, *(borders[child] for child in children[index])])
        coupled = np.sort(coupled[coupled >= stop])
        borders.append(coupled[np.diff(coupled, prepend=-1) > 0])
        if len(borders[-1]):
            children[np.searchsorted(starts, borders[-1][0], side="right") - 1].append(index)
        fronts.append(Front(order[start:stop], order[borders[-1]], children[index]))
    return Elimination(fronts)


def _elimination_tree(graph: csr_array) -> list[int]:
    """Each node's parent, or −1. A spanning tree that joins early nodes first has the same one."""
    edges = triu(graph, format="coo")
    tree = minimum_spanning_tree(coo_array((edges.col.astype(float), edges.coords), graph.shape))
    earlier, later = np.sort(tree.tocoo().coords, axis=0)
    by_later = np.argsort(later)
    parents, roots = [-1] * graph.shape[0], list(range(graph.shape[0]))
    for node, parent in zip(earlier[by_later].tolist(), later[by_later].tolist(), strict=True):
        while roots[node] != node:
            roots[node] = roots[roots[node]]
            node = roots[node]
        parents[node] = roots[node] = parent
    return parents


def _front_tops(parents: list[int], leaf: int) -> Indices:
    """The last node of each node's front. A front is a small branch, or a stem between forks."""
    sizes, large_children = [1] * len(parents), [0] * len(parents)
    for node, parent in enumerate(parents):
        if parent >= 0:
            sizes[parent] += sizes[node]
            large_children[parent] += sizes[node] > leaf
    tops = list(range(len(parents)))
    for node, parent in reversed(list(enumerate(parents))):
        if parent < 0:
            continue
        is_stem = sizes[node] > leaf and large_children[parent] == 1
        if is_stem or sizes[parent] <= leaf or sizes[node] <= leaf // 4:
            tops[node] = tops[parent]
    return np.array(tops)
