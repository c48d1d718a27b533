"""Makes sound 10-node tetrahedra of a file's elements, or says what is wrong with them."""

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError, TooLargeError
from bogiefem.core.formatting import format_point
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.options import MOST_UNKNOWNS
from bogiefem.meshes.raw_mesh import EDGES
from bogiefem.meshes.topology import count_bodies, number_triples

_MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]
_UNKNOWNS_PER_ELEMENT = 4  # at the least
_SAME_PLACE = 1e-8  # of the part's extent


def quadratic(nodes: Floats, blocks: list[Indices]) -> tuple[Floats, Indices, list[str]]:
    """The nodes, with one more on each edge that has none; the elements; and what was mended."""
    if not sum(map(len, blocks)):
        raise InputError("the file has no tetrahedra. Mesh the part's volume, and export that.")
    if _UNKNOWNS_PER_ELEMENT * sum(map(len, blocks)) > MOST_UNKNOWNS:
        raise TooLargeError(f"the mesh has over {MOST_UNKNOWNS} unknowns. Make it coarser.")
    if nodes.shape[1] != 3 or not np.isfinite(nodes).all():
        raise InputError("a node's coordinates are not three finite numbers. Correct them.")
    tets = np.concatenate(
        [np.pad(block, ((0, 0), (0, 10 - block.shape[1])), constant_values=-1) for block in blocks]
    )
    distinct = np.sort(np.unique(np.sort(tets[:, :4]), axis=0, return_index=True)[1])
    repeated, tets = len(tets) - len(distinct), tets[distinct]
    lacking = np.count_nonzero(tets < 0, axis=1)

    ends = np.sort(tets[:, EDGES], axis=2).reshape(-1, 2)
    _, first, edges = np.unique(ends @ [len(nodes), 1], return_index=True, return_inverse=True)
    given, middles = tets[:, 4:].ravel(), np.full(len(first), -1)
    np.maximum.at(middles, edges, given)
    spans = nodes[ends]
    astray = np.linalg.norm(nodes[given] - spans.mean(axis=1), axis=1)
    is_astray = astray > 0.45 * np.linalg.norm(spans[:, 1] - spans[:, 0], axis=1)
    if len(wrong := np.flatnonzero((given >= 0) & ((given != middles[edges]) | is_astray))):
        raise InputError(
            f"the edge at {format_point(spans[wrong[0]].mean(axis=0))} has a wrong mid-side node. "
            "Check the order of the elements' nodes, and merge nodes that coincide."
        )
    bare = np.flatnonzero(middles < 0)
    middles[bare] = len(nodes) + np.arange(len(bare))
    tets[:, 4:] = middles[edges].reshape(-1, 6)
    is_mirrored = volumes(nodes, tets) < 0
    tets[is_mirrored] = tets[is_mirrored][:, _MIRRORED]
    mended = {
        "4-node tetrahedra were raised to 10 nodes. Their faces stay flat.": np.sum(lacking == 6),
        "tetrahedra lacked some mid-side nodes, which were added.": np.sum(lacking % 6 > 0),
        "tetrahedra repeat others, and were left out.": repeated,
        "tetrahedra were numbered inside out, and were turned round.": is_mirrored.sum(),
    }
    notes = [f"{count} {what}" for what, count in mended.items() if count]
    return np.r_[nodes, spans[first[bare]].mean(axis=1)], tets, notes


def volumes(nodes: Floats, tets: Indices) -> Floats:
    """As if the edges were straight [mm³]."""
    return np.asarray(np.linalg.det(nodes[tets[:, 1:4]] - nodes[tets[:, :1]]) / 6)


def skin_of(nodes: Floats, tets: Indices) -> Indices:
    """The outer 6-node triangles of one body without cracks or folds."""
    sides = tets[:, SIDES].reshape(-1, 6)
    side_ids = number_triples(sides[:, :3])
    if (bodies := count_bodies(side_ids)) > 1:
        raise InputError(
            f"the mesh falls into {bodies} separate bodies. "
            "Export one of them, or merge the nodes where they touch."
        )
    # Two neighbours go round the side between them in opposite senses.
    senses = np.sign(sides[:, :3] - np.roll(sides[:, :3], 1, axis=1)).sum(axis=1)
    counts, sums = np.bincount(side_ids)[side_ids], np.bincount(side_ids, senses)[side_ids]
    if len(folded := sides[(counts > 2) | (np.abs(sums) > 1)]):
        place = format_point(nodes[folded[0]].mean(axis=0))
        raise InputError(f"elements are inverted or overlap at {place}. Mesh the part again.")
    skin = sides[counts == 1]
    points = nodes[np.unique(skin)]
    tolerance = _SAME_PLACE * np.linalg.norm(np.ptp(points, axis=0))
    if len(twins := KDTree(points).query_pairs(tolerance, output_type="ndarray")):
        raise InputError(
            f"the mesh has a crack at {format_point(points[twins[0, 0]])}, where nodes coincide "
            "but are not joined. Merge them."
        )
    if len(pinched := np.flatnonzero(np.bincount(skin[:, 3:].ravel()) > 2)):
        raise InputError(
            f"the surface touches itself along an edge at {format_point(nodes[pinched[0]])}, as "
            "where elements are missing. Export the whole mesh."
        )
    return np.asarray(skin)
