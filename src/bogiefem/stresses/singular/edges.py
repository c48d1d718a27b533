"""A set of singular edges: their zones, and how their stress depends on the mesh."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.topology import regions
from bogiefem.stresses.singular.boundary import Boundary
from bogiefem.stresses.singular.walls import Walls, walls

# The first three are judgements. A larger zone or radius risks a wrong pass.
_ZONE_RADIUS = 0.25  # of the wall's thickness: the edge's own field is slight beyond this
_ELEMENTS_PER_WALL = 8  # sets the sufficient size: an edge gets finer ones only to settle a check
_SHARPEST_RADIUS = 0.01  # mm: about a steel's grain, below which a notch gets no sharper
_SIZE_SLACK = 2  # gmsh misses a size a little, and a ligament differs from mesh to mesh
_TOE_ZONE = 0.4  # the zone of a weld's toe reaches to where its hot-spot stress is read
CRACK_POWER = 0.5  # the order of a crack tip's singularity, which is taken as the strongest

SHARP_CORNER = "a sharp inside corner"
CONE_TIP = "the sharp tip of a hollow cone"
HELD_RIM = "the rim of a support"
BOND_CORNER = "the rim of a bond, where the two bodies make a sharp inside corner"
BOND_RIM = "the rim of a bond"
CONTACT_RIM = "the rim of a contact, where one side overhangs the other's edge"
EVER_GROWING = "a place where the stress grew with every finer mesh"


@dataclass(frozen=True, eq=False)
class SingularEdges:
    mesh: Mesh
    boundary: Boundary
    edges: SkinEdges
    causes: Indices  # of each edge: its place in CAUSES
    is_notch: Mask  # it is the part's own, or its mirror image makes it so
    powers: Floats  # the order of the singularity: stress grows as distance to minus this power
    toe_walls: Floats  # the thinner plate [mm], if it is a weld's toe that is read; or else NaN

    CAUSES = (SHARP_CORNER, CONE_TIP, HELD_RIM, BOND_CORNER, BOND_RIM, CONTACT_RIM, EVER_GROWING)

    def __len__(self) -> int:
        return len(self.causes)

    def __getitem__(self, chosen: Mask) -> "SingularEdges":
        return replace(
            self,
            edges=self.edges[chosen],
            causes=self.causes[chosen],
            is_notch=self.is_notch[chosen],
            powers=self.powers[chosen],
            toe_walls=self.toe_walls[chosen],
        )

    @cached_property
    def middles(self) -> Floats:
        return self.mesh.nodes[self.edges.nodes[:, 2]]

    def cause_of(self, edge: int) -> str:
        return self.CAUSES[int(self.causes[edge])]

    def are(self, cause: str) -> Mask:
        return np.asarray(self.causes == self.CAUSES.index(cause))

    def highest(self, nodal: Floats) -> Floats:
        """Of a nodal field, on each edge."""
        return np.asarray(nodal[self.edges.nodes].max(axis=1))

    @property
    def is_read_toe(self) -> Mask:
        """Its hot-spot stress is known, so it needs no ligaments."""
        return np.isfinite(self.toe_walls)

    @cached_property
    def walls(self) -> Walls:
        if self.is_read_toe.any():
            return self[~self.is_read_toe].walls.among(self.toe_walls)
        # A load that merely ends at a notch does not make the notch's field any smaller.
        ends_load = self.are(EVER_GROWING) | self.are(CONTACT_RIM)
        is_rim = self.boundary.ends_patch(self.edges.sides) & ends_load[:, None]
        is_rim |= self.boundary.ends_support(self.edges.sides)
        return walls(self.mesh, self.boundary, self.edges, self.chains, is_rim)

    @property
    def thicknesses(self) -> Floats:
        return self.walls.thicknesses

    @property
    def zone_radii(self) -> Floats:
        return np.where(self.is_read_toe, _TOE_ZONE, _ZONE_RADIUS) * self.thicknesses

    @property
    def sufficient_sizes(self) -> Floats:
        """The element size that resolves each edge's structural stress [mm]."""
        return self.thicknesses / _ELEMENTS_PER_WALL

    @property
    def is_resolved(self) -> Mask:
        return self.edges.lengths <= _SIZE_SLACK * self.sufficient_sizes

    @property
    def growth_bound(self) -> Floats:
        """The most by which each edge's stress would grow on elements of the sufficient size."""
        return np.maximum(self.edges.lengths / self.sufficient_sizes, 1) ** CRACK_POWER

    @property
    def expected_growth(self) -> Floats:
        """What each edge's stress is multiplied by on elements of the sufficient size."""
        growth = (self.edges.lengths / self.sufficient_sizes) ** self.powers
        return np.where(self.are(EVER_GROWING), self.growth_bound, growth)

    @property
    def sharpest_growth(self) -> Floats:
        """The same for a notch that is as sharp as can be. A rim keeps its expected growth."""
        sharpest = np.maximum(self.edges.lengths / _SHARPEST_RADIUS, 1) ** self.powers
        if (is_notch := self.is_notch | self.are(BOND_CORNER)).all():
            return np.asarray(sharpest)
        return np.where(is_notch, sharpest, self.expected_growth)

    @cached_property
    def chains(self) -> Indices:
        """The same number for edges that are connected."""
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
