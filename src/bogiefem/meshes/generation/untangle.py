"""Mesh untangling: repairs elements that curving has turned inside out, or nearly so."""

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.formatting import format_point
from bogiefem.meshes.faults import MeshingError
from bogiefem.meshes.generation.quality import jacobian_bounds, jacobian_ratios
from bogiefem.meshes.raw_mesh import EDGES

LEAST_RATIO = 0.05  # of an element's least det J to its greatest
_MOST_NODES_TO_PLACE = 3000  # each takes some milliseconds


def untangle(nodes: Floats, tets: Indices, skin_nodes: Indices) -> Floats:
    """Curves inner edges to follow the skin and, where that is not enough, flattens the skin."""
    repaired = nodes.copy()
    tangled = _tangled(repaired, tets)
    for _ in range(3):
        inner = np.setdiff1d(tangled[:, 4:], skin_nodes)[:_MOST_NODES_TO_PLACE]
        nearby = _sharing(tets, tangled[:, 4:])
        for node in inner:
            repaired[node] = _best_place(repaired, _sharing(nearby, node), node)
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
    return tets[np.isin(tets[:, 4:], middles).any(axis=1)]


def _best_place(nodes: Floats, around: Indices, node: int) -> Floats:
    """Where a mid-edge node best serves its worst element. det J is linear in one node's place."""
    from scipy.optimize import milp  # slow to load, and most meshes do without it

    elements, is_node = nodes[around], (around == node)[..., None]
    step = 0.1 * np.linalg.norm(elements[:, :4] - nodes[node], axis=2).mean()
    tried = elements + is_node * step * np.r_[np.zeros((1, 3)), np.eye(3)][:, None, None]
    bounds = jacobian_bounds(tried.reshape(-1, 10, 3)).reshape(4, len(around), -1)
    scale = np.maximum(np.abs(bounds[0]).mean(axis=1, keepdims=True), np.finfo(float).tiny)
    here, *moved = (bounds / scale).reshape(4, -1)
    slopes = (moved - here).T
    # Unknowns: the move forwards and backwards, at a small cost, and the least scaled bound.
    best = milp(  # without whole numbers it is `linprog`, but quicker to start
        [0.01] * 6 + [-1],
        constraints=(np.c_[-slopes, slopes, np.ones(len(slopes))], -np.inf, here),
        bounds=([0] * 6 + [-np.inf], [1] * 6 + [np.inf]),
    )
    return np.asarray(nodes[node] + (step * (best.x[:3] - best.x[3:6]) if best.success else 0))
