"""The toes of a study's welds. They are laid out on the first mesh, and serve for them all."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.welds import Weld
from bogiefem.meshes.queries.edge_runs import edge_runs
from bogiefem.stresses.toes.gauges import Gauges
from bogiefem.stresses.toes.neighbours import pairs_within
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.placing import place_gauges
from bogiefem.stresses.toes.selection import NO_WELD, require_edges, weld_numbers
from bogiefem.stresses.toes.stations import Flanks

_STRETCH = 4  # scales to each side, within which a toe's flexibility shifts the load along it


@dataclass(frozen=True, eq=False)
class Toes:
    gauges: Gauges
    welds: Indices  # of each of their flanks
    bodies: Indices
    # The flanks of all the edges that might be toes, those of the gauges first.
    origins: Floats
    faces: Indices  # (flank, 2): the two that meet there

    @classmethod
    def of(cls, part: Model, welds: Sequence[Weld]) -> Self:
        outline = Outline.of(part)
        require_edges(outline)
        runs = edge_runs(part.mesh.nodes, outline.edges)
        flanks = Flanks.along(outline, runs)
        numbers = weld_numbers(welds, outline, runs, flanks)
        is_welded = numbers != NO_WELD
        own, every = flanks[is_welded], flanks[np.argsort(~is_welded, kind="stable")]
        return cls(
            place_gauges(outline, own),
            numbers[is_welded],
            outline.bodies[own.triangles],
            every.origins,
            _faces_at(outline)[every.edges],
        )

    @cached_property
    def stretches(self) -> tuple[Indices, Indices, Floats]:
        """Pairs of flanks that are read near each other on a toe, and their distance in scales."""
        gauges, (read,) = self.gauges, np.nonzero(self.gauges.is_read)
        if not len(read):
            return read, read, np.zeros(0)
        places = np.c_[gauges.flanks.origins, gauges.flanks.runs * 1e9][read]
        pairs = pairs_within(places, places, _STRETCH * gauges.scales[read])
        own, others = (read[each] for each in pairs)
        apart = np.linalg.norm(gauges.flanks.origins[own] - gauges.flanks.origins[others], axis=1)
        return own, others, apart / gauges.scales[own]

    def on_edges(self, outline: Outline) -> tuple[Indices, Indices]:
        """Pairs of one of a mesh's edges and a flank on it or next to it, for every welded edge."""
        mesh, count = outline.mesh, len(self.welds)
        of_edges = np.c_[mesh.nodes[outline.edges.nodes[:, 2]], mesh.extent * _faces_at(outline)]
        of_flanks = np.c_[self.origins, mesh.extent * self.faces]
        apart, nearest = KDTree(of_flanks).query(of_edges, [1, 2])
        # An edge may be so short that no station lies between its two faces.
        is_short = apart[:, 0] >= mesh.extent
        apart[is_short], nearest[is_short] = KDTree(self.origins).query(
            of_edges[is_short, :3], [1, 2]
        )
        # The second is the station's other side, unless that is covered.
        edges, ranks = np.nonzero((nearest < count) & (apart == apart[:, :1]))
        flanks = nearest[edges, ranks]
        under = KDTree(of_edges).query(of_flanks[:count])[1]
        return np.r_[under, edges], np.r_[np.arange(count), flanks]


def _faces_at(outline: Outline) -> Indices:
    return np.sort(outline.mesh.skin.patches[outline.edges.sides], axis=1)
