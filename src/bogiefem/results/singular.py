"""Places where elastic stress has no finite value, so that a peak there measures only the mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bogiefem.arrays import Floats, Indices, Mask
from bogiefem.loadcases.model import Model
from bogiefem.meshes.cone_tips import cone_tips
from bogiefem.meshes.edges import SHARP, SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.profiles import Ligament, Profile, profiles
from bogiefem.meshes.topology import regions
from bogiefem.results.boundary import Boundary

_ZONE = 0.25  # of the wall's thickness: beyond this the edge's own field has all but died away
_ELEMENTS_A_WALL = 8  # a singular edge is meshed this finely, and finer only to settle a check
_THINNEST = 0.25  # of a chain's median: where a wall runs out to nothing, no mesh would do
_SHARP_TURN = np.arcsin(SHARP)
_LEAST_KINK = np.radians(2)  # curved facets leave up to this at a tangent edge
_SHARPEST_RADIUS = 0.01  # mm: about a steel's grain, below which a notch gets no sharper

# Stress grows as the distance to minus these powers, by the angle that the material fills [°].
# Williams (1952): between two free faces, and between a clamped and a free one with ν = 0.3.
_FREE = (
    (180, 190, 200, 210, 225, 240, 270, 300, 360),
    (0, 0.1, 0.181, 0.248, 0.326, 0.384, 0.456, 0.488, 0.5),
)
_CLAMPED = (55, 90, 120, 180), (0, 0.29, 0.43, 0.5)
_STRONGEST = 0.5

SHARP_CORNER = "a sharp inside corner"
HELD_RIM = "the rim of a support"
EVER_GROWING = "a place where the stress grew with every finer mesh"


@dataclass(frozen=True, eq=False)
class SingularEdges:
    mesh: Mesh
    boundary: Boundary
    edges: SkinEdges
    causes: Indices  # of each edge: its place in CAUSES
    is_notch: Mask  # it is the part's own, or its mirror image makes it so
    powers: Floats

    CAUSES = (SHARP_CORNER, HELD_RIM, EVER_GROWING)

    def __len__(self) -> int:
        return len(self.causes)

    def __getitem__(self, chosen: Mask) -> "SingularEdges":
        return replace(
            self,
            edges=self.edges[chosen],
            causes=self.causes[chosen],
            is_notch=self.is_notch[chosen],
            powers=self.powers[chosen],
        )

    @property
    def middles(self) -> Floats:
        return self.mesh.nodes[self.edges.nodes[:, 2]]

    def cause_of(self, edge: int) -> str:
        return self.CAUSES[int(self.causes[edge])]

    def highest(self, nodal: Floats) -> Floats:
        """Of a nodal field, on each edge."""
        return np.asarray(nodal[self.edges.nodes].max(axis=1))

    @cached_property
    def ligaments(self) -> list[list[Ligament]]:
        """For each edge, the lines from it through the material."""
        held, mirrors = self.boundary.is_held, self.boundary.is_mirror
        outlines, sides = profiles(self.mesh.skin, self.edges), self.edges.sides
        return list(map(_ligaments, outlines, self.edges.angles / 2, held[sides], mirrors[sides]))

    @cached_property
    def thicknesses(self) -> Floats:
        """The shortest ligament [mm]. One that ends on a mirror goes on beyond it."""
        mirrors, mean_wall = self.boundary.is_mirror, 2 * self.mesh.volume / self.mesh.skin.area
        return np.array(
            [
                min((abs(end) * (1 + mirrors[far]) for end, far in lines), default=mean_wall)
                for lines in self.ligaments
            ]
        )

    @property
    def zone_radii(self) -> Floats:
        return _ZONE * self.thicknesses

    @cached_property
    def sufficient_sizes(self) -> Floats:
        walls = self.thicknesses.copy()
        for chain in np.unique(self.chains):
            (own,) = np.nonzero(self.chains == chain)
            weights = self.edges.lengths[own]
            usual = np.quantile(walls[own], 0.5, weights=weights, method="inverted_cdf")
            walls[own] = np.maximum(walls[own], _THINNEST * usual)
        return walls / _ELEMENTS_A_WALL

    @property
    def growth(self) -> Floats:
        """The most by which each edge's stress would grow on elements of the sufficient size."""
        return np.maximum(self.edges.lengths / self.sufficient_sizes, 1) ** _STRONGEST

    @property
    def usual_growth(self) -> Floats:
        """What each edge's stress is multiplied by on elements of the sufficient size."""
        growth = (self.edges.lengths / self.sufficient_sizes) ** self.powers
        return np.where(self.causes == self.CAUSES.index(EVER_GROWING), self.growth, growth)

    @property
    def utmost_growth(self) -> Floats:
        """The same for a notch that is as sharp as can be. A rim is only the model's doing."""
        sharpest = np.maximum(self.edges.lengths / _SHARPEST_RADIUS, 1) ** self.powers
        if self.is_notch.all():
            return np.asarray(sharpest)
        return np.where(self.is_notch, sharpest, self.usual_growth)

    @cached_property
    def chains(self) -> Indices:
        """The same number for edges that hang together."""
        return regions(len(self.mesh.nodes), self.edges.nodes[:, :2])[self.edges.nodes[:, 0]]

    @cached_property
    def touched(self) -> Mask:
        """The nodes of all the elements that touch an edge."""
        return self.mesh.around(self.edges.nodes)

    def nearest(self, points: Floats) -> tuple[Floats, Indices]:
        """The distance [mm] from each point to the nearest edge, and that edge."""
        distances, places = self._tree.query(points)
        return distances, places // 3

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.mesh.nodes[self.edges.nodes.ravel()])


def _ligaments(profile: Profile, half: float, is_held: Mask, is_mirror: Mask) -> list[Ligament]:
    """The two sides lie at plus and minus `half` the edge's angle from the material's middle."""
    along = np.array([half, -half])
    square = np.sign(along) * max(half - np.pi / 2, -half)  # or along the other, at a keen edge
    if is_held.sum() == 1:
        if is_mirror.any():
            return profile.ligaments(*sorted([*along[is_held], *square[~is_held]]))
        square[~is_held] = along[is_held]
    elif square[0] > _SHARP_TURN / 2:
        return profile.ligaments(square[1], square[0])
    return [
        line for angle in np.unique(square.round(2)) for line in profile.ligaments(angle, angle)
    ]


def find_singular_edges(model: Model, growing: Sequence[Floats] = ()) -> SingularEdges:
    """From the geometry and the supports, and at the points where the stress has kept `growing`."""
    mesh, edges, boundary = model.mesh, model.mesh.skin_edges, Boundary.of(model)
    holds, turns = boundary.holds[edges.sides], _turns(edges, boundary)
    # Where a sliding face meets its neighbour squarely, there is no edge at all.
    slides = boundary.slides[edges.sides].any(axis=1)
    is_rim = (holds[:, 0] != holds[:, 1]).any(axis=1) & ~(slides & (edges.cosines < SHARP))
    is_line = np.any(boundary.held_nodes[edges.nodes].all(axis=1) & ~holds.any(axis=1), axis=1)
    is_rim = edges.is_between_faces & (is_rim | is_line)
    # A sliding face that ends within a flat one may be a pad. Or it is a crack's plane of symmetry.
    is_pad = is_rim & (np.abs(edges.angles - np.pi) < _SHARP_TURN)
    is_growing = np.zeros_like(is_rim)
    for point in growing:
        is_growing |= _edges_at(edges, boundary, mesh.nodes, point)

    is_corner = (turns > _SHARP_TURN) & ~is_pad
    tips = np.setdiff1d(cone_tips(mesh.skin, boundary.is_mirror), edges.nodes[is_corner | is_rim])
    is_tip = np.isin(edges.nodes, tips).any(axis=1) & ~boundary.is_mirror[edges.sides].all(axis=1)

    by_cause = np.array([is_corner | is_tip, is_rim, is_growing])
    is_notch = turns > np.where(is_rim, _SHARP_TURN, _LEAST_KINK)
    clamped = np.interp(np.degrees(edges.angles), *_CLAMPED)
    powers = np.select([is_notch, is_rim & ~is_line], [_notch_powers(turns), clamped], _STRONGEST)
    causes = by_cause.argmax(axis=0)
    found = SingularEdges(mesh, boundary, edges, causes, is_notch | is_tip, powers)
    return found[np.asarray(by_cause.any(axis=0))]


def find_kinks(mesh: Mesh, boundary: Boundary) -> SingularEdges:
    """Inside corners so flat that no usual mesh shows their peak."""
    edges = mesh.skin_edges
    turns = _turns(edges, boundary)
    pairs = np.unique(edges.patches @ [edges.patches.max() + 1, 1], return_inverse=True)[1]
    # Most of the CAD edge must turn, as a single facet can be out of line.
    is_kink = (turns > _LEAST_KINK) & mesh.skin.from_cad
    is_kink &= (np.bincount(pairs, is_kink) > np.bincount(pairs) / 2)[pairs]
    found = SingularEdges(mesh, boundary, edges, 0 * pairs, is_kink, _notch_powers(turns))
    return found[is_kink & (turns <= _SHARP_TURN)]


def _turns(edges: SkinEdges, boundary: Boundary) -> Floats:
    """Of the surface [rad], positive at an inside corner. Beside a mirror, into its own image."""
    is_mirrored = boundary.is_mirror[edges.sides].any(axis=1)
    is_mirrored &= ~boundary.is_held[edges.sides].all(axis=1)
    return np.where(edges.is_between_faces, edges.angles * (1 + is_mirrored) - np.pi, 0)


def _notch_powers(turns: Floats) -> Floats:
    return np.asarray(np.interp(180 + np.degrees(turns), *_FREE))


def _edges_at(edges: SkinEdges, boundary: Boundary, nodes: Floats, point: Floats) -> Mask:
    """The whole CAD edge that runs by a point, of those at which the stress may grow."""
    distances = np.linalg.norm(nodes[edges.nodes] - point, axis=2).min(axis=1)
    is_by = _may_grow(edges, boundary)
    if not is_by.any():
        return is_by
    nearest = np.flatnonzero(is_by)[distances[is_by].argmin()]
    return np.asarray((edges.patches == edges.patches[nearest]).all(axis=1))


def _may_grow(edges: SkinEdges, boundary: Boundary) -> Mask:
    """Where a load ends or turns, or the surface has an inside corner."""
    loads = boundary.loads[edges.sides]
    is_abrupt = (loads[:, 0] != loads[:, 1]).any(axis=1)
    is_abrupt |= loads.any(axis=(1, 2)) & (edges.cosines < np.cos(_SHARP_TURN))
    is_abrupt &= ~boundary.is_mirror[edges.sides].any(axis=1)
    is_abrupt |= _turns(edges, boundary) > _LEAST_KINK
    return np.asarray(edges.is_between_faces & is_abrupt)


def may_be_singular(mesh: Mesh, boundary: Boundary) -> Mask:
    """The nodes at which stress can grow without bound, as on a smooth face it cannot."""
    return mesh.around(mesh.skin_edges.nodes[_may_grow(mesh.skin_edges, boundary)])
