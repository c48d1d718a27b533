"""Places where elastic stress has no finite value, so that a peak there measures only the mesh."""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.model import Body
from bogiefem.meshes.edges import SHARP, SHARP_TURN, SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.cone_tips import cone_tips
from bogiefem.stresses.singular.boundary import Boundary
from bogiefem.stresses.singular.edges import CRACK_POWER, SingularEdges

# A flatter corner counts as smooth, since curved facets leave up to this at a tangent edge.
_LEAST_KINK = np.radians(2)
# A mirror doubles a facet's tilt, so a lone facet beside one may turn by twice the usual limit.
_STRAY_TURN = 2 * SHARP_TURN

# Stress grows as the distance to minus these powers, by the angle that the material fills [°].
# Williams (1952): between two free faces, and between a clamped and a free one with ν = 0.3.
_WILLIAMS_FREE = (
    (180, 190, 200, 210, 225, 240, 270, 300, 360),
    (0, 0.1, 0.181, 0.248, 0.326, 0.384, 0.456, 0.488, 0.5),
)
_WILLIAMS_CLAMPED = (55, 90, 120, 180), (0, 0.29, 0.43, 0.5)


def find_singular_edges(body: Body, growing: Sequence[Floats] = ()) -> SingularEdges:
    """From the geometry, supports and joints, and where the stress has kept `growing`."""
    mesh, edges, boundary = body.mesh, body.mesh.skin_edges, Boundary.of(body)
    holds, turns = boundary.supports[edges.sides], _turns(edges, boundary)
    # Where a sliding face meets its neighbour squarely, there is no edge at all.
    slides = boundary.slides[edges.sides].any(axis=1)
    is_square = slides & (edges.cosines < SHARP)
    is_rim = boundary.ends_support(edges.sides, or_bond=False).any(axis=1) & ~is_square
    is_line = np.any(boundary.held_nodes[edges.nodes].all(axis=1) & ~holds.any(axis=1), axis=1)
    is_rim = edges.is_between_faces & (is_rim | is_line)
    # A sliding face that ends within a flat one may be a pad. Or it is a crack's plane of symmetry.
    is_pad = is_rim & (np.abs(edges.angles - np.pi) < SHARP_TURN)
    is_growing = np.zeros_like(is_rim)
    for point in growing:
        is_growing |= _edges_at(edges, boundary, mesh.nodes, point)

    is_corner = (turns > SHARP_TURN) & ~is_pad
    on_mirror = boundary.is_mirror[edges.sides]
    corners = edges.nodes[(is_corner | is_rim) & ~on_mirror.any(axis=1)]
    tips = np.setdiff1d(cone_tips(mesh.skin, boundary.is_mirror), corners)
    is_tip = np.isin(edges.nodes, tips).any(axis=1) & ~on_mirror.all(axis=1)

    bond_turns, is_bond, is_contact = _rims_of_joints(body, ~is_square)
    is_step = is_bond & (bond_turns > SHARP_TURN)
    by_cause = np.array(
        [is_corner & ~is_tip, is_tip, is_rim, is_step, is_bond, is_contact, is_growing]
    )
    is_notch = turns > np.where(is_rim, SHARP_TURN, _LEAST_KINK)
    clamped = np.interp(np.degrees(edges.angles), *_WILLIAMS_CLAMPED)
    powers = np.select(
        [is_notch, is_rim & is_line, is_step, is_rim | is_bond | is_contact],
        [_notch_powers(turns), CRACK_POWER, _notch_powers(bond_turns), clamped],
        CRACK_POWER,
    )
    causes = by_cause.argmax(axis=0)
    found = SingularEdges(mesh, boundary, edges, causes, is_notch | is_tip, powers, np.nan * powers)
    return found[np.asarray(by_cause.any(axis=0))]


def _rims_of_joints(body: Body, may_be_rim: Mask) -> tuple[Floats, Mask, Mask]:
    """For each edge: how the surface turns into a bonded body [rad], and if it is either rim."""
    turns, (is_bond, is_contact) = (
        np.zeros(len(body.mesh.nodes)),
        np.zeros((2, len(body.mesh.nodes)), bool),
    )
    for joint in body.joints:
        (is_bond if joint.is_bond else is_contact)[joint.rim] = True
        np.maximum.at(turns, joint.rim, joint.turns * joint.is_bond)
    mesh, middles = body.mesh, body.mesh.skin_edges.nodes[:, 2]
    # Where three bodies of one material meet, an edge may lie within their whole.
    is_inner = np.zeros(len(mesh.skin.triangles), dtype=bool)
    for joint in (each for each in body.joints if each.is_seamless):
        is_inner[mesh.places_in_skin(joint.face)] = True
    is_bond[middles[is_inner[mesh.skin_edges.sides].all(axis=1)]] = False
    return turns[middles], is_bond[middles] & may_be_rim, is_contact[middles] & may_be_rim


def find_kinks(mesh: Mesh, boundary: Boundary) -> SingularEdges:
    """Inside corners so flat that no usual mesh shows their peak."""
    edges = mesh.skin_edges
    turns = _turns(edges, boundary)
    is_kink = _along_cad_edge(edges, turns > _LEAST_KINK) & mesh.skin.from_cad
    causes = np.zeros(len(turns), dtype=np.intp)
    found = SingularEdges(
        mesh, boundary, edges, causes, is_kink, _notch_powers(turns), np.nan * turns
    )
    return found[is_kink & (turns <= SHARP_TURN)]


def _turns(edges: SkinEdges, boundary: Boundary) -> Floats:
    """Of the surface [rad], positive at an inside corner. Beside a mirror, into its own image."""
    is_mirrored = boundary.is_mirror[edges.sides].any(axis=1)
    is_mirrored &= ~boundary.is_held[edges.sides].all(axis=1)
    turns = np.where(edges.is_between_faces, edges.angles * (1 + is_mirrored) - np.pi, 0)
    is_stray = is_mirrored & ~_along_cad_edge(edges, turns > _LEAST_KINK)
    return np.where(is_stray & (turns < _STRAY_TURN), 0, turns)


def _along_cad_edge(edges: SkinEdges, is_turned: Mask) -> Mask:
    """Only where that holds for most of the CAD edge, as a single facet can be out of line."""
    pairs = np.unique(edges.patches @ [edges.patches.max() + 1, 1], return_inverse=True)[1]
    return np.asarray(is_turned & (np.bincount(pairs, is_turned) > np.bincount(pairs) / 2)[pairs])


def _notch_powers(turns: Floats) -> Floats:
    return np.asarray(np.interp(180 + np.degrees(turns), *_WILLIAMS_FREE))


def _edges_at(edges: SkinEdges, boundary: Boundary, nodes: Floats, point: Floats) -> Mask:
    """The whole CAD edge that runs by a point, of those at which the stress may grow."""
    distances = np.linalg.norm(nodes[edges.nodes] - point, axis=2).min(axis=1)
    may_grow = _may_grow(edges, boundary)
    if not may_grow.any():
        return may_grow
    nearest = np.flatnonzero(may_grow)[distances[may_grow].argmin()]
    return np.asarray((edges.patches == edges.patches[nearest]).all(axis=1))


def _may_grow(edges: SkinEdges, boundary: Boundary) -> Mask:
    """Where a load ends or turns, or the surface has an inside corner."""
    loads = boundary.loads[edges.sides]
    is_abrupt = (loads[:, 0] != loads[:, 1]).any(axis=1)
    is_abrupt |= loads.any(axis=(1, 2)) & (edges.cosines < np.cos(SHARP_TURN))
    is_abrupt &= ~boundary.is_mirror[edges.sides].any(axis=1)
    is_abrupt |= _turns(edges, boundary) > _LEAST_KINK
    return np.asarray(edges.is_between_faces & is_abrupt)


def may_be_singular(mesh: Mesh, boundary: Boundary) -> Mask:
    """The nodes at which stress can grow without bound, as on a smooth face it cannot."""
    return mesh.around(mesh.skin_edges.nodes[_may_grow(mesh.skin_edges, boundary)])
