"""Places where elastic stress has no finite value, so that a peak there measures only the mesh."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from bogiefem.arrays import Floats, Indices, Mask
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.meshes.edges import SHARP, SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.rays import exit_distances

_ZONE = 0.25  # of the wall's thickness: beyond this the edge's own field has all but died away
_ELEMENTS_A_WALL = 8  # a singular edge is meshed this finely, and no finer
_GROWTH = 0.5  # a singular stress grows at most as the element size to minus this power
_NUDGE = 0.05  # of an element: how far inside the skin a ray starts

SHARP_CORNER = "a sharp inside corner"
HELD_RIM = "the rim of a support"
EVER_GROWING = "a place where the stress grew with every finer mesh"


@dataclass(frozen=True, eq=False)
class SingularEdges:
    mesh: Mesh
    edges: SkinEdges
    causes: Indices  # of each edge: its place in CAUSES

    CAUSES = (SHARP_CORNER, HELD_RIM, EVER_GROWING)

    def __len__(self) -> int:
        return len(self.causes)

    def __getitem__(self, chosen: Mask) -> "SingularEdges":
        return SingularEdges(self.mesh, self.edges[chosen], self.causes[chosen])

    @property
    def middles(self) -> Floats:
        return self.mesh.nodes[self.edges.nodes[:, 2]]

    @cached_property
    def inwards(self) -> Floats:
        """(edge, side, 3): through the wall under each side. At a keen edge, along the other."""
        is_keen = (self.edges.bends < 0) & (self.edges.cosines < 0)
        return np.where(is_keen[:, None, None], self.edges.tangents[:, ::-1], -self.edges.normals)

    @cached_property
    def depths(self) -> Floats:
        """(edge, side): the thickness of the wall under each side [mm]."""
        nudges = _NUDGE * self.edges.lengths[:, None]
        starts = self.middles[:, None] + nudges[..., None] * (self.edges.tangents + self.inwards)
        rays = self.mesh.skin, starts.reshape(-1, 3), self.inwards.reshape(-1, 3)
        # A ray that only grazes a curved neighbour measures no wall.
        runs = exit_distances(*rays, least_cosine=0.5).reshape(-1, 2) + nudges
        mean_wall = 2 * self.mesh.volume / self.mesh.skin.area
        return np.where(np.isinf(runs).all(axis=1, keepdims=True), mean_wall, runs)

    @property
    def thicknesses(self) -> Floats:
        return np.asarray(self.depths.min(axis=1))

    @property
    def zone_radii(self) -> Floats:
        return _ZONE * self.thicknesses

    @property
    def sufficient_sizes(self) -> Floats:
        return self.thicknesses / _ELEMENTS_A_WALL

    @property
    def growth(self) -> Floats:
        """The most by which each edge's stress would grow on elements of the sufficient size."""
        return np.maximum(self.edges.lengths / self.sufficient_sizes, 1) ** _GROWTH

    @cached_property
    def chains(self) -> Indices:
        """The same number for edges that hang together."""
        first, last = self.edges.nodes[:, :2].T
        links = coo_array((np.ones(len(self)), (first, last)), shape=(len(self.mesh.nodes),) * 2)
        return np.asarray(connected_components(links, directed=False)[1][first])

    @cached_property
    def touched(self) -> Mask:
        """The nodes of all the elements that touch an edge."""
        on_edge = np.zeros(len(self.mesh.nodes), dtype=bool)
        on_edge[self.edges.nodes] = True
        near = np.zeros_like(on_edge)
        near[self.mesh.tets[on_edge[self.mesh.tets].any(axis=1)]] = True
        return near

    def nearest(self, points: Floats) -> tuple[Floats, Indices]:
        """The distance [mm] from each point to the nearest edge, and that edge."""
        distances, places = self._tree.query(points)
        return distances, places // 3

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.mesh.nodes[self.edges.nodes.ravel()])


def find_singular_edges(model: Model, growing: Sequence[Floats] = ()) -> SingularEdges:
    """From the geometry and the supports, and at the points where the stress has kept `growing`."""
    mesh, edges = model.mesh, SkinEdges.of(model.mesh.skin)
    is_held_rim, is_mirrored, is_growing = np.zeros((3, len(edges.lengths)), dtype=bool)
    for restraint in model.restraints:
        if isinstance(restraint, NodalRestraint):
            is_rim, slides = _rim(edges, restraint, len(mesh.nodes))
            is_held_rim |= is_rim
            is_mirrored |= is_rim & slides & (edges.cosines < SHARP)
    # A sliding face is a mirror: where it meets its neighbour squarely, there is no edge at all.
    is_held_rim &= ~is_mirrored
    for point in growing:
        is_growing |= _edges_at(edges, mesh, point)
    by_cause = np.array([edges.is_sharp_inside, is_held_rim, is_growing])
    return SingularEdges(mesh, edges, by_cause.argmax(axis=0))[by_cause.sum(axis=0) > 0]


def _rim(edges: SkinEdges, restraint: NodalRestraint, node_count: int) -> tuple[Mask, Mask]:
    """Where the restraint ends, and whether it holds the face there along its normal only."""
    is_held = np.asarray(np.isin(edges.triangles, restraint.nodes).all(axis=2))
    normal = edges.normals[np.arange(len(is_held)), is_held.argmax(axis=1)]
    span = restraint.spans(node_count)[edges.nodes[:, 2]]
    along_normal = np.einsum("ea,eab,eb->e", normal, span, normal)
    slides = along_normal > 0.97 * np.trace(span, axis1=1, axis2=2)
    is_held_alone = np.isin(edges.nodes, restraint.nodes).all(axis=1) & ~is_held.any(axis=1)
    is_rim = edges.is_between_faces & ((is_held[:, 0] != is_held[:, 1]) | is_held_alone)
    return is_rim, slides & ~is_held_alone


def _edges_at(edges: SkinEdges, mesh: Mesh, point: Floats) -> Mask:
    """The whole CAD edge that runs by a point or, if none does, the mesh edges that meet there."""
    distances = np.linalg.norm(mesh.nodes[edges.nodes] - point, axis=2).min(axis=1)
    is_by = edges.is_between_faces & (distances <= edges.lengths)
    if not is_by.any():
        return np.asarray(distances == distances.min())
    nearest = np.flatnonzero(is_by)[distances[is_by].argmin()]
    return np.asarray((edges.patches == edges.patches[nearest]).all(axis=1))
