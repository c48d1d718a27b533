"""Finds the net sections through singular edges, and cuts each of them only once."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Indices
from bogiefem.meshes.edges import SHARP_TURN
from bogiefem.meshes.queries.pieces import Cut, piece
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.footprints import Footprint
from bogiefem.stresses.structural.patch_sections import patch_section
from bogiefem.stresses.structural.roots import footprints
from bogiefem.stresses.structural.section_cutter import NetSection, SectionCutter
from bogiefem.stresses.structural.section_planes import EXACT, NUDGE, section_planes


class SectionFinder:
    def __init__(self, singular: SingularEdges) -> None:
        self.mesh, self._singular = singular.mesh, singular
        self._cutter, self._footprints = SectionCutter(singular), footprints(singular)
        # Of each cut so far: the elements of each piece, and its section if it has one.
        self._pieces = defaultdict[Hashable, list[tuple[Indices, NetSection | None]]](list)
        self._under_roots: dict[Footprint, list[tuple[int, NetSection]]] = {}

    def sections(self, chosen: Indices) -> Iterator[tuple[int, NetSection]]:
        """Each of these edges with each of its sections."""
        on_planes = list(self._on_planes(chosen))
        yield from on_planes
        yield from self._on_footprints(chosen)
        yield from self._on_patches(chosen, [edge for edge, _ in on_planes])

    def _on_planes(self, chosen: Indices) -> Iterator[tuple[int, NetSection]]:
        for edge in chosen:
            for normal, spacing in section_planes(self._singular, edge):
                cut = Cut(self.mesh.nodes, self._singular.middles[edge], normal)
                yield from self._through(edge, cut, _plane_key(cut, spacing))

    def _on_footprints(self, chosen: Indices) -> Iterator[tuple[int, NetSection]]:
        wanted = set(chosen.tolist())
        for footprint in self._footprints:
            if wanted.isdisjoint(footprint.edges.tolist()):
                continue
            if footprint not in self._under_roots:
                self._under_roots[footprint] = list(self._under_root(footprint))
            yield from (pair for pair in self._under_roots[footprint] if pair[0] in wanted)

    def _under_root(self, footprint: Footprint) -> Iterator[tuple[int, NetSection]]:
        if cut := footprint.cut():
            key = _plane_key(cut, EXACT * self.mesh.extent) if cut.rim is None else footprint
            for edge in footprint.edges:
                yield from self._through(edge, cut, key)

    def _on_patches(
        self, chosen: Indices, with_plane: list[int]
    ) -> Iterator[tuple[int, NetSection]]:
        """The patches that end at the edges, unless a plane cuts them off."""
        singular = self._singular
        boundary, sides = singular.boundary, singular.edges.sides[chosen]
        rows, columns = np.nonzero(boundary.ends_patch(sides))
        edges, patches = chosen[rows], boundary.patches[sides[rows, columns]]
        for patch in np.unique(patches):
            own, is_member = edges[patches == patch], boundary.patches == patch
            if self.mesh.skin.where(is_member).flat_normal is not None:
                is_level = singular.edges.angles[own] > np.pi - SHARP_TURN
                own = own[is_level | ~np.isin(own, with_plane)]
            if len(own):
                yield from zip(own, itertools.repeat(patch_section(self.mesh, boundary, is_member)))

    def _through(self, edge: int, cut: Cut, key: Hashable) -> Iterator[tuple[int, NetSection]]:
        """At a keen corner a cut can pass through both sides, which are two pieces."""
        pieces = self._pieces[key]
        cut = replace(cut, point=cut.point + NUDGE * self.mesh.extent * cut.normal)
        for seed in self.mesh.skin_elements[self._singular.edges.sides[edge]]:
            found = next((each for each in pieces if seed in each[0]), None)
            if found is None:
                elements, is_ahead = piece(self.mesh, cut, seed)
                if not len(elements):
                    continue
                pieces.append(found := (elements, self._cutter.section(cut, elements, is_ahead)))
            if found[1]:
                yield edge, found[1]


def _plane_key(cut: Cut, spacing: float) -> Hashable:
    """The same for parallel planes within about that distance [mm]."""
    return (*(cut.normal.round(3) + 0.0), spacing, round(float(cut.normal @ cut.point) / spacing))
