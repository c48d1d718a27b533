"""Finds the flat faces of a mesh's skin, also where rounded coordinates have crumpled them.

The kink between two small triangles cannot tell a crumpled flat from a gentle curve, so planes are
fitted to whole regions.
"""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.surface import FLAT, Surface
from bogiefem.meshes.topology import regions

_TILT = 4  # a normal's error, in units of the rounding over the triangle's least height
# Within this many times the tolerance of its plane, a curve has 5 times the area; a flat, no more.
_THICKER, _MOST_GROWTH = 25, 2.5
_MOST_FITS, _MOST_FAILURES = 20, 200


def scatter_of_flats(skin: Surface, edges: SkinEdges, is_smooth: Mask) -> float:
    """How thick the most crumpled of the flat faces is that have creases all round [mm].

    It shows the rounding of a mesh that was turned or scaled since, and has all its digits again.
    """
    count, links, found = len(skin.triangles), edges.sides[is_smooth], 0.0
    faces, gapes = regions(count, links), edges.gapes[is_smooth]
    for face in np.unique(faces[links[np.abs(edges.bends[is_smooth]) > FLAT / 4, 0]]):
        own = gapes[faces[links[:, 0]] == face]
        # A curve bends one way, and adds its kinks up. Rounding does neither.
        ups, downs = (np.count_nonzero(sign * own > np.abs(own).max() / 10) for sign in (1, -1))
        if min(ups, downs) >= max(3, len(own) / 10):
            points = skin.nodes[np.unique(skin.triangles[faces == face])]
            thickness, width, _ = np.ptp(points @ np.linalg.eigh(np.cov(points.T))[1], axis=0)
            if thickness < min(2 * np.abs(own).max(), 2 * FLAT * width):
                found = max(found, float(thickness))
    return found


def level_edges(skin: Surface, edges: SkinEdges, is_smooth: Mask) -> Mask:
    """The edges that have the same plane on both sides."""
    count, pairs, normals = len(skin.triangles), edges.sides, skin.normals_at_nodes
    warps = np.abs(normals - normals[:, :1]).max(axis=(1, 2))
    kinks = np.maximum(np.abs(edges.bends), warps[pairs].max(axis=1))
    is_level = is_smooth & (kinks < FLAT)

    flats = _Flats(skin, pairs[is_smooth])
    tilts = _TILT * skin.rounding * 1.5 * skin.sizes / (2 * flats.areas)
    may_be_level = is_smooth & (kinks < FLAT + tilts[pairs].sum(axis=1))
    is_in_doubt = np.zeros(count, dtype=bool)
    for region in _regions_with(count, pairs[may_be_level], pairs[may_be_level & ~is_level]):
        is_in_doubt[region] = True
        flats.find_in(region)
    first, second = flats.numbers[pairs.T]
    is_in_flat = is_smooth & (first >= 0) & (first == second)
    return np.asarray(np.where(is_in_doubt[pairs].any(axis=1), is_in_flat, is_level))


def _regions_with(count: int, links: Indices, wanted: Indices) -> Iterator[Indices]:
    """The triangles of each linked region that has one of the wanted links."""
    numbers = regions(count, links)
    members = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers)))
    return (members[number] for number in np.unique(numbers[wanted]))


class _Flats:
    def __init__(self, skin: Surface, links: Indices) -> None:
        count = len(skin.triangles)
        self.numbers = np.full(count, -1)  # of the flat that each triangle is in
        self.areas = skin.triangle_areas
        self._points, self._tolerance = skin.nodes[skin.triangles], skin.rounding
        # Where a triangle has fewer than three smooth neighbours, it stands in for them itself.
        both = np.r_[links, links[:, ::-1]]
        own, other = both[np.argsort(both[:, 0], kind="stable")].T
        self._neighbours = np.repeat(np.arange(count)[:, None], 3, axis=1)
        self._neighbours[own, np.arange(len(own)) - np.searchsorted(own, own)] = other

    def find_in(self, region: Indices) -> None:
        """Region growing: a plane from one seed triangle after another, the largest first."""
        seeds, failures = region[np.argsort(-self.areas[region], kind="stable")], 0
        while len(seeds := seeds[self.numbers[seeds] < 0]) and failures < _MOST_FAILURES:
            found = seeds[:1]
            for _ in range(_MOST_FITS):
                plane, before = self._plane(found), found
                found = self._flood_fill(seeds[:1], plane, self._tolerance, only_free=True)
                if len(found) == len(before):
                    break
            thicker = self._flood_fill(found, plane, _THICKER * self._tolerance, only_free=False)
            if self.areas[thicker].sum() < _MOST_GROWTH * self.areas[found].sum():
                self.numbers[found] = seeds[0]
            else:
                failures += 1
            seeds = seeds[~np.isin(seeds, found)]

    def _plane(self, triangles: Indices) -> tuple[Floats, Floats]:
        """A point and the normal, by least squares."""
        points = self._points[triangles].reshape(-1, 3)
        offsets = points - points.mean(axis=0)
        return points.mean(axis=0), np.linalg.eigh(offsets.T @ offsets)[1][:, 0]

    def _flood_fill(
        self, start: Indices, plane: tuple[Floats, Floats], tolerance: float, *, only_free: bool
    ) -> Indices:
        """The triangles that can be reached without leaving the plane."""
        is_seen, found = np.zeros(len(self.areas), dtype=bool), [start]
        is_seen[start] = True
        while len(found[-1]):
            beside = np.unique(self._neighbours[found[-1]])
            beside = beside[~is_seen[beside] & ((self.numbers[beside] < 0) | (not only_free))]
            is_seen[beside] = True
            heights = np.abs((self._points[beside] - plane[0]) @ plane[1]).max(axis=1)
            found.append(beside[heights <= tolerance])
        return np.concatenate(found)
