"""Finds the necks that a mesh is too coarse for: lines where a wall is thinnest, as in a notch.

Wide elements bridge a neck, and make a hinge up to a thousand times too stiff. No error estimate
sees that, as they are stocky, and the repair of their curved sides may have thickened the neck.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.rays import ray_exits
from bogiefem.meshes.raw_mesh import EDGES
from bogiefem.meshes.size_field import SizeField
from bogiefem.meshes.surface import POINTS_PER_TRIANGLE, Surface
from bogiefem.meshes.topology import regions

# The size that a neck needs is the greater of these. A neck's *length* is the distance from its
# middle at which the wall is twice as thick. With them, and up to _TOO_COARSE times as much, the
# error bands held on round, V-shaped and slit hinges. Higher values risk a wrong pass.
_SIZE_OVER_THICKNESS, _SIZE_OVER_LENGTH = 1.5, 0.75
_TOO_COARSE = 1.6

# The rest are judgements.
_TOO_COARSE_BESIDE = 3  # where other material shares the load, as beside a hole near a face
_LEAST_STEP = 1 / 8  # of the element size: a coarse skin measures a thinner neck too roughly
_REACH = 0.5  # of the element size: no thicker wall is near such a neck
_LEAST_BEND = 0.02  # rad, of an inside corner
_FAN = np.linspace(-1, 1, 7)  # of the rays from an inside corner, between its faces' normals
_OFFSET = 1e-4  # of the element size: how far from the corner they start
_MOST_TAPER = 0.2  # along an inside corner: beyond it, the corner runs out through a face
_UNCANCELLED = 0.3  # of a face's curvature, by that of the far face
_FEW_ELEMENTS = 5


@dataclass(frozen=True, eq=False)
class Necks:
    """Short pieces of neck, each as long as its elements are wide."""

    centres: Floats
    directions: Floats  # along the neck
    thicknesses: Floats  # [mm]
    lengths: Floats  # [mm]
    sizes: Floats  # of the elements there [mm]
    corners: Indices  # (piece, 3): of a triangle that lies on it

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, some: Mask) -> "Necks":
        return Necks(*(array[some] for array in vars(self).values()))

    def __add__(self, other: "Necks") -> "Necks":
        return Necks(*(np.concatenate([own, vars(other)[key]]) for key, own in vars(self).items()))

    @property
    def needed_sizes(self) -> Floats:
        return np.maximum(_SIZE_OVER_THICKNESS * self.thicknesses, _SIZE_OVER_LENGTH * self.lengths)

    def size_field(self) -> SizeField:
        along = np.arange(-0.5, 0.51, 2 * _LEAST_STEP)[:, None, None] * self.sizes[:, None]
        sizes = np.maximum(self.needed_sizes, _LEAST_STEP * self.sizes)
        points = self.centres + along * self.directions
        return SizeField(points.reshape(-1, 3), np.tile(sizes, len(along))).rounded()

    def hold_together(self, mesh: Mesh) -> bool:
        """Whether the part would fall apart without them."""
        is_kept = np.asarray(~np.isin(mesh.tets[:, :4], self.corners).any(axis=1))
        own, beyond = np.nonzero(mesh.neighbours >= 0)[0], mesh.neighbours[mesh.neighbours >= 0]
        pieces = regions(len(is_kept), np.c_[own, beyond][is_kept[own] & is_kept[beyond]])
        return bool(np.count_nonzero(np.bincount(pieces) >= _FEW_ELEMENTS) != 1)


def coarse_necks(mesh: Mesh) -> Necks:
    skin, is_spanned = mesh.true_skin, _has_wall_one_element_deep(mesh)
    edges = SkinEdges.of(skin)
    corners = edges[edges.is_between_faces & (edges.angles > np.pi + _LEAST_BEND)]
    hollows = np.flatnonzero(skin.is_hollow & is_spanned[skin.triangles[:, 3:]].any(axis=1))
    necks = _under_hollows(skin, _narrowing(skin, hollows))
    necks += _under_corners(skin, corners, is_spanned)
    necks = necks[necks.sizes > _TOO_COARSE * necks.needed_sizes]
    if necks and not necks.hold_together(mesh):
        return necks[necks.sizes > _TOO_COARSE_BESIDE * necks.needed_sizes]
    return necks


def _has_wall_one_element_deep(mesh: Mesh) -> Mask:
    """For the skin's mid-edge nodes: an element there reaches the skin beyond the two triangles."""
    is_on_skin = np.zeros(len(mesh.nodes))
    is_on_skin[mesh.skin.node_indices] = 1
    corners = is_on_skin[mesh.tets[:, :4]]
    others = corners.sum(axis=1, keepdims=True) - corners[:, EDGES].sum(axis=2)
    return np.asarray(np.bincount(mesh.tets[:, 4:].ravel(), others.ravel()) > 2)


def _narrowing(skin: Surface, hollows: Indices) -> Indices:
    """Those over a thin wall whose far face does not follow them, as that of a tube does."""
    sizes, normals = skin.sizes[hollows], skin.centre_normals[hollows]
    exits = ray_exits(skin, skin.centres[hollows], -normals, 2 * _REACH * sizes)
    left = np.linalg.eigvalsh(skin.curvatures[hollows] + skin.curvatures[exits.triangles])[:, 2]
    return hollows[
        np.isfinite(exits.distances) & (left > _UNCANCELLED * skin.concavity[0][hollows])
    ]


def _under_hollows(skin: Surface, triangles: Indices) -> Necks:
    """Across a round notch the thickness is a parabola: t + slope·s + curvature·s²/2."""
    of_points = np.repeat(np.arange(len(skin.triangles)), POINTS_PER_TRIANGLE)
    points = np.flatnonzero(np.isin(of_points, triangles))
    reach = _REACH * skin.sizes[of_points[points]]
    exits = ray_exits(skin, skin.points[points], -skin.normals[points], reach)
    is_hit = np.isfinite(exits.distances)
    points, (depths, far_normals, far) = points[is_hit], (array[is_hit] for array in exits)
    own, normals = of_points[points], skin.normals[points]

    values, vectors = np.linalg.eigh(skin.curvatures[own] + skin.curvatures[far])
    curvatures, across = np.maximum(values[:, 2], 1e-12), vectors[:, :, 2]
    offsets = np.sum((normals + far_normals) * across, axis=1) / curvatures
    thicknesses = depths - curvatures * offsets**2 / 2
    # Where the two faces meet in a feather edge, the parabola dips below zero.
    is_neck = (np.abs(offsets) < skin.sizes[own] / 4) & (thicknesses > -depths / 4)
    is_neck &= curvatures > _UNCANCELLED * skin.concavity[0][own]
    thicknesses = np.maximum(thicknesses, 0)
    pieces = Necks(
        skin.points[points] - normals * depths[:, None] / 2 + offsets[:, None] * across,
        np.cross(normals, across),
        thicknesses,
        np.sqrt(2 * thicknesses / curvatures),
        np.maximum(skin.sizes[own], skin.sizes[far]),
        skin.triangles[own, :3],
    )
    return pieces[is_neck]


def _under_corners(skin: Surface, inside: SkinEdges, is_spanned: Mask) -> Necks:
    """An inside corner has a neck if the wall thickens on both its sides, unlike that of a rib."""
    edges = inside[is_spanned[inside.nodes[:, 2]]]
    middles, (inwards, sideways, along) = skin.nodes[edges.nodes[:, 2]], edges.frames.swapaxes(0, 1)
    turns = (_FAN * (edges.angles[:, None] - np.pi) / 2)[..., None]
    fans = np.cos(turns) * inwards[:, None] + np.sin(turns) * sideways[:, None]
    sizes = np.maximum(edges.lengths, skin.sizes[edges.sides].max(axis=1))
    starts = middles[:, None] + _OFFSET * sizes[:, None, None] * fans
    reach = np.repeat(_REACH * sizes, len(_FAN))
    exits = ray_exits(skin, starts.reshape(-1, 3), fans.reshape(-1, 3), reach)
    own = np.repeat(edges.sides, len(_FAN), axis=0)
    exits.distances[(exits.triangles[:, None] == own).any(axis=1)] = np.inf  # they only graze it
    nearest = exits.distances.reshape(-1, len(_FAN)).argmin(axis=1)
    nearest += len(_FAN) * np.arange(len(nearest))
    depths, far_normals, far = (array[nearest] for array in exits)
    is_neck = np.isfinite(depths) & (np.abs(np.sum(far_normals * along, axis=1)) < _MOST_TAPER)
    edges, depths = edges[is_neck], depths[is_neck]
    return Necks(
        middles[is_neck] + fans.reshape(-1, 3)[nearest[is_neck]] * depths[:, None] / 2,
        along[is_neck],
        depths,
        _doubling_distances(skin, edges, depths, inside.nodes).max(axis=1),
        np.maximum(edges.lengths, skin.sizes[far[is_neck]]),
        edges.nodes[:, [0, 1, 1]],
    )


def _doubling_distances(
    skin: Surface, edges: SkinEdges, thicknesses: Floats, on_corners: Indices
) -> Floats:
    """(edge, side) [mm]. The floor of a slit does not thicken, but ends at another corner."""
    sides, thin = edges.sides.ravel(), np.repeat(thicknesses, 2)
    heights = 2 * skin.triangle_areas[sides] / np.repeat(edges.lengths, 2)
    centres, normals = skin.centres[sides], skin.centre_normals[sides]
    beside = ray_exits(skin, centres, -normals, 2 * skin.sizes[sides] + 10 * thin).distances
    distances = heights / 3 * thin / np.maximum(beside - thin, 1e-9)
    is_floor = np.isin(skin.triangles[sides, :3], on_corners).all(axis=1)
    return np.where(is_floor, np.minimum(distances, heights), distances).reshape(-1, 2)
