"""What the toes need to know of a model's outer surface, on the joined mesh of its bodies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from bogiefem.core.arrays import Indices, Mask
from bogiefem.loadcases.model import Model
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.stresses.singular.detection import find_singular_edges
from bogiefem.stresses.singular.edges import (
    BOND_CORNER,
    BOND_RIM,
    HELD_RIM,
    SHARP_CORNER,
    SingularEdges,
)

_KINK = np.radians(4)  # above what curved facets leave at a tangent edge


@dataclass(frozen=True, eq=False)
class Outline:
    mesh: Mesh
    edges: SkinEdges  # that may be toes: inside corners, and the rims of supports and bonds
    is_corner: Mask  # of those edges
    # The rest has an entry for each of the skin's triangles.
    bodies: Indices
    is_covered: Mask  # by a support that holds its nodes, or by a bond
    is_loaded: Mask
    is_mirror: Mask

    @classmethod
    def of(cls, part: Model) -> Self:
        found = [find_singular_edges(body) for body in part.bodies]

        def middles(*causes: str) -> Indices:
            own = (each.edges.nodes[_are(each, causes), 2] for each in found)
            return np.concatenate([n + p.first_node for n, p in zip(own, part.places, strict=True)])

        corners, edges = middles(SHARP_CORNER, BOND_CORNER), part.mesh.skin_edges
        edges = edges[np.isin(edges.nodes[:, 2], np.r_[corners, middles(HELD_RIM, BOND_RIM)])]
        boundaries = [each.boundary for each in found]
        return cls(
            part.mesh,
            edges,
            np.isin(edges.nodes[:, 2], corners),
            np.repeat(np.arange(len(found)), [len(each.is_held) for each in boundaries]),
            np.concatenate([each.is_held for each in boundaries]),
            np.concatenate([each.is_loaded for each in boundaries]),
            np.concatenate([each.is_mirror for each in boundaries]),
        )

    def have_kink(self, triangles: Indices, others: Indices) -> Mask:
        """Whether each pair lies on two faces that do not meet smoothly."""
        patches = self.mesh.skin.patches
        return np.isin(_pair_numbers(np.c_[patches[triangles], patches[others]]), self._kinks)

    @cached_property
    def _kinks(self) -> Indices:
        edges, patches = self.mesh.skin_edges, self.mesh.skin.patches
        sides = patches[edges.sides]
        is_between = sides[:, 0] != sides[:, 1]
        pairs, places = np.unique(_pair_numbers(sides[is_between]), return_inverse=True)
        is_turned = np.abs(edges.angles[is_between] - np.pi) > _KINK
        return np.asarray(pairs[np.bincount(places, is_turned) > np.bincount(places) / 2])


def _pair_numbers(pairs: Indices) -> Indices:
    return np.asarray((pairs.min(axis=1).astype(np.int64) << 32) + pairs.max(axis=1))


def _are(edges: SingularEdges, causes: Sequence[str]) -> Mask:
    return np.asarray(np.any([edges.are(cause) for cause in causes], axis=0))
