"""Edges of the skin, joined end to end into runs that have no corner."""

import itertools
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SkinEdges

_CORNER = np.radians(35)  # above the turn between the facets of a circle that has twelve


@dataclass(frozen=True, eq=False)
class Run:
    edges: Indices  # in their order along it
    is_reversed: Mask
    nodes: Floats  # (edge, 3, axis): the start, the end and the middle of each, in that order

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.nodes[:, :2] - self.nodes[:, 2:], axis=2).sum(axis=1))

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    @property
    def turn(self) -> float:
        """All that its direction turns by [rad]."""
        ends = np.tile([0.0, 1], len(self.edges))
        directions = _directions(self.nodes.repeat(2, axis=0), ends)
        return float(np.linalg.norm(np.diff(directions, axis=0), axis=1).sum())

    @property
    def is_closed(self) -> bool:
        return bool((self.nodes[0, 0] == self.nodes[-1, 1]).all())

    @property
    def middle(self) -> Floats:
        return np.asarray(self.positions(*self.places(np.array([self.length / 2])))[0])

    def places(self, distances: Floats) -> tuple[Indices, Floats]:
        """At these distances from its start: the place in `edges`, and the share of that edge."""
        ends = np.cumsum(self.lengths)
        places = np.minimum(np.searchsorted(ends, distances), len(ends) - 1)
        return places, 1 - (ends[places] - distances) / self.lengths[places]

    def positions(self, places: Indices, shares: Floats) -> Floats:
        return along_edges(self.nodes[places], shares)

    def directions(self, places: Indices, shares: Floats) -> Floats:
        return _directions(self.nodes[places], shares)

    def distance_to(self, point: Floats) -> float:
        """From the chords of its edges' halves."""
        middles = self.nodes[:, 2:] - point
        chords = self.nodes[:, :2] - self.nodes[:, 2:]
        shares = np.clip(-np.sum(middles * chords, axis=2) / np.sum(chords**2, axis=2), 0, 1)
        return float(np.linalg.norm(middles + shares[..., None] * chords, axis=2).min())


def edge_runs(nodes: Floats, edges: SkinEdges) -> list[Run]:
    points = nodes[edges.nodes]
    onward = _continuations(edges.nodes, points)
    runs, left = [], set(range(len(points)))
    ends = list(itertools.product(range(len(points)), (0, 1)))
    # Open runs start at an end. What is left after them are closed ones.
    for start in sorted(ends, key=lambda end: end in onward):
        steps, step = [], start
        while step[0] in left:
            left.remove(step[0])
            steps.append(step)
            step = onward.get((step[0], 1 - step[1]), start)
        if steps:
            own, entries = np.array(steps, dtype=np.intp).T
            order = np.c_[entries, 1 - entries, np.full(len(own), 2)]
            runs.append(Run(own, entries == 1, points[own[:, None], order]))
    return runs


def _continuations(nodes: Indices, points: Floats) -> dict[tuple[int, int], tuple[int, int]]:
    """From an edge and one of its ends to the edge that runs straight on there, and its end."""
    count, meeting = len(nodes), defaultdict[int, list[tuple[int, int]]](list)
    inwards = _directions(points, np.zeros(count)), -_directions(points, np.ones(count))
    for edge, end in itertools.product(range(count), (0, 1)):
        meeting[nodes[edge, end]].append((edge, end))
    onward: dict[tuple[int, int], tuple[int, int]] = {}
    for ends in meeting.values():
        pairs = itertools.combinations(ends, 2)
        for cosine, one, other in sorted(
            (inwards[a[1]][a[0]] @ inwards[b[1]][b[0]], a, b) for a, b in pairs
        ):
            if cosine < -np.cos(_CORNER) and one not in onward and other not in onward:
                onward[one], onward[other] = other, one
    return onward


def along_edges(nodes: Floats, shares: Floats) -> Floats:
    """The point at a share of each curved edge, from its start, its end and its middle."""
    rest = 1 - shares
    shapes = np.c_[rest * (rest - shares), shares * (shares - rest), 4 * shares * rest]
    return np.asarray(np.einsum("pn,pna->pa", shapes, nodes))


def _directions(nodes: Floats, shares: Floats) -> Floats:
    slopes = np.c_[4 * shares - 3, 4 * shares - 1, 4 - 8 * shares]
    tangents = np.einsum("pn,pna->pa", slopes, nodes)
    return np.asarray(tangents / np.linalg.norm(tangents, axis=1, keepdims=True))
