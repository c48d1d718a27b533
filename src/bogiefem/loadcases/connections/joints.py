"""A body's side of a bond or a contact, and the edges of its rim that are singular."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SHARP_TURN, SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

_FLUSH = SHARP_TURN / 2  # two bodies whose sides turn by less where they meet are flush
_ON_EDGE = 0.05  # of an edge's length
_NEAREST = 8


@dataclass(frozen=True, eq=False)
class Joint:
    face: Surface
    is_bond: bool
    rim: Indices  # the middle node of each singular edge
    turns: Floats  # of the outer surface there, from this body to the other [rad]
    is_seamless: bool = False  # a bond to the same material

    def where(self, is_kept: Mask) -> "Joint":
        """With only the part of its rim that has these nodes."""
        return replace(self, rim=self.rim[is_kept[self.rim]], turns=self.turns[is_kept[self.rim]])


def bond_joint(own: tuple[Mesh, Surface], other: tuple[Mesh, Surface], *, is_alike: bool) -> Joint:
    """Two materials have a singular rim even where they are flush, and at any corner within."""
    edges, turns = _rim(*own, *other)
    if is_alike:
        return Joint(own[1], True, edges.nodes[turns > _FLUSH, 2], turns[turns > _FLUSH], True)
    inner = own[0].skin_edges[np.asarray(_sides_on(*own).all(axis=1))]
    corners = inner.nodes[np.abs(inner.angles - np.pi) > SHARP_TURN, 2]
    return Joint(own[1], True, np.r_[edges.nodes[:, 2], corners], np.r_[turns, 0.0 * corners])


def contact_joint(own: tuple[Mesh, Surface], other: tuple[Mesh, Surface] | None) -> Joint:
    """The pressure has no bound where one body overhangs the other's edge, as round a punch.

    Without an `other` it meets the ground, which acts as its own mirror image would.
    """
    if other is None:
        edges = _rim_edges(*own)
        turns = 2 * edges.angles - np.pi
    else:
        edges, turns = _rim(*own, *other)
    is_singular = turns > (_FLUSH if other else 2 * SHARP_TURN)
    return Joint(own[1], False, edges.nodes[is_singular, 2], turns[is_singular])


def _sides_on(mesh: Mesh, face: Surface) -> Mask:
    """(edge, side), of all the skin's edges."""
    return np.isin(mesh.skin_edges.sides, mesh.places_in_skin(face))


def _rim_edges(mesh: Mesh, face: Surface) -> SkinEdges:
    edges = mesh.skin_edges
    return edges[(_sides_on(mesh, face).sum(axis=1) == 1) & edges.is_between_faces]


def _rim(mesh: Mesh, face: Surface, other: Mesh, opposite: Surface) -> tuple[SkinEdges, Floats]:
    """Where the other body has no edge beside one of these, its face goes on."""
    edges, beside = _rim_edges(mesh, face), _rim_edges(other, opposite)
    angles = np.full(len(edges.nodes), np.pi)
    if len(edges.nodes) and len(beside.nodes):
        # Each of the other's edges as two straight halves.
        starts, ends = (other.nodes[beside.nodes[:, at].ravel()] for at in ([0, 1], [2, 2]))
        middles, ranks = mesh.nodes[edges.nodes[:, 2]], np.arange(min(_NEAREST, len(starts))) + 1
        near = KDTree((starts + ends) / 2).query(middles, ranks)[1]
        runs, offsets = (ends - starts)[near], middles[:, None] - starts[near]
        shares = np.clip(np.sum(offsets * runs, axis=2) / np.sum(runs**2, axis=2), 0, 1)
        distances = np.linalg.norm(offsets - shares[..., None] * runs, axis=2)
        nearest = near[np.arange(len(near)), distances.argmin(axis=1)] // 2
        is_beside = distances.min(axis=1) < _ON_EDGE * (edges.lengths + beside.lengths[nearest])
        angles[is_beside] = beside.angles[nearest[is_beside]]
    return edges, edges.angles + angles - np.pi
