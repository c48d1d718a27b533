"""Mesh untangling: repairs elements that curving has turned inside out, or nearly so."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.formatting import format_point
from bogiefem.meshes.faults import MeshingError
from bogiefem.meshes.generation.quality import jacobian_bounds, jacobian_ratios
from bogiefem.meshes.raw_mesh import EDGES

LEAST_RATIO = 0.05  # of an element's least det J to its greatest
_MOST_NODES_TO_PLACE = 3000  # each takes a millisecond
_MOST_AT_ONCE = 30  # in one linear programme, whose time grows faster than its size


def untangle(nodes: Floats, tets: Indices, skin_nodes: Indices) -> Floats:
    """Curves inner edges to follow the skin and, where that is not enough, flattens the skin."""
    repaired = nodes.copy()
    tangled = _tangled(repaired, tets)
    for _ in range(3):
        inner = np.setdiff1d(tangled[:, 4:], skin_nodes)[:_MOST_NODES_TO_PLACE]
        nearby = _sharing(tets, tangled[:, 4:])
        for group in _independent_groups(nearby, inner):
            repaired[group] = _best_places(repaired, nearby, group)
        tangled = _tangled(repaired, nearby)

    for _ in range(40):
        if not len(tangled):
            return repaired
        middles, straight = tangled[:, 4:], repaired[tangled[:, EDGES]].mean(axis=2)
        repaired[middles] += 0.2 * (straight - repaired[middles])
        tangled = _tangled(repaired, _sharing(tets, middles))
    corners = nodes[tangled[:, :4]]
    centres, sizes = corners.mean(axis=1), np.linalg.norm(np.ptp(corners, axis=1), axis=1)
    raise MeshingError(
        f"the mesh has {len(tangled)} inverted or flat elements, the first at "
        f"{format_point(centres[0])}.",
        list(zip(centres.tolist(), (sizes / 4).tolist(), strict=True)),
    )


def _tangled(nodes: Floats, tets: Indices) -> Indices:
    return tets[jacobian_ratios(nodes, tets) < LEAST_RATIO]


def _sharing(tets: Indices, middles: Indices) -> Indices:
    return tets[np.isin(tets[:, 4:], middles, kind="table").any(axis=1)]


def _independent_groups(tets: Indices, middles: Indices) -> Iterator[Indices]:
    """No two of a group share an element, and each node comes after its lower neighbours."""
    elements, places = np.nonzero(np.isin(tets[:, 4:], middles))
    around, groups = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for element, node in zip(elements.tolist(), tets[elements, 4 + places].tolist(), strict=True):
        around[node].append(element)
    turns = np.zeros(len(tets), dtype=int)
    for node in sorted(around):
        turns[around[node]] = turn = turns[around[node]].max() + 1
        groups[turn].append(node)
    for _, group in sorted(groups.items()):
        yield from np.array_split(group, len(group) // _MOST_AT_ONCE + 1)


def _best_places(nodes: Floats, tets: Indices, group: Indices) -> Floats:
    """Where each mid-edge node best serves its worst element. det J is linear in a node's place."""
    from scipy.optimize import milp  # slow to load, and most meshes do without it

    around = _sharing(tets, group)
    elements, is_node = nodes[around], np.isin(around, group)
    owners = np.searchsorted(group, around[is_node])
    reaches = np.linalg.norm(elements[:, :4] - nodes[group[owners], None], axis=2).mean(axis=1)
    steps = 0.1 * np.bincount(owners, reaches) / np.bincount(owners)
    moves = (is_node * steps[owners, None])[..., None] * np.eye(4, 3, -1)[:, None, None]
    bounds = jacobian_bounds((elements + moves).reshape(-1, 10, 3)).reshape(4, len(around), -1)
    scale = np.maximum(np.abs(bounds[0]).mean(axis=1, keepdims=True), np.finfo(float).tiny)
    here, *moved = (bounds / scale).reshape(4, -1)
    slopes = (moved - here).T
    # A node's unknowns: its move forwards and backwards, at a small cost, and its least bound.
    columns = 7 * np.repeat(owners, bounds.shape[2])[:, None] + np.arange(7)
    rows = np.arange(columns.size) // 7
    entries = np.c_[-slopes, slopes, np.ones(len(slopes))].ravel()
    best = milp(  # without whole numbers it is `linprog`, but quicker to start
        ([0.01] * 6 + [-1]) * len(group),
        constraints=(coo_array((entries, (rows, columns.ravel()))), -np.inf, here),
        bounds=(([0] * 6 + [-np.inf]) * len(group), ([1] * 6 + [np.inf]) * len(group)),
        options={"presolve": False},
    )
    found = best.x.reshape(-1, 7) if best.success else np.zeros((len(group), 7))
    return np.asarray(nodes[group] + steps[:, None] * (found[:, :3] - found[:, 3:6]))
