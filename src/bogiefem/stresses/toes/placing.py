"""Chooses the rule for each flank of a toe, and places its gauges.

The rules for a plate's surface and for its edge are those of the IIW, second-hand. The rest, and
the constants, are judgements.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.queries.edge_runs import along_edges
from bogiefem.stresses.toes.gauges import Gauges, Rule
from bogiefem.stresses.toes.neighbours import NONE, across_face, beside, other_sides
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.stations import Flanks
from bogiefem.stresses.toes.walks import Walks, walk
from bogiefem.stresses.toes.walls import exits_under, walls_under

# Each rule has its points in steps of a fifth of its scale, and their weights.
_STEP = 0.2
_ON_SURFACE = (2, 5, 5), (5 / 3, -2 / 3, 0)  # 0.4·t and 1.0·t
_PATTERNS = {
    Rule.SURFACE: _ON_SURFACE,
    Rule.EDGE: ((2, 4, 6), (3, -3, 1)),  # 4, 8 and 12 mm
    Rule.NO_PLATE: _ON_SURFACE,
}
_EDGE_SCALE, _MOST_STEPS = 10, 6

_PROBE = 0.2  # of the stations' spacing: how far from the toe the wall is measured
_CLEARANCE = 0.28  # of the scale: the least distance from a point to any toe
_COMPARABLE = 2.5  # times the other plate: up to this a wall may be the one that carries the load
_BLOCK = 4  # times the other plate: a wider edge is that of a pad or a block
_SLIVER = 0.05  # times the other plate: a smaller face is the end of a slit, or a flaw
_BEAD_TURN = np.cos(np.radians(75))  # between a plate and a flat bead, at the most
_BEAD_STEPS = 15  # its greatest width
_CONVEX = np.cos(np.radians(30))  # between the two toes of a round bead, at the least
_FACING = -0.5  # the cosine between two plates that have a gap or a neck between them
_LEVEL = np.cos(np.radians(15))  # the top of a step
_LEGS = np.linspace(0.05, 0.95, 10)  # where one is sought, as shares of an overhang
# The outer fibre of a bend bears less than the straight plate at the toe: by curved-beam theory
# about this share for each radian that it turns within one thickness. Wider bends keep the rule.
_PER_RADIAN, _TIGHT_BEND = 0.6, np.radians((12, 20))
_PER_TAPER, _TAPER = 0.8, np.radians((5, 12))  # the same for a wall that thickens from the toe
_TIGHT_STEP = np.radians(2.5)  # in one step: a radius of under 5 thicknesses
_JUNCTION = 2  # wall thicknesses along a toe, that another weld may cover where the two meet


def place_gauges(outline: Outline, flanks: Flanks) -> Gauges:
    placing = _Placing(outline, flanks)
    placing.on_plates()
    placing.beside_plates()
    placing.at_junctions()
    return placing.gauges


def _up_to_folds(walks: Walks, is_surface: Mask) -> Walks:
    """A tight bend that starts or ends among the points relieves them, as a sharp fold does."""
    last = max(_ON_SURFACE[0])
    turns = np.sum(walks.normals[:, 1 : last + 1] * walks.aways[:, :last], axis=2)
    sharpest = turns.max(axis=1, initial=0)
    is_fold = is_surface & (sharpest > _TIGHT_STEP) & (turns.min(axis=1) < sharpest / 2)
    straight = (turns > _TIGHT_STEP / 2).argmax(axis=1)
    return replace(
        walks, counts=np.where(is_fold, np.minimum(straight, walks.counts), walks.counts)
    )


def _raised_on_bends(walks: Walks) -> Floats:
    last = walks.normals[:, max(_ON_SURFACE[0])]
    ahead, up = (np.sum(last * each[:, 0], axis=1) for each in (walks.aways, walks.normals))
    turns = np.arctan2(ahead, up)
    return np.asarray(1 + _PER_RADIAN * turns * np.interp(turns, _TIGHT_BEND, (0, 1)))


class _Placing:
    def __init__(self, outline: Outline, flanks: Flanks) -> None:
        self._outline, self._flanks, count = outline, flanks, len(flanks)
        near = walk(outline, flanks, _PROBE * flanks.spacings, 1)
        self._inside = near.points[:, 1], near.normals[:, 1], near.aways[:, 1]
        self._walls = walls = walls_under(outline, *self._inside, _PROBE * flanks.spacings)
        self._others = other_sides(outline, flanks)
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

    def on_plates(self) -> None:
        """By their own rule. What is too short for that may have a free end."""
        gauges, walls = self.gauges, self._walls
        plates = np.append(np.where(walls.is_plate, walls.thicknesses, np.inf), np.inf)
        on_other_side = plates[self._others]
        is_block = walls.is_edge & (walls.widths > _BLOCK * on_other_side)
        (own,) = np.nonzero(walls.is_plate & ~is_block)
        walks = _up_to_folds(self._walk(own, _MOST_STEPS), walls.is_surface[own])
        gauges.rules[own] = Rule.TOO_NEAR
        self._read(own, walks, walls.is_surface[own], Rule.SURFACE)
        gauges.weights[own] *= _raised_on_bends(walks)[:, None]
        self._read(own, walks, walls.is_edge[own], Rule.EDGE)
        gauges.weights[own] *= self._raised_on_tapers(own)[:, None]
        is_short = ~gauges.is_read[own] & ~walks.is_blocked & walls.is_surface[own]
        is_short &= walls.depths[own] <= _COMPARABLE * on_other_side[own]
        short, steps = own[is_short], walks.counts[is_short]
        lengths, _, is_loaded = self._far_ends(short)
        has_ended = self._has_ended(short, lengths, steps)
        is_free = has_ended & ~is_loaded & ~self._has_leg(short, lengths)
        gauges.rules[short[is_free]], gauges.weights[short[is_free], 0] = Rule.FREE_END, 1
        # Beyond a fold the surface says little of the stress at the toe.
        folds = ~is_free & ~(has_ended & is_loaded) & (steps > 1) & (steps < max(_ON_SURFACE[0]))
        self._read_what_fits(short[folds], steps[folds], Rule.SURFACE)

    def beside_plates(self) -> None:
        """The flanks without a rule of their own, next to a plate that is read or to its bead."""
        gauges, flanks, others = self.gauges, self._flanks, self._others
        (own,) = np.nonzero(~gauges.is_read & np.append(gauges.is_read, False)[others])
        plates = np.minimum(gauges.scales, gauges.thicknesses)[others[own]]
        gauges.scales[own] = np.minimum(
            plates, np.where(self._walls.is_edge[own], _EDGE_SCALE / 2, np.inf)
        )
        walks = self._walk(own, _BEAD_STEPS)
        places, opposite = across_face(self._outline, flanks, own, _BEAD_STEPS * _STEP * plates)

        def cosines(first: Indices, second: Indices) -> Floats:
            return np.asarray(np.sum(flanks.normals[first] * flanks.normals[second], axis=1))

        is_bead = (cosines(own, others[own]) > _BEAD_TURN) & (walks.counts < _BEAD_STEPS)
        is_round = (cosines(own[places], opposite) < _CONVEX) & (others[opposite] != NONE)
        is_bead[places[is_round & (cosines(others[own[places]], others[opposite]) > _FACING)]] = (
            True
        )
        self._without_own_rule(own[~is_bead], plates[~is_bead])
        gauges.rules[own[is_bead]] = Rule.COVERED

        # A bead may lead on to a bar, or to a gusset's short nose.
        is_new = is_bead[places] & gauges.is_unreadable[opposite] & ~np.isin(opposite, own)
        opposite, firsts = np.unique(opposite[is_new], return_index=True)
        gauges.rules[opposite] = Rule.COVERED
        beyond, plates = others[opposite], plates[places[is_new][firsts]]
        is_left = np.append(gauges.is_unreadable, False)[beyond]
        self._without_own_rule(beyond[is_left], plates[is_left])

    def at_junctions(self) -> None:
        gauges = self.gauges
        (own,), (known,) = np.nonzero(gauges.is_unreadable), np.nonzero(~gauges.is_unreadable)
        reach = _JUNCTION * np.minimum(gauges.scales, gauges.thicknesses)[known]
        gauges.rules[beside(self._flanks, own, known, reach)] = Rule.COVERED
        # A free end is read right at the toe, and so would show the singular tip of a gusset.
        flanks, lengths = self._flanks, np.zeros(self._flanks.runs.max() + 1)
        np.maximum.at(lengths, flanks.runs, flanks.distances)
        to_end = np.minimum(flanks.distances, lengths[flanks.runs] - flanks.distances)
        is_tip = (gauges.rules == Rule.FREE_END) & (to_end < gauges.scales)
        is_tip &= np.append(gauges.rules < Rule.FREE_END, False)[self._others]
        gauges.rules[is_tip], gauges.weights[is_tip] = Rule.COVERED, 0

    def _raised_on_tapers(self, own: Indices) -> Floats:
        points, normals, aways = (each[own] for each in self._inside)
        depths, far_normals, _ = exits_under(self._outline, points, -normals)
        is_wide = self._walls.is_surface[own] | (depths < self._walls.widths[own])
        wedges = is_wide * np.arcsin(np.clip(-np.sum(far_normals * aways, axis=1), 0, 1))
        return np.asarray(1 + _PER_TAPER * wedges * np.interp(wedges, _TAPER, (0, 1)))

    def _set_scales(self, own: Indices, plates: Floats) -> None:
        """That of the plate beside them, or half their own size if that is less."""
        walls = self._walls
        sizes = np.maximum(np.minimum(walls.depths, walls.widths), _EDGE_SCALE * walls.is_edge)[own]
        self.gauges.scales[own] = np.minimum(
            plates, np.where(walls.is_surface[own], np.inf, sizes / 2)
        )

    def _without_own_rule(self, own: Indices, plates: Floats) -> None:
        """They are read if they have room, and are otherwise low steps or cannot be read."""
        self._set_scales(own, plates)
        gauges, walls, walks = self.gauges, self._walls, self._walk(own, _MOST_STEPS)
        is_thin = walls.thicknesses[own] <= _COMPARABLE * plates
        is_wall = is_thin & walls.is_surface[own]
        gauges.rules[own] = Rule.TOO_NEAR
        self._read(own, walks, ~is_wall & (gauges.scales[own] > _SLIVER * plates), Rule.NO_PLATE)
        lengths, is_level, is_loaded = self._far_ends(own)
        # A pad or a boss is shorter than it is thick, and has no size effect of its own.
        stubby = lengths < walls.thicknesses[own]
        gauges.thicknesses[own[stubby]] = np.minimum(walls.thicknesses[own], plates)[stubby]

        is_step = ~gauges.is_read[own] & ~is_wall & ~walks.is_blocked
        is_step &= self._has_ended(own, lengths, walks.counts)
        # Thin material that ends on a slope may go on round a fold.
        is_step &= is_level | ~(walls.is_edge[own] | (walls.depths[own] <= _COMPARABLE * plates))
        gauges.rules[own[is_step]] = Rule.COVERED
        is_loaded |= self._outline.is_loaded[self._flanks.triangles[own]]
        is_stud = is_step & is_thin & is_loaded & (walks.counts > 0)
        self._read_what_fits(own[is_stud], walks.counts[is_stud], Rule.NO_PLATE)

    def _read_what_fits(self, own: Indices, steps: Indices, rule: Rule) -> None:
        """At the scale of the steps that each has room for. So near the toe it reads higher."""
        self.gauges.scales[own] *= _STEP * steps
        self._read(own, self._walk(own, _MOST_STEPS), np.ones(len(own), dtype=bool), rule)

    def _walk(self, own: Indices, count: int) -> Walks:
        return walk(self._outline, self._flanks[own], _STEP * self.gauges.scales[own], count)

    def _read(self, own: Indices, walks: Walks, may: Mask, rule: Rule) -> None:
        """Those whose walk is long enough, and keeps clear of all the toes."""
        gauges, (steps, weights) = self.gauges, _PATTERNS[rule]
        clearances = self._toes.query(walks.points[:, min(steps) : max(steps) + 1])[0].min(axis=1)
        fits = may & (walks.counts >= max(steps)) & (clearances >= _CLEARANCE * gauges.scales[own])
        gauges.rules[own[fits]], gauges.weights[own[fits]] = rule, weights
        for key in ("points", "normals", "aways"):
            getattr(gauges, key)[own[fits]] = getattr(walks, key)[fits][:, steps]

    def _far_ends(self, own: Indices) -> tuple[Floats, Mask, Mask]:
        """How far the material under a flank runs on [mm], and if it ends level, and loaded."""
        outline, (points, normals, aways) = self._outline, (each[own] for each in self._inside)
        starts = points - self._half_depths(own)[:, None] * normals
        lengths, ends, triangles = exits_under(outline, starts, aways)
        is_loaded = (outline.is_loaded | outline.is_covered)[triangles]
        return lengths, np.sum(ends * aways, axis=1) > _LEVEL, is_loaded

    def _has_leg(self, own: Indices, lengths: Floats) -> Mask:
        """Whether anything leaves the wall's far side before it ends, as at an angle's heel."""
        points, normals, aways = (each[own] for each in self._inside)
        starts, halves = points - self._half_depths(own)[:, None] * normals, self._half_depths(own)
        runs = np.minimum(lengths, 4 * halves)[:, None] * aways
        depths = [exits_under(self._outline, starts + s * runs, -normals).distances for s in _LEGS]
        return np.asarray(np.max(depths, axis=0) > 1.5 * halves)

    def _has_ended(self, own: Indices, lengths: Floats, steps: Indices) -> Mask:
        """Whether the material ends where a walk did, or after a chamfer."""
        walked = (steps + 1) * _STEP * self.gauges.scales[own]
        return np.asarray(lengths <= walked + self._half_depths(own))

    def _half_depths(self, own: Indices) -> Floats:
        return np.asarray(np.minimum(self.gauges.scales[own], self._walls.depths[own]) / 2)

    @cached_property
    def _toes(self) -> KDTree:
        """Points on all the sharp inside edges, closely enough to measure a distance from them."""
        edges, finest = self._outline.edges, np.median(self._flanks.spacings) / 4
        counts = np.ceil(edges.lengths / finest).astype(int) + 1
        shares = np.concatenate([np.linspace(0, 1, count) for count in counts])
        nodes = self._outline.mesh.nodes[edges.nodes]
        return KDTree(along_edges(nodes.repeat(counts, axis=0), shares))
