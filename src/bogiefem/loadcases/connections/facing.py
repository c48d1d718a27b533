"""Integration points on one face, each with the point of another face that lies opposite."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.core.errors import InputError
from bogiefem.loadcases.connections.tables import Connection, Touching
from bogiefem.meshes.joined import JoinedMesh
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.surface_points import SurfacePoints, project, quadrature
from bogiefem.meshes.queries.true_shape import true_shape
from bogiefem.meshes.surface import Surface

_REACH = 0.1  # of the smaller face's extent: no small displacement closes a wider gap
_OVER_CLEARANCE = 1.5  # times a stated clearance: a gap so wide counts too
_OPPOSITE = -0.5  # the cosine between two normals, below which they face each other
_MOST_DIVISIONS = 6
_COVERED = 3e-3  # the share of its area that a face may lack, and count as wholly covered
_DAMPING = 1e-6  # of the correction to the weights, whose conditions nearly repeat each other


@dataclass(frozen=True, eq=False)
class Facing:
    """The first face is the smaller or the more finely meshed, whichever the study names first."""

    points: tuple[SurfacePoints, SurfacePoints]
    areas: Floats  # [mm²]
    normals: Floats  # out of the first
    gaps: Floats  # as they are drawn, and negative for an overlap [mm]
    curvatures: Floats  # (point, 3, 3): of the gap [1/mm]

    def __getitem__(self, chosen: Mask) -> "Facing":
        first, second = self.points
        arrays = self.areas, self.normals, self.gaps, self.curvatures
        return Facing((first[chosen], second[chosen]), *(each[chosen] for each in arrays))

    @property
    def size(self) -> float:
        """[mm]"""
        return float(self.areas.sum() ** 0.5)

    @property
    def centroid(self) -> Floats:
        return np.asarray(self.areas @ self.points[0].positions / self.areas.sum())

    @cached_property
    def regions(self) -> list[Surface]:
        """The triangles of each face that the other mostly covers."""
        return [p.face.where(self._covers(p) > 0.5 * p.face.triangle_areas) for p in self.points]

    @property
    def patch_pairs(self) -> tuple[Indices, Indices]:
        """The pairs of patches that face each other, and the one that each point is on."""
        pairs = np.stack([points.patches for points in self.points], axis=1)
        return np.unique(pairs, axis=0, return_inverse=True)

    def is_covered(self, side: int) -> bool:
        """Whether the patches that the other face mostly covers end where that does."""
        return bool(self._whole_patches(side).any())

    def exact_areas(self) -> Floats:
        """Changed by as little as makes them integrate the shape functions of both faces exactly.

        An even traction then loads both evenly, so that the connection passes a patch test.
        """
        shapes, wanted = [], []
        for side, points in enumerate(self.points):
            if (is_whole := self._whole_patches(side)).any():
                face, own = points.face.where(is_whole), is_whole[points.triangles]
                shapes.append(diags_array(1.0 * own) @ points.shapes)
                wanted.append(face.shape_products.sum(axis=1))
        if not shapes:
            return self.areas
        both = sum(shapes[1:], shapes[0])
        nodes = np.unique(both.nonzero()[1])
        both = both[:, nodes]
        products = both.T @ diags_array(self.areas) @ both
        products += diags_array(_DAMPING * products.diagonal())
        missing = np.sum(wanted, axis=0)[nodes] - both.T @ self.areas
        return np.asarray(self.areas * (1 + both @ spsolve(products.tocsc(), missing)))

    def _covers(self, points: SurfacePoints) -> Floats:
        return np.asarray(np.bincount(points.triangles, self.areas, len(points.face.triangles)))

    def _whole_patches(self, side: int) -> Mask:
        face = self.points[side].face
        patches = np.unique(face.patches, return_inverse=True)[1]
        covers = np.bincount(patches, self._covers(self.points[side]))
        areas = np.bincount(patches, face.triangle_areas)
        is_mostly = covers > areas / 2
        missing = abs(areas[is_mostly].sum() - covers[is_mostly].sum())
        return np.asarray((is_mostly & (missing <= _COVERED * areas[is_mostly].sum()))[patches])


def facing_of(mesh: Mesh, connection: Connection) -> Facing:
    """Its faces may lie as far apart as a stated clearance."""
    one, other = map(mesh.face, connection.between)
    least = connection.interferences["min"] if isinstance(connection, Touching) else 0
    return facing(mesh, one, other, -_OVER_CLEARANCE * least)


def facing(mesh: Mesh, one: Surface, other: Surface, reach: float = 0) -> Facing:
    """Gaps of up to `reach` count, however small the faces are [mm]."""
    smaller, larger = sorted((one, other), key=lambda face: face.area)
    reach = max(reach, _reach(one, other))
    found = from_first(mesh, smaller, larger, reach)
    is_finer = len(found.regions[1].triangles) > len(found.regions[0].triangles)
    if found.is_covered(1) and (is_finer or not found.is_covered(0)):
        return from_first(mesh, larger.part(found.regions[1].patches), smaller, reach)
    return found


def _reach(*faces: Surface) -> float:
    return float(_REACH * min(np.linalg.norm(np.ptp(each.bounds, axis=0)) for each in faces))


def from_first(mesh: Mesh, face: Surface, other: Surface, reach: float = 0) -> Facing:
    """With the integration points on the first face."""
    points, areas = quadrature(face, _divisions(face, other))
    shape, flat = true_shape(points), other.flat_normal
    normals = shape.normals
    if flat is not None:  # a flat face takes no force along itself, whatever rolls on it
        normals = np.where((normals @ flat < _OPPOSITE)[:, None], -flat, normals)
    opposite, gaps = project(points.positions, normals, other, reach or _reach(face, other))
    is_met = ~np.isnan(gaps)
    is_met[is_met] = np.sum(opposite[is_met].normals * normals[is_met], axis=1) < _OPPOSITE
    if not is_met.any():
        raise InputError(f"its faces do not meet. {_apart(face, other)}")
    found = Facing((points, opposite), areas, normals, gaps + shape.bulges, shape.curvatures)
    found = found[is_met]
    beyond, is_apart = true_shape(found.points[1]), ~_are_coincident(mesh, found)
    return replace(
        found,
        gaps=(found.gaps + beyond.bulges) * is_apart,
        curvatures=-(found.curvatures + beyond.curvatures) * is_apart[:, None, None],
    )


def _divisions(face: Surface, other: Surface) -> Indices:
    """Of each triangle's sides, for pieces about as small as the other face's triangles there."""
    distances, nearest = KDTree(face.centres).query(other.centres)
    is_near, sizes = distances < face.sizes[nearest], face.sizes.copy()
    np.minimum.at(sizes, nearest[is_near], other.sizes[is_near])
    return np.asarray(np.minimum(np.rint(face.sizes / sizes), _MOST_DIVISIONS), dtype=np.intp)


def _are_coincident(mesh: Mesh, found: Facing) -> Mask:
    known = mesh.coincident if isinstance(mesh, JoinedMesh) else frozenset()
    pairs, places = found.patch_pairs
    wholes = np.sort(mesh.cad_faces_of(pairs.ravel()).reshape(-1, 2), axis=1).tolist()
    return np.array([tuple(pair) in known for pair in wholes])[places]


def _apart(face: Surface, other: Surface) -> str:
    distances = KDTree(other.points).query(face.points)[0]
    least = other.distance_to(face.points[distances.argmin()])
    cure = "Name two faces that lie on each other, or join them by a spring."
    return f"They do not face each other closely, and are about {least:.2g} mm apart. {cure}"
