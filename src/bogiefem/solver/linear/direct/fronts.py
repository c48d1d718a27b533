"""The symbolic factorisation: a nested dissection order (George, 1973), grouped into fronts."""

import itertools
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pymetis
from scipy.sparse import coo_array, csr_array, triu
from scipy.sparse.csgraph import minimum_spanning_tree

from bogiefem.core.arrays import Indices
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.topology import node_graph

# Corner nodes in a subtree that is one front: a smaller one costs more in calls than it saves.
_LEAF_OF_CORNERS, _LEAF_OF_ALL_NODES = 20, 8
_LEAST_SUBTREES = 3  # to share among threads: with more, too much is left above them
_SUBTREES_TO_HALVE = (2.2, 3, 5, 8)  # the same, of which the best is taken


@dataclass(frozen=True, eq=False)
class Front:
    """A supernode's `own` nodes, eliminated together, and the later ones that this couples."""

    own: Indices
    boundary: Indices  # in the order of their elimination
    children: dict[int, Indices]  # with the places of each one's boundary in `nodes`

    @property
    def nodes(self) -> Indices:
        return np.concatenate([self.own, self.boundary])

    @property
    def entries(self) -> int:
        """The numbers that its columns of the factor hold."""
        return 9 * len(self.own) * (len(self.own) + len(self.boundary))


@dataclass(frozen=True, eq=False)
class Elimination:
    """The assembly tree."""

    fronts: list[Front]  # each comes after its children

    @property
    def entries(self) -> int:
        return sum(front.entries for front in self.fronts)

    def subtrees(self) -> tuple[list[list[int]], list[int]]:
        """The fronts of independent subtrees, the costliest first, and those above them all."""
        operations = [f.entries * (len(f.own) + len(f.boundary)) for f in self.fronts]
        return self._subtrees(operations, _LEAST_SUBTREES)

    @cached_property
    def halves(self) -> tuple[list[int], list[int], list[int]]:
        """Two independent sets of fronts with about as many entries, and those above them."""
        entries = [front.entries for front in self.fronts]

        def entries_of(indices: list[int]) -> int:
            return sum(entries[index] for index in indices)

        splits = []
        for least in _SUBTREES_TO_HALVE:
            subtrees, top = self._subtrees(entries, least)
            first, second = list[int](), list[int]()
            for subtree in subtrees:
                first, second = sorted((first + subtree, second), key=entries_of)
            splits.append((first, second, top))
        return min(splits, key=lambda split: entries_of(split[1] + split[2]))

    def _subtrees(self, costs: list[int], least: float) -> tuple[list[list[int]], list[int]]:
        """None of them has more than the `least`-th part of the fronts' costs."""
        totals: list[int] = []
        for front, cost in zip(self.fronts, costs, strict=True):
            totals.append(cost + sum(totals[child] for child in front.children))
        most, roots = sum(costs) / least, dict[int, int]()
        for index in reversed(range(len(totals))):
            if totals[index] <= most:
                root = roots.setdefault(index, index)
                roots |= dict.fromkeys(self.fronts[index].children, root)
        members = defaultdict[int, list[int]](list)
        for index in range(len(totals)):
            members[roots.get(index, -1)].append(index)
        rest = members.pop(-1, [])
        return [members[root] for root in sorted(members, key=lambda root: -totals[root])], rest


def order_corners(graph: csr_array) -> Elimination:
    """For any matrix on the corner nodes, whose blocks are the graph's."""
    return _elimination(graph, _dissect(graph, _LEAF_OF_CORNERS))


def order_all_nodes(mesh: Mesh, couplings: csr_array | None = None) -> Elimination:
    """METIS cuts up the corner nodes alone. Each other node goes with the earlier of its ends.

    `couplings` is true for the pairs of nodes that are joined without sharing an element.
    """
    ends, graph = np.searchsorted(mesh.corners, mesh.edge_ends), mesh.node_graph
    of_corners = node_graph(ends[mesh.tets[:, :4], 0])
    if couplings is not None:
        arrays = np.ones(ends.size, dtype=bool), ends.ravel(), np.arange(0, ends.size + 1, 2)
        to_ends = csr_array(arrays)
        graph, of_corners = (
            graph + couplings,
            csr_array(of_corners + to_ends.T @ couplings @ to_ends),
        )
    return _elimination(graph, _dissect(of_corners, _LEAF_OF_ALL_NODES)[ends].min(axis=1))


def _dissect(graph: csr_array, leaf: int) -> Indices:
    """Each node's front. They are numbered in the order of elimination."""
    graph = graph.copy()
    graph.setdiag(False)
    graph.eliminate_zeros()
    adjacency = pymetis.CSRAdjacency(graph.indptr.astype(np.int64), graph.indices.astype(np.int64))
    order = np.array(pymetis.nested_dissection(adjacency)[0], dtype=np.intp)
    return _relaxed_supernodes(_elimination_tree(graph[order][:, order]), leaf)[np.argsort(order)]


def _elimination(graph: csr_array, front_of: Indices) -> Elimination:
    order = np.argsort(front_of, kind="stable")
    graph = graph[order][:, order]
    starts = np.r_[0, np.flatnonzero(np.diff(front_of[order])) + 1, len(order)]

    fronts: list[Front] = []
    boundaries: list[Indices] = []
    children: list[list[int]] = [[] for _ in starts[1:]]
    for index, (start, stop) in enumerate(itertools.pairwise(starts)):
        adjacent = graph.indices[graph.indptr[start] : graph.indptr[stop]]
        coupled = np.concatenate([adjacent, *(boundaries[child] for child in children[index])])
        coupled = np.sort(coupled[coupled >= stop])
        boundaries.append(coupled[np.diff(coupled, prepend=-1) > 0])
        if len(boundaries[-1]):
            children[np.searchsorted(starts, boundaries[-1][0], side="right") - 1].append(index)
        rows = np.concatenate([np.arange(start, stop), boundaries[-1]])
        places = {child: np.searchsorted(rows, boundaries[child]) for child in children[index]}
        fronts.append(Front(order[start:stop], order[boundaries[-1]], places))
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


def _relaxed_supernodes(parents: list[int], leaf: int) -> Indices:
    """The last node of each node's supernode: a small subtree, or a chain between two forks."""
    sizes, large_children = [1] * len(parents), [0] * len(parents)
    for node, parent in enumerate(parents):
        if parent >= 0:
            sizes[parent] += sizes[node]
            large_children[parent] += sizes[node] > leaf
    tops = list(range(len(parents)))
    for node, parent in reversed(list(enumerate(parents))):
        if parent < 0:
            continue
        is_chain = sizes[node] > leaf and large_children[parent] == 1
        if is_chain or sizes[parent] <= leaf or sizes[node] <= leaf // 4:
            tops[node] = tops[parent]
    return np.array(tops)
