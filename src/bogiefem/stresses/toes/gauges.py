"""Where each flank of a toe is read, as strain gauges would be placed.

The rules for a plate's surface and for its edge are those of the IIW, second-hand. The rest, and
the constants, are judgements.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.queries.edge_runs import along_edges
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.stations import Flanks
from bogiefem.stresses.toes.walks import Walks, walk
from bogiefem.stresses.toes.walls import exits_under, walls_under

# Each rule has its points in steps of a fifth of its scale, and their weights.
_STEP = 0.2
_ON_SURFACE = (2, 5, 5), (5 / 3, -2 / 3, 0)  # 0.4·t and 1.0·t
_ON_EDGE = (2, 4, 6), (3, -3, 1)  # 4, 8 and 12 mm
_AT_TOE = (0, 0, 0), (1, 0, 0)
_EDGE_SCALE = 10  # mm

_PROBE = 0.2  # of the stations' spacing: how far from the toe the wall is measured
_CLEARANCE = 0.28  # of the scale: the least distance from a point to any toe
_COMPARABLE = 2.5  # times the other plate: up to this a wall may be the one that carries the load
_BLOCK = 4  # times the other plate: a wider edge is that of a pad or a block
_BEAD_TURN = np.radians(75)  # between the plate and the face of a bead, at the most
_BEAD_STEPS = 15  # its greatest width
_JUNCTION = 2  # wall thicknesses along a toe, that another weld may cover where the two meet
_OTHER_FACE = np.cos(np.radians(5))
_NEIGHBOURS = 8


class Rule(IntEnum):
    SURFACE = 0
    EDGE = 1
    NO_PLATE = 2  # a block or a bar, read as a surface but at the scale of the other plate
    FREE_END = 3  # too short to carry a stress across the toe, so only that along it counts
    COVERED = 4  # the face of a bead, a low step or a junction: its neighbours stand for it
    TOO_NEAR = 5
    NO_WALL = 6


@dataclass(frozen=True, eq=False)
class Gauges:
    """A row for each flank. Those that are read have three points: (flank, point, ...)."""

    flanks: Flanks
    rules: Indices
    scales: Floats  # [mm]: the first point lies at 0.4 of it
    thicknesses: Floats  # for the correction of the FAT class
    points: Floats
    normals: Floats
    aways: Floats
    weights: Floats

    @property
    def is_read(self) -> Mask:
        return np.asarray(self.rules <= Rule.FREE_END)

    @property
    def is_unreadable(self) -> Mask:
        return np.asarray(self.rules >= Rule.TOO_NEAR)


def place_gauges(outline: Outline, flanks: Flanks) -> Gauges:
    return _Placing(outline, flanks).gauges


class _Placing:
    def __init__(self, outline: Outline, flanks: Flanks) -> None:
        self._outline, self._flanks, count = outline, flanks, len(flanks)
        near = walk(outline, flanks, _PROBE * flanks.spacings, 1)
        self._inside = near.points[:, 1], near.normals[:, 1], near.aways[:, 1]
        self._walls = walls = walls_under(outline, *self._inside)
        points, normals, aways = (np.repeat(each[:, None], 3, axis=1) for each in self._inside)
        self.gauges = Gauges(
            flanks,
            np.full(count, Rule.NO_WALL, dtype=np.intp),
            np.where(walls.is_edge, _EDGE_SCALE, walls.depths),
            walls.thicknesses,
            points,
            normals,
            aways,
            np.zeros((count, 3)),
        )
        self._partners = self._other_flanks()
        self._widths = np.full(count, np.inf)  # of a face that ends at a free edge, at the most
        # The plate on the other side, or infinity.
        is_plate = walls.is_surface | walls.is_edge
        plates = np.append(np.where(is_plate, walls.thicknesses, np.inf), np.inf)
        self._beside = plates[self._partners]
        is_block = walls.is_edge & (walls.widths > _BLOCK * self._beside)
        self._on_plates(np.flatnonzero(is_plate & ~is_block))
        self._beside_plates()
        self._at_junctions()

    def _on_plates(self, own: Indices) -> None:
        """By their own rule. What is too short for that may have a free end."""
        gauges, walls = self.gauges, self._walls
        walks = walk(self._outline, self._flanks[own], _STEP * gauges.scales[own], max(_ON_EDGE[0]))
        gauges.rules[own] = Rule.TOO_NEAR
        self._note_widths(own, walks)
        self._read(own, walks, walls.is_surface[own], Rule.SURFACE, _ON_SURFACE)
        self._read(own, walks, walls.is_edge[own], Rule.EDGE, _ON_EDGE)
        is_short = ~gauges.is_read[own] & ~walks.is_blocked & walls.is_surface[own]
        is_short &= walls.depths[own] <= _COMPARABLE * self._beside[own]
        short = own[is_short]
        is_free, is_loaded = self._ends(short, walls.depths[short], walks.counts[is_short])
        self._read_along(short[is_free & ~is_loaded])

    def _beside_plates(self) -> None:
        """The flanks that have no rule of their own, if the other side has one."""
        gauges, walls, flanks = self.gauges, self._walls, self._flanks
        (own,) = np.nonzero(~gauges.is_read & np.append(gauges.is_read, False)[self._partners])
        others = self._partners[own]
        scales = np.minimum(gauges.scales[others], gauges.thicknesses[others])
        walks = walk(self._outline, flanks[own], _STEP * scales, _BEAD_STEPS)
        turns = np.sum(flanks.normals[own] * flanks.normals[others], axis=1)
        is_bead = (turns > np.cos(_BEAD_TURN)) & (walks.counts < _BEAD_STEPS)
        is_plate = walls.is_surface[own] | walls.is_edge[own]
        is_thin = is_plate & (walls.thicknesses[own] <= _COMPARABLE * gauges.thicknesses[others])
        is_thin &= walls.is_surface[own] | walks.is_blocked
        gauges.scales[own] = scales
        self._read(own, walks, ~is_bead & ~is_thin, Rule.NO_PLATE, _ON_SURFACE)
        self._note_widths(own, walks)
        # For the size effect, a narrow face is no thicker than it is wide, and a block has none
        # beyond that of the plate that it is welded to.
        of_own = np.where(is_plate, np.inf, gauges.thicknesses[others])
        gauges.thicknesses[own] = np.min(
            [walls.thicknesses[own], self._widths[own], of_own], axis=0
        )
        is_step = ~is_thin & self._ends(own, scales, walks.counts)[0]
        is_covered = is_bead | np.where(walks.is_blocked, ~is_plate, is_step)
        left = ~gauges.is_read[own]
        gauges.rules[own[left]] = np.where(is_covered, Rule.COVERED, Rule.TOO_NEAR)[left]

    def _at_junctions(self) -> None:
        gauges, flanks = self.gauges, self._flanks
        (own,) = np.nonzero(gauges.is_unreadable)
        (known,) = np.nonzero(~gauges.is_unreadable)
        if not (len(own) and len(known)):
            return
        # Far apart unless they are of one run and on one side of it.
        sides = 2 * _JUNCTION * gauges.scales[known].max() * flanks.normals
        places = np.c_[flanks.origins, sides, flanks.runs * self._outline.mesh.extent]
        nearest = known[KDTree(places[known]).query(places[own])[1]]
        is_same = flanks.runs[own] == flanks.runs[nearest]
        is_same &= np.sum(flanks.normals[own] * flanks.normals[nearest], axis=1) > 0.8
        apart = np.linalg.norm(flanks.origins[own] - flanks.origins[nearest], axis=1)
        is_near = apart <= _JUNCTION * np.minimum(gauges.scales, gauges.thicknesses)[nearest]
        gauges.rules[own[is_same & is_near]] = Rule.COVERED

    def _read(
        self,
        own: Indices,
        walks: Walks,
        may: Mask,
        rule: Rule,
        pattern: tuple[tuple[int, ...], tuple[float, ...]],
    ) -> None:
        """Those whose walk is long enough, and keeps clear of all the toes."""
        gauges, (steps, weights) = self.gauges, pattern
        clearances = self._toes.query(walks.points[:, min(steps) : max(steps) + 1])[0].min(axis=1)
        fits = may & (walks.counts >= max(steps)) & (clearances >= _CLEARANCE * gauges.scales[own])
        gauges.rules[own[fits]], gauges.weights[own[fits]] = rule, weights
        for key in ("points", "normals", "aways"):
            getattr(gauges, key)[own[fits]] = getattr(walks, key)[fits][:, steps]

    def _note_widths(self, own: Indices, walks: Walks) -> None:
        has_ended = (walks.counts < walks.points.shape[1] - 1) & ~walks.is_blocked
        widths = (walks.counts + 1) * _STEP * self.gauges.scales[own]
        np.minimum.at(self._widths, own[has_ended], widths[has_ended])

    def _read_along(self, own: Indices) -> None:
        self.gauges.rules[own], self.gauges.weights[own] = Rule.FREE_END, _AT_TOE[1]

    def _ends(self, own: Indices, scales: Floats, counts: Indices) -> tuple[Mask, Mask]:
        """Whether the material under a flank ends where its walk did, and is loaded there."""
        points, normals, aways = (each[own] for each in self._inside)
        depths = np.minimum(scales, self._walls.depths[own]) / 2
        lengths, _, triangles = exits_under(
            self._outline, points - depths[:, None] * normals, aways
        )
        is_loaded = (self._outline.is_loaded | self._outline.is_covered)[triangles]
        return lengths <= (counts + 1) * _STEP * scales + depths, is_loaded

    def _other_flanks(self) -> Indices:
        """Of the same station, or −1. Across a bond that is the nearest on the other body."""
        flanks = self._flanks
        ranks = np.arange(min(_NEIGHBOURS, len(flanks))) + 1
        apart, near = KDTree(flanks.origins).query(flanks.origins, ranks)
        is_other = np.sum(flanks.normals[near] * flanks.normals[:, None], axis=2) < _OTHER_FACE
        bodies = self._outline.bodies[flanks.triangles]
        is_bonded = (bodies[near] != bodies[:, None]) & (apart <= 0.6 * flanks.spacings[near])
        is_other &= (apart == 0) | is_bonded
        return np.where(
            is_other.any(axis=1), near[np.arange(len(near)), is_other.argmax(axis=1)], -1
        )

    @cached_property
    def _toes(self) -> KDTree:
        """Points on all the sharp inside edges, closely enough to measure a distance from them."""
        edges, finest = self._outline.edges, np.median(self._flanks.spacings) / 4
        counts = np.ceil(edges.lengths / finest).astype(int) + 1
        shares = np.concatenate([np.linspace(0, 1, count) for count in counts])
        return KDTree(
            along_edges(self._outline.mesh.nodes[edges.nodes].repeat(counts, axis=0), shares)
        )
