"""Cuts a mesh with a plane, and gives the shape of that net section and its unit stresses.

The tolerances are judgements.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.meshes.queries.pieces import piece, separates
from bogiefem.meshes.queries.slices import Slice, slice_of
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.beam_theory import CrossSection
from bogiefem.stresses.structural.section_planes import NUDGE

_SQUARE = 0.05  # the cosine below which a plane of symmetry is square to a section, and bounds it
_MOST_GAP = 1e-3  # of an outline's length: one that is open by more gives no section


@dataclass(frozen=True, eq=False)
class NetSection:
    elements: Indices
    is_ahead: Mask  # (element, node)
    area: float
    centroid: Floats
    unit_stresses: Floats  # (point, 3, 6): the two shears and the normal stress
    nodes: Indices  # of the skin, beside its outline
    # The skin's integration points at which loads enter the cut elements, and for each the area
    # that the nodal forces count wrongly [mm²].
    loaded: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    surplus: Floats = field(default_factory=lambda: np.zeros(0))


class SectionCutter:
    def __init__(self, singular: SingularEdges) -> None:
        self._singular, self._mesh = singular, singular.mesh
        self._triangle_at = np.full(self._mesh.neighbours.shape, -1)
        self._triangle_at[self._mesh.neighbours < 0] = np.arange(len(self._mesh.skin.triangles))

    @cached_property
    def _shapes(self) -> tuple[Indices, Floats]:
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
        across = np.linalg.svd(normal[None])[2][1]
        axes = np.array([across, np.cross(normal, across), normal])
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
        nodes, shapes = (array[loaded] for array in self._shapes)
        is_counted = (mesh.nodes[nodes] - point) @ normal > 0
        # A support that lies ahead has most of its reaction on its rim, which is just behind.
        if len(rim := self._rim_in_plane(crossed, point, normal)):
            on_rim = np.isin(mesh.tets, rim)
            beside = np.flatnonzero(on_rim.any(axis=1))
            elements, is_ahead = np.r_[elements, beside], np.r_[is_ahead, on_rim[beside]]
            is_counted |= np.isin(nodes, rim)
        counted = np.sum(shapes * is_counted, axis=1)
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

    def _rim_in_plane(self, crossed: Indices, point: Floats, normal: Floats) -> Indices:
        """The singular nodes of the held triangles among these, just behind the plane."""
        mesh, boundary = self._mesh, self._singular.boundary
        held = crossed[boundary.is_held[crossed] & ~boundary.is_mirror[crossed]]
        if not len(held):
            return held
        nodes = np.intersect1d(mesh.skin.triangles[held], self._singular.edges.nodes)
        depths = (point - mesh.nodes[nodes]) @ normal
        return nodes[(depths >= 0) & (depths < 2 * NUDGE * mesh.extent)]

    def _without_overhangs(
        self, outline: Slice, triangles: Indices, point: Floats, axes: Floats
    ) -> tuple[Complexes, Complexes, Mask]:
        """Takes off the free faces in the plane itself, as where two bars are butted crosswise.

        Gives the segments, and which of them start on what is left.
        """
        mesh, singular = self._mesh, self._singular
        free = mesh.skin.triangles[triangles[~singular.boundary.is_loaded[triangles]]]
        heights = np.abs((mesh.nodes[free] - point) @ axes[2]).max(axis=1, initial=0)
        loops = free[heights < 2 * NUDGE * mesh.extent][:, [0, 3, 1, 4, 2, 5]]
        flat = (mesh.nodes[loops] - point) @ (axes[0] + 1j * axes[1])  # clockwise, from ahead
        is_lost = np.isin(mesh.skin.triangles[outline.triangles], loops).any(axis=1)
        return (
            np.r_[outline.starts, flat.ravel()],
            np.r_[outline.ends, np.roll(flat, -1, axis=1).ravel()],
            np.r_[~is_lost, np.isin(loops, singular.edges.nodes).ravel()],
        )
