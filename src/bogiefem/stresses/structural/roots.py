"""Gathers sharp inside corners into roots: the rims of the footprints of studs, necks and ribs.

Either face at a corner may be the base, and the other is then the flank. A side is numbered as
2 × its edge plus 0 or 1, so `side ^ 1` is the edge's other side. The tolerances are judgements.
"""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Indices, Mask
from bogiefem.meshes.edges import SHARP_TURN
from bogiefem.meshes.topology import regions
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.footprints import Footprint

# Cosines
_OPPOSITE = 0.9  # the least between a base's normal at a line's end and its image from the other
_ALONG_BASE = 0.8  # the most between such a line and that normal

_LONGEST_LINE = 3  # thicknesses: a longer one does not cross the wall that stands on the base
_NEAR_END = 0.3  # of a line's length: a corner so near its far end may be the opposite one
_LEAST_WIDTH = 1e-3  # of a root's length: a narrower one is a straight line, and encloses nothing


def footprints(singular: SingularEdges) -> list[Footprint]:
    """Where corners branch, a root follows either its base or its flank, so they may overlap."""
    is_corner = singular.edges.angles > np.pi + SHARP_TURN
    is_corner &= ~singular.boundary.is_mirror[singular.edges.sides].any(axis=1)
    if not is_corner.any():
        return []
    sides = np.flatnonzero(np.repeat(is_corner, 2))
    following, opposite = _following(singular, sides), _opposite(singular, is_corner)
    roots: dict[bytes, Indices] = {}
    for onwards in following, following ^ 1:
        chains = regions(2 * len(singular), onwards)
        for group in _groups(chains[sides], opposite[:, 0], chains[opposite]):
            root = sides[np.isin(chains[sides], group)]
            roots[root.tobytes()] = root
    found = (Footprint(singular, *np.divmod(root, 2)) for root in roots.values())
    return [each for each in found if _encloses(each)]


def _groups(chains: Indices, sides: Indices, facing: Indices) -> Iterator[list[int]]:
    """Each chain alone, and with any other that most of it faces.

    `chains` has each side's. `facing` has the near and the far chain for each of some `sides`.
    """
    numbers, lengths = np.unique(chains, return_counts=True)
    yield from ([number] for number in numbers)
    once_a_side = np.unique(np.c_[facing, sides], axis=0)[:, :2]
    pairs, counts = np.unique(once_a_side, axis=0, return_counts=True)
    yield from pairs[2 * counts > lengths[np.searchsorted(numbers, pairs[:, 0])]].tolist()


def _following(singular: SingularEdges, sides: Indices) -> Indices:
    """Each side with the next: the one that starts in the fan of triangles in which it ends."""
    edges, skin_edges = singular.edges, singular.mesh.skin_edges
    triangles, own = singular.mesh.skin.triangles[:, :3], edges.nodes[sides // 2]

    def corners(of_triangles: Indices, nodes: Indices) -> Indices:
        places = (triangles[of_triangles] == nodes[..., None]).argmax(axis=-1)
        return np.asarray(3 * of_triangles + places)

    others = skin_edges[~np.isin(skin_edges.nodes[:, 2], own[:, 2])]
    links = corners(others.sides[:, None], others.nodes[:, :2, None])
    fans = regions(triangles.size, links.reshape(-1, 2))
    starts, ends = (  # side 0 runs from an edge's first node to its second, and side 1 back
        fans[corners(edges.sides.ravel()[sides], edges.nodes[:, :2].ravel()[each])]
        for each in (sides, sides ^ 1)
    )
    starting = np.zeros(len(fans), dtype=np.intp)
    starting[starts] = sides
    return np.compress(starting[ends] != sides ^ 1, np.c_[sides, starting[ends]], axis=0)


def _opposite(singular: SingularEdges, is_corner: Mask) -> Indices:
    """The sides near the two ends of a line that mirror each other, as on either hand of a rib."""
    corners, lines = np.flatnonzero(is_corner), singular.walls.lines
    longest, middles = _LONGEST_LINE * singular.thicknesses, singular.middles
    rows = [(e, line.end) for e in corners for line in lines[e] if abs(line.end) < longest[e]]
    if not rows:
        return np.zeros((0, 2), dtype=np.intp)
    edges, ends = map(np.array, zip(*rows, strict=True))
    runs, normals = singular.edges.in_space(edges, ends), singular.edges.normals
    beside = KDTree(middles[corners]).query_ball_point(middles[edges] + runs, _NEAR_END * abs(ends))
    near = np.repeat(edges, [*map(len, beside)])
    far = corners[np.concatenate(beside).astype(np.intp)]
    along = middles[far] - middles[near]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    slopes = np.einsum("psa,pa->ps", normals[near], along)
    images = normals[near] - 2 * slopes[..., None] * along[:, None]
    cosines = images @ normals[far].swapaxes(1, 2)  # (pair, near side, far side)
    pair, side = np.nonzero((cosines.max(axis=2) > _OPPOSITE) & (np.abs(slopes) < _ALONG_BASE))
    far_sides = 2 * far[pair] + cosines.argmax(axis=2)[pair, side]
    return np.column_stack([2 * near[pair] + side, far_sides])


def _encloses(footprint: Footprint) -> bool:
    points = footprint.singular.mesh.nodes[footprint.root.ravel()]
    length, width, _ = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(width > _LEAST_WIDTH * length)
