"""A part's outline in the plane square to an edge, and the ligaments that start at the edge."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.queries.slices import slice_of
from bogiefem.meshes.surface import Surface
from bogiefem.meshes.topology import regions

_RAY_STEP = np.radians(10)
_SLACK = np.radians(3)  # by which the facets of a curved face may miss a direction
_GRAZING = np.sin(np.radians(8))
# Both are judgements. A tapered wall's root that they miss goes unjudged.
_BLUNTEST = np.radians(85)  # between its flanks: a square step is no wall
_ROOT_TURN = np.radians(25)  # the least turn of the inside corner at its far flank


class Ligament(NamedTuple):
    end: complex
    triangle: int  # of the skin there
    taper: float  # the sine of the angle between the skin there and the edge
    wedge: float = 0  # between the flanks of a wall that `Profile.across_taper` found [rad]


@dataclass(frozen=True, eq=False)
class Profile:
    """Points are complex numbers: 0 is the edge, and 1 lies in the middle of its material."""

    starts: Complexes
    steps: Complexes  # to each segment's end, with the material on the left
    triangles: Indices  # of the skin
    tapers: Floats
    is_own: Mask  # on one of the edge's two faces
    least: float  # anything nearer is the edge itself [mm]

    def ligaments(self, low: float, high: float) -> list[Ligament]:
        """Each way out, between two directions [rad], that is shorter than those beside it."""
        if not len(self.steps):
            return []
        count = 1 + 2 * int(np.ceil((high - low) / 2 / _RAY_STEP))
        angles = np.linspace(low, high, count)
        sight = self.steps * (self.starts + self.steps / 2).conj()
        is_grazed = np.abs(sight.imag) < _GRAZING * np.abs(sight)
        is_flank = is_grazed & self.is_own
        ends, segments = self._ray_ends(np.exp(1j * angles), is_flank)
        # A ray can miss the tip of a notch on the other side, so the nearest points count too.
        near = self._nearest
        is_between = np.abs(np.angle(near) - (low + high) / 2) <= (high - low) / 2 + _SLACK
        (seen,) = np.nonzero(is_between & (np.abs(near) > self.least) & ~is_flank)
        points = np.c_[near[seen].real, near[seen].imag]
        is_tip = KDTree(points).query(points, [2])[0][:, 0] < self.least
        seen = seen[~is_grazed[seen] | is_tip]  # a grazed face needs a tip
        rays = np.r_[np.arange(count), np.abs(np.angle(near[seen, None]) - angles).argmin(axis=1)]
        ends, segments = np.r_[ends, near[seen]], np.r_[segments, seen]
        order = np.lexsort((np.abs(ends), rays))
        best = order[np.searchsorted(rays[order], np.arange(count))]
        lengths = np.r_[np.inf, np.abs(ends[best]), np.inf]
        best = best[(lengths[1:-1] < lengths[:-2]) & (lengths[1:-1] <= lengths[2:])]
        return self._lines_to(ends[best], segments[best])

    def across_taper(self, square: float, sense: int) -> list[Ligament]:
        """The line across a wall that gets thinner away from the edge, if there is one.

        The direction `square` to the wall's near flank [rad] leads into its base. So the line is
        sought beyond it, anticlockwise or not: to the far flank's root, or else its nearest point.
        """
        firsts, lasts = (self.starts, self.starts + self.steps)[::sense]
        steps, direction = sense * self.steps, np.exp(1j * square)
        wedges = sense * np.angle(-1j * self.steps / direction)
        is_nearing = (steps * firsts.conj()).real < 0
        (flank,) = np.nonzero(is_nearing & (wedges > _SLACK) & (wedges < _BLUNTEST))
        flank = flank[sense * np.angle(self._nearest[flank] / direction) > _SLACK]
        flank = flank[np.abs(self._nearest[flank]) > self.least]
        if not len(flank):
            return []
        aims = np.r_[direction, firsts[flank] + self._nearest[flank]]
        hits, segments = self._ray_ends(aims / np.abs(aims))
        seen = flank[segments[1:] == flank]

        before = np.abs(firsts[seen, None] - lasts).argmin(axis=1)
        is_root = sense * np.angle(steps[before] / steps[seen]) > _ROOT_TURN
        is_root &= sense * np.angle(firsts[seen] / direction) > _SLACK
        if is_root.any():
            ends, seen = firsts[seen[is_root]], seen[is_root]
        else:
            ends = self._nearest[seen]
            goes_on = (np.abs(ends[:, None] - firsts[is_nearing]) < self.least).any(axis=1)
            goes_on &= np.abs(ends - lasts[seen]) < self.least
            is_foot = ~goes_on & (np.abs(ends) < abs(hits[0]))
            ends, seen = ends[is_foot], seen[is_foot]
        shortest = np.argsort(np.abs(ends))[:1]
        lines = self._lines_to(ends[shortest], seen[shortest])
        return [line._replace(wedge=float(wedges[seen[shortest[0]]])) for line in lines]

    def end_of(self, is_face: Mask) -> tuple[complex, int] | None:
        """Where the run of these segments ends that starts at the edge, and the triangle beyond."""
        if not is_face.any():
            return None
        points, count = np.r_[self.starts, self.starts + self.steps], len(self.starts)
        tree, distances = KDTree(np.c_[points.real, points.imag]), np.abs(points)
        joints = tree.query_pairs(self.least, output_type="ndarray")
        pairs = joints % count
        runs = regions(count, pairs[is_face[pairs].all(axis=1)])
        in_run = runs == runs[np.where(np.tile(is_face, 2), distances, np.inf).argmin() % count]
        beyond = joints[~in_run[pairs] & in_run[pairs[:, ::-1]]]
        if distances[beyond].max(initial=0) <= 2 * self.least:
            return None
        far = beyond[distances[beyond].argmax()]
        return complex(points[far]), int(self.triangles[far % count])

    def arc(self, centre: complex, start: complex, sense: int) -> tuple[float, complex, int] | None:
        """Follows the circle from `centre + start`, anticlockwise or not, until it leaves the part.

        Gives the angle [rad], and the outward normal and the triangle there.
        """
        starts, steps = (self.starts - centre) / start, self.steps / start
        along = -(starts * steps.conj()).real / np.abs(steps) ** 2
        square = along**2 + (1 - np.abs(starts) ** 2) / np.abs(steps) ** 2
        # Going anticlockwise, the circle leaves where the outline enters it.
        shares = along - sense * np.sqrt(np.maximum(square, 0))
        (hit,) = np.nonzero((square > 0) & (np.abs(shares - 0.5) <= 0.5 + 1e-6))
        if not len(hit):
            return None
        turns = (sense * np.angle(starts[hit] + shares[hit] * steps[hit]) + _SLACK) % (2 * np.pi)
        first = hit[turns.argmin()]
        normal = -1j * self.steps[first] / abs(self.steps[first])
        return max(float(turns.min() - _SLACK), 0), complex(normal), int(self.triangles[first])

    @cached_property
    def _nearest(self) -> Complexes:
        """Each segment's point that is nearest to the edge."""
        shares = -(self.starts * self.steps.conj()).real / np.abs(self.steps) ** 2
        return np.asarray(self.starts + np.clip(shares, 0, 1) * self.steps)

    def _lines_to(self, ends: Complexes, segments: Indices) -> list[Ligament]:
        meeting = np.abs(ends[:, None] - self._nearest) < self.least
        tapers = np.maximum(self.tapers[segments], (meeting * self.tapers).max(axis=1))
        found = ends.tolist(), self.triangles[segments].tolist(), tapers.tolist()
        return list(map(Ligament, *found))

    def _ray_ends(
        self, directions: Complexes, is_flank: Mask | np.bool_ = np.False_
    ) -> tuple[Complexes, Indices]:
        """Where each ray first leaves the part, or at infinity; and through which segment."""
        starts, steps = (each * directions.conj()[:, None] for each in (self.starts, self.steps))
        crosses = (starts.imag <= 0) & (starts.imag + steps.imag > 0)
        runs = starts.real - starts.imag * steps.real / np.where(crosses, steps.imag, 1)
        runs = np.where(crosses & (runs > self.least) & ~is_flank, runs, np.inf)
        shortest = runs.min(axis=1)
        is_found = np.isfinite(shortest)
        ends = np.where(is_found, np.where(is_found, shortest, 0) * directions, np.inf)
        return ends, runs.argmin(axis=1)


def profiles(skin: Surface, edges: SkinEdges) -> Iterator[Profile]:
    """At the middle of each edge. The axes are its `frames`."""
    nodes = skin.nodes[skin.triangles]
    centres, normals = nodes.mean(axis=1), skin.normals_at_nodes[:, 3:].mean(axis=1)
    radii = 1.05 * np.linalg.norm(nodes - centres[:, None], axis=2).max(axis=1)
    for index, (axes, length) in enumerate(zip(edges.frames, edges.lengths, strict=True)):
        point = skin.nodes[edges.nodes[index, 2]]
        near = np.flatnonzero(np.abs(centres @ axes[2] - point @ axes[2]) <= radii)
        cut = slice_of(skin, near, point, axes)
        kept = np.abs(cut.ends - cut.starts) > 1e-9 * length
        starts, steps, triangles = (
            cut.starts[kept],
            (cut.ends - cut.starts)[kept],
            cut.triangles[kept],
        )
        is_own = (skin.patches[triangles, None] == skin.patches[edges.sides[index]]).any(axis=1)
        yield Profile(
            starts, steps, triangles, np.abs(normals[triangles] @ axes[2]), is_own, 1e-3 * length
        )
