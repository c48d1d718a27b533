"""Point location: the element that holds each point, by inverse isoparametric mapping."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.element import TET, tabulate
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.threads import side_by_side

_EXACT, _INSIDE, _OUTSIDE = 1e-4, 2e-3, 0.05  # of an element's size
# How many of the nearest elements are ranked, as a large one can hide behind many small ones; how
# many of those are tried; and the miss that ends the search.
_SEARCHES = ((12, 1, _EXACT), (12, 5, _INSIDE), (100, 5, _INSIDE), (2000, 5, _INSIDE))
_PAIRS_AT_A_TIME, _MOST_THREADS = 50_000, 4


@dataclass(frozen=True, eq=False)
class Located:
    """A point that lies outside the mesh gets the nearest element that was found."""

    nodes: Indices  # (point, 10)
    weights: Floats  # of those nodes, at the point itself
    snapped: Floats  # the same, with the point moved into the element
    misses: Floats  # how far it had to move [mm]
    sizes: Floats  # of the elements [mm]

    @property
    def is_outside(self) -> Mask:
        """By more than the mesh may stray from a curved face."""
        return self.misses > _OUTSIDE * self.sizes

    def values(self, nodal: Floats) -> Floats:
        return np.asarray(np.einsum("pn,pn...->p...", self.snapped, nodal[self.nodes]))


def locate(mesh: Mesh, points: Floats) -> Located:
    elements, local = np.zeros(len(points), dtype=np.intp), np.zeros_like(points)
    misses, lost = np.full(len(points), np.inf), np.arange(len(points))
    for count, trials, enough in _SEARCHES:
        chunks = np.array_split(lost, len(lost) * count // _PAIRS_AT_A_TIME + 1)
        search = partial(_search, mesh, min(count, len(mesh.tets)), trials)
        results = side_by_side(search, (points[some] for some in chunks), _MOST_THREADS)
        for some, (found, within, miss) in zip(chunks, results, strict=True):
            better = miss < misses[some]
            elements[some[better]], local[some[better]] = found[better], within[better]
            misses[some[better]] = miss[better]
        lost = np.flatnonzero(misses > enough * mesh.element_sizes[elements])
        if not len(lost):
            break
    weights, snapped = tabulate(TET, local)[0], tabulate(TET, _clipped(local))[0]
    return Located(mesh.tets[elements], weights, snapped, misses, mesh.element_sizes[elements])


def _search(mesh: Mesh, count: int, trials: int, points: Floats) -> tuple[Indices, Floats, Floats]:
    """Ranks nearby elements as if they were straight, and tries the best few as they are."""
    near = mesh.element_tree.query(points, count)[1].reshape(len(points), count)
    corners = mesh.nodes[mesh.tets[near, :4]]
    edges = np.swapaxes(corners[..., 1:, :] - corners[..., :1, :], -1, -2)
    straight = np.linalg.solve(edges, (points[:, None] - corners[..., 0, :])[..., None])[..., 0]
    depth = np.minimum(straight.min(axis=2), 1 - straight.sum(axis=2))
    rows, best = np.arange(len(points)), np.argsort(-depth, axis=1)[:, :trials]
    near = near[rows[:, None], best]
    local: Floats = straight[rows[:, None], best].reshape(-1, 3).astype(float)

    nodes, targets = mesh.nodes[mesh.tets[near.ravel()]], np.repeat(points, near.shape[1], axis=0)
    for _ in range(4):  # Newton's method, kept near the element, where its map can be inverted
        local = _clipped(local, margin=0.05)
        values, slopes = tabulate(TET, local)
        left = targets - np.einsum("pn,pna->pa", values, nodes)
        local += np.linalg.solve(np.swapaxes(slopes @ nodes, 1, 2), left[..., None])[..., 0]
    reached = np.einsum("pn,pna->pa", tabulate(TET, _clipped(local))[0], nodes)
    misses = np.linalg.norm(reached - targets, axis=1).reshape(near.shape)
    nearest = misses.argmin(axis=1)
    return near[rows, nearest], local.reshape(*near.shape, 3)[rows, nearest], misses[rows, nearest]


def _clipped(local: Floats, margin: float = 0) -> Floats:
    shares = np.maximum(np.c_[1 - local.sum(axis=1), local], -margin)
    return np.asarray(shares[:, 1:] / shares.sum(axis=1, keepdims=True))
