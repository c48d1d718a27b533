"""Makes a net section of a piece of a cut through the mesh: its shape and its unit stresses.

The tolerances are judgements.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.meshes.queries.pieces import Cut, separates
from bogiefem.meshes.queries.slices import Slice, slice_of
from bogiefem.meshes.surface import POINTS_PER_TRIANGLE
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.beam_theory import CrossSection
from bogiefem.stresses.structural.section_planes import NUDGE
from bogiefem.stresses.structural.warped_sections import Warp

_SQUARE = 0.05  # the cosine below which a plane of symmetry is square to a section, and bounds it
_MOST_GAP = 1e-3  # of an outline's length: one that is open by more gives no section
_GRAZING, _MOST_GRAZED = 0.7, 0.1  # a cosine, and the share of an outline's length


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
    is_beam: bool = False  # a compact stud's last whole section, which may lie far from `nodes`


class SectionCutter:
    def __init__(self, singular: SingularEdges) -> None:
        self._singular, self._mesh = singular, singular.mesh
        self._triangle_at = np.full(self._mesh.neighbours.shape, -1)
        self._triangle_at[self._mesh.neighbours < 0] = np.arange(len(self._mesh.skin.triangles))

    @cached_property
    def _shapes(self) -> tuple[Indices, Floats]:
        """The nodes and shape functions at each of the skin's integration points."""
        return self._mesh.skin.shapes

    def section(self, cut: Cut, elements: Indices, is_ahead: Mask) -> NetSection | None:
        """Of a connected piece of the cut, unless that is no section."""
        mesh, boundary, skin = self._mesh, self._singular.boundary, self._mesh.skin
        if not len(elements) or np.isnan(cut.heights(mesh.tets[elements])).any():
            return None
        triangles = self._triangle_at[elements][self._triangle_at[elements] >= 0]
        across = np.linalg.svd(cut.normal[None])[2][1]
        axes = np.array([across, np.cross(cut.normal, across), cut.normal])
        flat = axes[0] + 1j * axes[1]
        outline = slice_of(replace(skin, nodes=cut.nodes), triangles, cut.point, axes)
        starts, ends, is_fibre = self._without_overhangs(outline, triangles, cut, flat)
        if not len(outline.starts) or _is_open(ends - starts):
            return None
        if self._grazes_bond(outline, cut):
            return None
        height, unevenness, is_prism = 0.0, 0.0, False
        if cut.rim is not None:
            if not (warp := Warp.of(skin, boundary.is_mirror, cut, cut.rim, outline)):
                return None
            height, unevenness, is_prism = warp.height, warp.unevenness, warp.is_prism
            is_fibre[: len(outline.starts)] &= warp.is_on_rim
        shape = CrossSection(starts, ends, unevenness)
        if not (shape.area > 0 and is_fibre.any()):
            return None
        if is_beam := is_prism and shape.is_compact:
            shape = CrossSection(starts, ends)

        crossed = np.unique(outline.triangles)
        normals = skin.normals[POINTS_PER_TRIANGLE * triangles]
        is_mirror = boundary.is_mirror[triangles] & (np.abs(normals @ cut.normal) < _SQUARE)
        mirrors = normals[is_mirror & np.isin(triangles, crossed)] @ flat
        is_free = not boundary.is_held[crossed].any()
        warps = is_free and (shape.is_compact or separates(mesh, elements, is_ahead))
        unit = shape.unit_stresses(mirrors, warps)
        is_loaded = boundary.is_loaded[triangles] & ~is_mirror
        loaded = POINTS_PER_TRIANGLE * triangles[is_loaded, None] + np.arange(POINTS_PER_TRIANGLE)
        nodes, shapes = self._shapes[0][loaded.ravel()], self._shapes[1][loaded.ravel()]
        heights = cut.heights(nodes)
        is_counted = heights > 0
        # A support that lies ahead has most of its reaction on its rim, which is just behind.
        if len(rim := self._rim_on_cut(crossed, cut)):
            on_rim = np.isin(mesh.tets, rim)
            beside = np.flatnonzero(on_rim.any(axis=1))
            elements, is_ahead = np.r_[elements, beside], np.r_[is_ahead, on_rim[beside]]
            is_counted |= np.isin(nodes, rim)
        surplus = np.sum(shapes * is_counted, axis=1) - (np.sum(shapes * heights, axis=1) > 0)
        return NetSection(
            elements,
            is_ahead,
            shape.area,
            cut.point + (shape.centroid * flat.conj()).real + height * cut.normal,
            unit[is_fibre] @ np.kron(np.eye(2), axes),
            np.unique(skin.triangles[crossed]),
            loaded.ravel(),
            surplus * skin.areas[loaded.ravel()],
            is_beam,
        )

    def _grazes_bond(self, outline: Slice, cut: Cut) -> bool:
        """Such a cut only chips a curved bond, whose patch is a section as a whole."""
        boundary, crossed = self._singular.boundary, outline.triangles
        cosines = np.abs(self._mesh.skin.normals[POINTS_PER_TRIANGLE * crossed] @ cut.normal)
        is_grazed = (boundary.is_joint & boundary.is_held)[crossed] & (cosines > _GRAZING)
        lengths = np.abs(outline.ends - outline.starts)
        return bool(lengths[is_grazed].sum() > _MOST_GRAZED * lengths.sum())

    def _rim_on_cut(self, crossed: Indices, cut: Cut) -> Indices:
        """The singular nodes of the held triangles among these, just behind the cut."""
        mesh, boundary = self._mesh, self._singular.boundary
        held = crossed[boundary.is_held[crossed] & ~boundary.is_mirror[crossed]]
        if not len(held):
            return held
        nodes = np.intersect1d(mesh.skin.triangles[held], self._singular.edges.nodes)
        depths = -cut.heights(nodes)
        return nodes[(depths >= 0) & (depths < 2 * NUDGE * mesh.extent)]

    def _without_overhangs(
        self, outline: Slice, triangles: Indices, cut: Cut, flat: Complexes
    ) -> tuple[Complexes, Complexes, Mask]:
        """Takes off the free faces in the cut itself, as where two bars are butted crosswise.

        Gives the segments, and which of them start on what is left.
        """
        mesh, singular = self._mesh, self._singular
        free = mesh.skin.triangles[triangles[~singular.boundary.is_loaded[triangles]]]
        heights = np.abs(cut.heights(free)).max(axis=1, initial=0)
        loops = free[heights < 2 * NUDGE * mesh.extent][:, [0, 3, 1, 4, 2, 5]]
        corners = (cut.nodes[loops] - cut.point) @ flat  # clockwise, from ahead
        is_lost = np.isin(mesh.skin.triangles[outline.triangles], loops).any(axis=1)
        return (
            np.r_[outline.starts, corners.ravel()],
            np.r_[outline.ends, np.roll(corners, -1, axis=1).ravel()],
            np.r_[~is_lost, np.isin(loops, singular.edges.nodes).ravel()],
        )


def _is_open(steps: Complexes) -> bool:
    return bool(abs(steps.sum()) > _MOST_GAP * np.abs(steps).sum())
