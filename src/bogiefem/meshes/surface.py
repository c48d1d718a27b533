"""Integration over curved 6-node triangles.

scikit-fem's `FacetBasis` finds its points by a Newton iteration that can fail on curved elements,
so its triangle element and quadrature are used directly.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import skfem
from numpy.typing import ArrayLike
from scipy.sparse import coo_array, csr_array
from scipy.spatial import KDTree
from skfem.quadrature import get_quadrature

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.cylinders import CylinderFit, fit_cylinder
from bogiefem.meshes.element import tabulate

FLAT = 1e-3  # rad: the kink that the rounded coordinates of a mesh file leave in a flat face

_HOLLOW = 0.02  # rad that an element turns by
_NEAR_FACETS = 8  # by their centres, among which a point's nearest facet is sought
_TRIANGLE = skfem.ElementTriP2()
_POINTS, _WEIGHTS = get_quadrature(_TRIANGLE, 6)
_SHAPES, _SLOPES = tabulate(_TRIANGLE, _POINTS.T)
NODE_PLACES: Floats = _TRIANGLE.doflocs  # in local coordinates
_SLOPES_AT_NODES = tabulate(_TRIANGLE, NODE_PLACES)[1]
POINTS_PER_TRIANGLE = len(_SHAPES)


@dataclass(frozen=True, eq=False)
class Surface:
    """Some of a mesh's outer triangles. Values are given at a flat list of integration points."""

    nodes: Floats  # all of the mesh's
    triangles: Indices  # (triangles, 6), anticlockwise from outside
    patches: Indices  # the CAD face of each triangle
    from_cad: bool = True  # if not, the patches are inferred, and a curved one may be faceted
    rounding: float = 0  # how far a file's digits may have moved a node [mm]

    @cached_property
    def node_indices(self) -> Indices:
        return np.unique(self.triangles)

    @cached_property
    def points(self) -> Floats:
        return (_SHAPES @ self.nodes[self.triangles]).reshape(-1, 3)

    @cached_property
    def areas(self) -> Floats:
        """The share of the area that each point stands for [mm²]."""
        return np.asarray(np.linalg.norm(self._area_vectors, axis=1))

    @property
    def triangle_areas(self) -> Floats:
        return np.asarray(self.areas.reshape(-1, POINTS_PER_TRIANGLE).sum(axis=1))

    @cached_property
    def normals(self) -> Floats:
        """Pointing out of the material."""
        return self._area_vectors / self.areas[:, None]

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    @property
    def centroid(self) -> Floats:
        return self.areas @ self.points / self.area

    @cached_property
    def sizes(self) -> Floats:
        """The mean length of each triangle's sides [mm]."""
        corners = self.nodes[self.triangles[:, :3]]
        sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
        return np.asarray(sides.mean(axis=1))

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest corner of the box round it."""
        points = self.nodes[self.node_indices]
        return np.array([points.min(axis=0), points.max(axis=0)])

    @property
    def flat_normal(self) -> Floats | None:
        """The one normal of a flat face, or None."""
        mean = self.areas @ self.normals / self.area
        is_flat = np.abs(self.normals - mean).max() < (1e-5 if self.from_cad else FLAT)
        if not is_flat and self.rounding and (self.normals @ mean).min() > 0.9:
            is_flat = np.ptp(self.nodes[self.node_indices] @ mean) <= 2 * self.rounding
        return mean / np.linalg.norm(mean) if is_flat else None

    @cached_property
    def cylinder(self) -> CylinderFit | None:
        """The cylinder on which the whole face lies, or None."""
        # Corners are exactly on the CAD face; a repair may have moved the other nodes.
        corners = np.unique(self.triangles[:, :3])
        fit = None
        if self.from_cad or len(corners) < 20:
            nodes = self.nodes[corners if len(corners) >= 20 else self.node_indices]
            fit = fit_cylinder(nodes, self.normals, self.centroid, self.rounding)
        if fit is None and not self.from_cad and len(corners) >= 12:
            nodes = self.nodes[corners]
            fit = fit_cylinder(nodes, self.normals, self.centroid, self.rounding, faceted=True)
            # The corners of a square hole lie on a cylinder too.
            if fit and np.abs(np.sum(fit.radial(self.points) * self.normals, axis=1)).min() < 0.85:
                return None
        return fit

    @property
    def is_hollow_cylinder(self) -> bool:
        """Whether it is a cylinder with the material outside it."""
        fit = self.cylinder
        return fit is not None and bool(np.sum(self.normals * fit.radial(self.points)) < 0)

    @property
    def normals_at_nodes(self) -> Floats:
        """Each triangle's own normal at each of its nodes: (triangles, 6, 3)."""
        normals = self._cross_tangents(_SLOPES_AT_NODES)
        return np.asarray(normals / np.linalg.norm(normals, axis=2, keepdims=True))

    def gradients_at_nodes(self, triangles: Indices, places: Indices) -> Floats:
        """(pair, shape function, axis): along the surface, at one node of each triangle [1/mm]."""
        slopes = _SLOPES_AT_NODES[places]
        tangents = slopes @ self.nodes[self.triangles[triangles]]
        duals = np.linalg.solve(tangents @ tangents.swapaxes(1, 2), tangents)
        return np.asarray(slopes.swapaxes(1, 2) @ duals)

    @property
    def centres(self) -> Floats:
        """Of the curved triangles."""
        nodes = self.nodes[self.triangles]
        return np.asarray((4 * nodes[:, 3:].sum(axis=1) - nodes[:, :3].sum(axis=1)) / 9)

    @property
    def centre_normals(self) -> Floats:
        normals = self._cross_tangents(_SLOPES_AT_NODES.mean(axis=0, keepdims=True))[:, 0]
        return np.asarray(normals / np.linalg.norm(normals, axis=1, keepdims=True))

    @cached_property
    def curvatures(self) -> Floats:
        """(triangle, 3, 3): each one's curvature tensor, positive where it is hollow [1/mm]."""
        axes, in_plane = self._curvatures_in_plane
        return np.asarray(axes @ in_plane @ axes.swapaxes(1, 2))

    @cached_property
    def concavity(self) -> tuple[Floats, Floats]:
        """Each triangle's greatest hollow curvature [1/mm] or zero, and the axis of that."""
        axes, in_plane = self._curvatures_in_plane
        curvatures, directions = np.linalg.eigh(in_plane)
        return np.maximum(curvatures[:, 1], 0), (axes @ directions)[..., 0]

    @property
    def is_hollow(self) -> Mask:
        """For each triangle: enough so to raise the stress."""
        return np.asarray(self.concavity[0] * self.sizes > _HOLLOW)

    @property
    def triangle_products(self) -> Floats:
        """∫ Nᵢ·Nⱼ dA over each triangle [mm²]."""
        areas = self.areas.reshape(-1, POINTS_PER_TRIANGLE)
        return np.asarray(np.einsum("tp,pi,pj->tij", areas, _SHAPES, _SHAPES))

    @cached_property
    def shape_products(self) -> csr_array:
        """The same for every pair of the mesh's nodes."""
        rows, columns = np.broadcast_arrays(self.triangles[:, :, None], self.triangles[:, None])
        entries = self.triangle_products.ravel(), (rows.ravel(), columns.ravel())
        return coo_array(entries, shape=(len(self.nodes),) * 2).tocsr()

    @property
    def is_closed_ring(self) -> bool:
        """Whether the face's normals cancel, as they do round a whole cylinder."""
        return bool(np.linalg.norm(self.areas @ self.normals) <= 0.02 * self.area)

    @property
    def facets(self) -> Floats:
        """The four flat facets that stand in for each triangle: (triangle, facet, corner, axis)."""
        return self.nodes[self.triangles[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]]]

    @property
    def shapes(self) -> tuple[Indices, Floats]:
        """At each point, its triangle's nodes and the values of their shape functions."""
        nodes = np.repeat(self.triangles, POINTS_PER_TRIANGLE, axis=0)
        return nodes, np.tile(_SHAPES, (len(self.triangles), 1))

    @property
    def linear_shapes(self) -> tuple[Indices, csr_array]:
        """The corner nodes, and the (point, corner) values of their linear shape functions."""
        corners, columns = np.unique(self.shapes[0][:, :3], return_inverse=True)
        values = np.tile(np.c_[1 - _POINTS.sum(axis=0), _POINTS.T].ravel(), len(self.triangles))
        return corners, coo_array((values, (np.arange(len(values)) // 3, columns.ravel()))).tocsr()

    def at_points(self, nodal: Floats) -> Floats:
        """A field of all the mesh's nodes, at the integration points."""
        values = np.einsum("pn,tn...->tp...", _SHAPES, nodal[self.triangles])
        return np.asarray(values.reshape(-1, *nodal.shape[1:]))

    def part(self, patches: ArrayLike) -> "Surface":
        """The triangles of these CAD faces."""
        return self.where(np.isin(self.patches, patches))

    def where(self, chosen: Mask) -> "Surface":
        return replace(self, triangles=self.triangles[chosen], patches=self.patches[chosen])

    def by_patch(self) -> dict[int, "Surface"]:
        return {int(patch): self.part(patch) for patch in np.unique(self.patches)}

    def distance_to(self, point: Floats) -> float:
        """From the nearest of the flat facets."""
        return float(_from_facets(self.facets.reshape(-1, 3, 3) - point)[0].min())

    def heights_of(self, points: Floats) -> Floats:
        """Over the plane of each point's nearest facet, which continues the face past its rim."""
        facets = self.facets.reshape(-1, 3, 3)
        ranks = np.arange(min(_NEAR_FACETS, len(facets))) + 1
        near = KDTree(facets.mean(axis=1)).query(points, ranks)[1]
        distances, heights = _from_facets(facets[near] - points[:, None, None])
        return np.asarray(heights[np.arange(len(points)), distances.argmin(axis=1)])

    def nodal_forces(self, traction: Floats) -> Floats:
        """The forces on all the mesh's nodes [N] that do the work of a traction [MPa]."""
        forces = (traction * self.areas[:, None]).reshape(len(self.triangles), -1, 3)
        nodal = np.zeros_like(self.nodes)
        np.add.at(nodal, self.triangles, _SHAPES.T @ forces)
        return nodal

    @cached_property
    def _area_vectors(self) -> Floats:
        return np.asarray(self._cross_tangents(_SLOPES) * _WEIGHTS[:, None]).reshape(-1, 3)

    @cached_property
    def _curvatures_in_plane(self) -> tuple[Floats, Floats]:
        """Two axes in each triangle's plane, and its curvature tensor in them."""
        nodes, slopes = self.nodes[self.triangles], _SLOPES_AT_NODES
        axes, stretch = np.linalg.qr((slopes.mean(axis=0) @ nodes).swapaxes(1, 2))
        # The slopes are linear, so their differences between corners are second derivatives.
        second = np.einsum("ijn,tna,ta->tij", slopes[1:3] - slopes[0], nodes, self.centre_normals)
        inverse = np.linalg.inv(stretch)
        return axes, inverse.swapaxes(1, 2) @ second @ inverse

    def _cross_tangents(self, slopes: Floats) -> Floats:
        corners = self.nodes[self.triangles]
        return np.cross(slopes[:, 0] @ corners, slopes[:, 1] @ corners)


def _from_facets(corners: Floats) -> tuple[Floats, Floats]:
    """The origin's distance from (..., corner, axis) facets, and its height over their planes."""
    edges = np.roll(corners, -1, axis=-2) - corners
    shares = np.clip(-np.sum(corners * edges, axis=-1) / np.sum(edges**2, axis=-1), 0, 1)
    to_edges = np.linalg.norm(corners + shares[..., None] * edges, axis=-1).min(axis=-1)
    normals = np.cross(edges[..., 0, :], edges[..., 1, :])
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    is_over = (np.einsum("...ij,...j->...i", np.cross(corners, edges), normals) >= 0).all(axis=-1)
    heights = -np.sum(corners[..., 0, :] * normals, axis=-1)
    return np.where(is_over, np.abs(heights), to_edges), heights


def united(parts: list[Surface]) -> Surface:
    """Of one mesh, and with no triangle in common."""
    if len(parts) == 1:
        return parts[0]
    triangles, patches = zip(*((part.triangles, part.patches) for part in parts), strict=True)
    return replace(parts[0], triangles=np.concatenate(triangles), patches=np.concatenate(patches))
