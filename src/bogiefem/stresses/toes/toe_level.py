"""The hot-spot stresses of all the cases on one mesh, their error, and the sizes that narrow it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.model import Model
from bogiefem.meshes.size_field import REACH, SizePoints
from bogiefem.stresses.bands import GCI_SAFETY_FACTOR, SHARE_OF_MARGIN
from bogiefem.stresses.nodal.recovery import NodalStress
from bogiefem.stresses.toes.gauges import Rule
from bogiefem.stresses.toes.neighbours import pairs_within
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.readings import Readings
from bogiefem.stresses.toes.toes import Toes

# The coarseness of a flank is the size of its elements over its scale. The true value may lie above
# and below the reading by these shares of the highest reading within an element of it. They enclose
# the errors of ribs, gussets, pads and tubes, and of the bogie frame, against elements of 0.08 to
# 0.15. Less above risks a wrong pass. The toe's own peak smears, so most readings are too high.
_COARSENESS = (0.10, 0.15, 0.20, 0.30, 0.40, 0.55, 1.20, 1.80, 2.50, 4.00)
_ABOVE = (0.025, 0.03, 0.04, 0.06, 0.12, 0.20, 0.25, 0.30, 0.42, 0.70)
_BELOW = (0.025, 0.03, 0.05, 0.20, 0.30, 0.45, 0.65, 0.75, 0.85, 1.00)
_RISE = (0, 0, 0.02, 0.10, 0.22, 0.25, 0.22, 0.18, 0.12, 0.12)  # of a reading, once it is refined
# A fine spot in a coarse toe is the softer, and sheds load: a rib and a tube read up to 7 % low.
_SHED, _MOST_SHED = 0.08, 0.1  # for each unit by which the toe round it is coarser, and in all
_TAPER = 0.08  # of the coarseness that is asked for round a spot, for each scale of distance
_LIKELY = 0.8  # of a coarse reading, which is seldom higher than the truth by more
_SEES_NO_DETAIL = 2.5  # from here on the stress at the far end of the element counts too
_UNDER_GAUGE = 0.65  # what the element at the first point counts for, against the one at the toe
_ON_EDGE = 1.4  # times as coarse: the rule for a plate's edge magnifies errors more
_LEAST_RADIUS = 0.6  # scales, within which readings are compared

FINE, FINEST = 0.15, 0.1  # coarseness
_AT_GAUGE = 1.2  # the size at a fine flank's first point, over that at the toe
_MILDEST_STEP = 0.6
_WORTH_A_MESH = 0.72  # of the present size: gmsh misses what it is asked for by nearly as much


@dataclass(frozen=True, eq=False)
class ToeRecord:
    toes: Toes
    coarseness: Floats
    stresses: Floats


@dataclass(frozen=True, eq=False)
class FlankBands:
    """Of some measure of stress. All are zero at a flank that is not read."""

    values: Floats
    floors: Floats
    ceilings: Floats
    nearby: Floats  # the highest value within an element of each

    @property
    def likely(self) -> Floats:
        """For ranking: a coarse reading gives way to a fine one that is nearly as high."""
        return np.maximum(self.floors, _LIKELY * self.values)


class ToeLevel:
    def __init__(
        self,
        toes: Toes,
        part: Model,
        displacements: Sequence[Floats],
        stresses: Sequence[NodalStress],
        last: ToeRecord | None,
    ) -> None:
        self.toes, self._last, gauges, outline = toes, last, toes.gauges, Outline.of(part)
        readings = Readings(gauges, outline, part.materials)
        cases = zip(displacements, stresses, strict=True)
        found = np.array([readings.stresses(moved, each.tensors) for moved, each in cases])
        self.stresses, self._further = found.swapaxes(0, 1)  # (case, flank, component) [MPa]
        self._stiffness_errors = np.array([each.stiffness_error for each in stresses])

        edges, self.flanks = toes.on_edges(outline)
        self.edge_nodes = outline.edges.nodes[edges]  # of the edge in each pair with a flank
        self._scales = gauges.scales / np.where(gauges.rules == Rule.EDGE, _ON_EDGE, 1)
        sizes = _UNDER_GAUGE * part.mesh.skin.sizes[readings.triangles]
        sizes = np.maximum(sizes, outline.edges.lengths[edges[: len(sizes)]])
        self.coarseness = np.where(gauges.is_read, sizes / self._scales, 0)

        own, others, _ = toes.stretches
        counts = np.maximum(np.bincount(own, minlength=len(sizes)), 1)
        around = np.bincount(own, sizes[others] / self._scales[own], len(sizes)) / counts
        self._shed = np.clip(_SHED * (around - self.coarseness), 0, _MOST_SHED)

        origins = gauges.flanks.origins
        radii = np.maximum(self.coarseness, _LEAST_RADIUS) * gauges.scales * gauges.is_read
        places, self._near = pairs_within(origins, origins, radii)
        self._starts = np.searchsorted(places, np.arange(len(origins)))

    def record(self) -> ToeRecord:
        return ToeRecord(self.toes, self.coarseness, self.stresses)

    def bands(self, measure: Callable[[Floats], Floats], cases: Sequence[int]) -> FlankBands:
        """`measure` takes all the `stresses`, and grows in proportion to those of these cases."""
        values, coarseness = measure(self.stresses), self.coarseness
        nearby = np.maximum.reduceat(values[self._near], self._starts) * self.toes.gauges.is_read
        if (is_blind := coarseness > _SEES_NO_DETAIL).any():
            nearby = np.maximum(nearby, measure(self._further) * is_blind)
        change = np.zeros_like(values)
        if self._last:  # Richardson's extrapolation, at second order
            gain = (self._last.coarseness / np.maximum(coarseness, 1e-9)) ** 2 - 1
            moved = np.abs(values - measure(self._last.stresses))
            change = GCI_SAFETY_FACTOR * moved / np.maximum(gain, 1)
        shifted = self._stiffness_errors[list(cases)].max() * values
        above, below = (
            np.maximum(share * nearby, change) + shifted
            for share in (_share_above(coarseness), np.interp(coarseness, _COARSENESS, _BELOW))
        )
        return FlankBands(
            values, np.maximum(values - below, 0), (1 + self._shed) * values + above, nearby
        )

    def room(self, bands: FlankBands, most: Floats) -> Floats:
        """By how much all the values may rise, without any ceiling going above its `most`."""
        growth = 1 + self._shed + _share_above(self.coarseness) + self._stiffness_errors.max()
        own, found = (most - bands.ceilings) / growth, np.full(len(most), np.inf)
        np.minimum.at(found, self._near, own.repeat(np.diff(np.r_[self._starts, len(self._near)])))
        return found

    def to_decide(self, bands: FlankBands, limit: float) -> Floats:
        """The coarseness that should bring each ceiling under the limit, or infinity if it is."""
        spare = (limit - bands.values) / np.maximum(bands.nearby, 1e-300)
        spare = SHARE_OF_MARGIN * (spare - self._stiffness_errors.max())
        wanted = np.interp(spare, np.add(_ABOVE, _RISE), _COARSENESS)
        wanted = np.where(self.coarseness > 2 * FINE, np.maximum(wanted, FINE), FINEST)
        wanted = np.maximum(np.minimum(wanted, _MILDEST_STEP * self.coarseness), FINEST)
        return np.where(bands.ceilings > limit, wanted, np.inf)

    def is_finer(self, coarseness: Floats) -> Mask:
        """Where it is worth a mesh."""
        return np.asarray(coarseness <= _WORTH_A_MESH * self.coarseness)

    def size_points(self, coarseness: Floats) -> SizePoints:
        """Along the stretch of toe that each flank stands for, and tapering off beside it."""
        gauges, flanks = self.toes.gauges, self.toes.gauges.flanks
        own, others, apart = self.toes.stretches
        asked = np.where(self.is_finer(coarseness), coarseness, np.inf)
        sizes = np.full(len(asked), np.inf)
        np.minimum.at(sizes, others, (asked[own] + _TAPER * apart) * self._scales[own])
        (own,) = np.nonzero(self.is_finer(sizes / self._scales))
        (fine,) = np.nonzero(asked <= 2 * FINE)
        at_gauges = SizePoints(
            gauges.points[fine, 0],
            (_AT_GAUGE * asked * self._scales)[fine],
            self.edge_nodes[fine, 2],
        )
        counts = np.ceil(flanks.spacings[own] / sizes[own] / REACH).astype(int)
        shares = np.concatenate([[], *((np.arange(n) + 0.5) / n - 0.5 for n in counts)])
        own = own.repeat(counts)
        alongs = np.cross(flanks.normals[own], flanks.aways[own]) * flanks.spacings[own, None]
        points = flanks.origins[own] + shares[:, None] * alongs
        return SizePoints(points, sizes[own], self.edge_nodes[own, 2]) + at_gauges


def _share_above(coarseness: Floats) -> Floats:
    beyond = np.maximum(coarseness / _COARSENESS[-1], 1) ** 2
    return np.asarray(np.interp(coarseness, _COARSENESS, _ABOVE) * beyond)
