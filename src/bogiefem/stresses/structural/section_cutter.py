"""Cuts a mesh with a plane, and gives the shape of that net section and its unit stresses.

The tolerances are judgements.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.meshes.queries.pieces import piece, separates
from bogiefem.meshes.queries.slices import Slice, slice_of
from bogiefem.meshes.topology import regions
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.beam_theory import CrossSection
from bogiefem.stresses.structural.section_planes import NUDGE

_SQUARE = 0.05  # the cosine below which a plane of symmetry is square to a section, and bounds it
_MOST_GAP = 1e-3  # of an outline's length: one that is open by more gives no section
_ABOUT_FLAT = np.cos(np.radians(30))  # between a support's normals and their mean
_LOOP = [0, 3, 1, 4, 2, 5]  # a triangle's nodes, in turn


@dataclass(frozen=True, eq=False)
class NetSection:
    elements: Indices
    is_ahead: Mask  # (element, node)
    area: float
    centroid: Floats
    unit_stresses: Floats  # (point, 3, 6): the two shears and the normal stress
    nodes: Indices  # of the skin, beside its outline
    loaded: Indices  # the skin's integration points at which loads enter the cut elements
    surplus: Floats  # of each of those: the area that the nodal forces count wrongly [mm²]


class SectionCutter:
    def __init__(self, singular: SingularEdges) -> None:
        self._singular, self._mesh = singular, singular.mesh
        self._triangle_at = np.full(self._mesh.neighbours.shape, -1)
        self._triangle_at[self._mesh.neighbours < 0] = np.arange(len(self._mesh.skin.triangles))

    @cached_property
    def shapes(self) -> tuple[Indices, Floats]:
        """The nodes and shape functions at each of the skin's integration points."""
        return self._mesh.skin.shapes

    def cut(self, point: Floats, normal: Floats, seed: int) -> NetSection | None:
        """The connected piece of the cut that has the element `seed`, if it is a section."""
        mesh, boundary, skin = self._mesh, self._singular.boundary, self._mesh.skin
        point = point + NUDGE * mesh.extent * normal
        elements, is_ahead = piece(mesh, point, normal, seed)
        if not len(elements):
            return None
        triangles = self._triangle_at[elements][self._triangle_at[elements] >= 0]
        axes = _plane_axes(normal)
        outline, flat = slice_of(skin, triangles, point, axes), axes[0] + 1j * axes[1]
        starts, ends, is_fibre = self._without_overhangs(outline, triangles, point, axes)
        shape = CrossSection(starts, ends)
        if (
            not shape.area > 0
            or abs(np.sum(ends - starts)) > _MOST_GAP * np.abs(ends - starts).sum()
        ):
            return None

        if not is_fibre.any():
            return None
        crossed = np.unique(outline.triangles)
        count = len(skin.areas) // len(skin.triangles)
        normals = skin.normals[count * triangles]
        is_mirror = boundary.is_mirror[triangles] & (np.abs(normals @ normal) < _SQUARE)
        mirrors = normals[is_mirror & np.isin(triangles, crossed)] @ flat
        is_whole = not boundary.is_held[crossed].any() and separates(mesh, elements, is_ahead)
        unit = shape.unit_stresses(mirrors, warps=is_whole)
        is_loaded = boundary.is_loaded[triangles] & ~is_mirror
        loaded = (count * triangles[is_loaded, None] + np.arange(count)).ravel()
        nodes, shapes = (array[loaded] for array in self.shapes)
        counted = np.sum(shapes * ((mesh.nodes[nodes] - point) @ normal > 0), axis=1)
        return NetSection(
            elements,
            is_ahead,
            shape.area,
            point + (shape.centroid * flat.conj()).real,
            unit[is_fibre] @ np.kron(np.eye(2), axes),
            np.unique(skin.triangles[crossed]),
            loaded,
            (counted - ((skin.points[loaded] - point) @ normal > 0)) * skin.areas[loaded],
        )

    def on_support(self, seed: int) -> NetSection | None:
        """The connected piece of a support that has the triangle `seed`, if it is about flat.

        No plane cuts it off where the faces round it are level with it, or rise above it.
        """
        mesh, boundary, edges = self._mesh, self._singular.boundary, self._mesh.skin_edges
        is_member = self.support_pieces == self.support_pieces[seed]
        face = mesh.skin.where(is_member)
        normal = -face.areas @ face.normals
        if (face.normals @ -normal).min() <= _ABOUT_FLAT * np.linalg.norm(normal):
            return None
        axes = _plane_axes(normal / np.linalg.norm(normal))
        flat, loops = axes[0] + 1j * axes[1], face.triangles[:, _LOOP[::-1]]
        places = (mesh.nodes[loops] - face.centroid) @ flat
        shape = CrossSection(places.ravel(), np.roll(places, -1, axis=1).ravel())
        is_beside = is_member[edges.sides[:, ::-1]] & boundary.is_mirror[edges.sides]
        normals = edges.normals[is_beside]
        mirrors = normals[np.abs(normals @ axes[2]) < _SQUARE] @ flat
        elements = np.flatnonzero(np.isin(mesh.tets, loops).any(axis=1))
        return NetSection(
            elements,
            ~np.isin(mesh.tets[elements], loops),
            shape.area,
            face.centroid,
            shape.unit_stresses(mirrors, warps=False) @ np.kron(np.eye(2), axes),
            face.node_indices,
            np.zeros(0, dtype=np.intp),
            np.zeros(0),
        )

    @cached_property
    def support_pieces(self) -> Indices:
        """The same number for triangles of the skin that are connected, and held alike."""
        holds, sides = self._singular.boundary.holds, self._mesh.skin_edges.sides
        return regions(len(holds), sides[(holds[sides[:, 0]] == holds[sides[:, 1]]).all(axis=1)])

    def _without_overhangs(
        self, outline: Slice, triangles: Indices, point: Floats, axes: Floats
    ) -> tuple[Complexes, Complexes, Mask]:
        """Takes off the free faces in the plane itself, as where two bars are butted crosswise.

        Gives the segments, and which of them start on what is left.
        """
        mesh, singular = self._mesh, self._singular
        free = mesh.skin.triangles[triangles[~singular.boundary.is_loaded[triangles]]]
        heights = np.abs((mesh.nodes[free] - point) @ axes[2]).max(axis=1, initial=0)
        loops = free[heights < 2 * NUDGE * mesh.extent][:, _LOOP]
        flat = (mesh.nodes[loops] - point) @ (axes[0] + 1j * axes[1])  # clockwise, from ahead
        is_lost = np.isin(mesh.skin.triangles[outline.triangles], loops).any(axis=1)
        return (
            np.r_[outline.starts, flat.ravel()],
            np.r_[outline.ends, np.roll(flat, -1, axis=1).ravel()],
            np.r_[~is_lost, np.isin(loops, singular.edges.nodes).ravel()],
        )


def _plane_axes(normal: Floats) -> Floats:
    across = np.linalg.svd(normal[None])[2][1]
    return np.array([across, np.cross(normal, across), normal])
