"""N/A + M/W, shear and torsion on the plane sections through singular edges.

The resultants come from the cut elements' nodal forces, so they are those of statics on any mesh.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.loadcases.rigid import about, resultant
from bogiefem.materials import Material
from bogiefem.meshes.queries.pieces import piece, separates
from bogiefem.meshes.queries.slices import Slice, slice_of
from bogiefem.runtime.compiled import compiled
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.beam_theory import CrossSection
from bogiefem.stresses.tensors import as_matrices, element_forces

_SAME, _ALIKE = np.cos(
    np.radians([0.2, 8])
)  # a ligament's direction is only as exact as the facets
_STRAIGHT = 0.05  # an edge's curvature, times the ligament
_SQUARE = 0.05  # the cosine between a mirror and a section that it bounds
_NUDGE = 1e-6  # of the part's extent: a face in the plane itself stays behind it
_DOUBT = 0.5  # of the loads on the cut elements, which may count for the wrong side
_MOST_GAP = 1e-3  # of an outline's length


@dataclass(frozen=True, eq=False)
class _Section:
    elements: Indices
    is_ahead: Mask  # (element, node)
    area: float
    centroid: Floats
    unit_stresses: Floats  # (point, 3, 6): the two shears and the normal stress
    nodes: Indices  # of the skin, beside its outline
    loaded: Indices  # the skin's integration points at which loads enter the cut elements
    surplus: Floats  # of each of those: the area that the nodal forces count wrongly [mm²]


class NetSections:
    def __init__(self, singular: SingularEdges, chosen: Indices) -> None:
        self._singular, self._mesh = singular, singular.mesh
        self._triangle_at = np.full(self._mesh.neighbours.shape, -1)
        self._triangle_at[self._mesh.neighbours < 0] = np.arange(len(self._mesh.skin.triangles))
        self._sections: list[_Section] = []
        known, pairs = defaultdict[tuple[float, ...], list[int]](list), []
        for edge in chosen:
            # At a keen corner a plane can cut both sides, which are two pieces.
            point, sides = singular.middles[edge], singular.edges.sides[edge]
            seeds = self._mesh.skin_elements[sides]
            for (normal, spacing), seed in itertools.product(_planes(singular, edge), seeds):
                key = (*(normal.round(3) + 0.0), spacing, round(normal @ point / spacing))
                index = next((i for i in known[key] if seed in self._sections[i].elements), None)
                if index is None and (section := self._section(point, normal, seed)):
                    known[key].append(index := len(self._sections))
                    self._sections.append(section)
                pairs += [] if index is None else [(edge, index)]
        self.edges, self._indices = np.array(pairs, dtype=np.intp).reshape(-1, 2).T

    def stresses(
        self, material: Material, displacement: Floats, tensors: Floats
    ) -> tuple[Floats, Floats]:
        """For each of `edges`, the highest von Mises stress on its section, and its error [MPa]."""
        mesh, skin = self._mesh, self._mesh.skin
        forces = np.concatenate(
            [element_forces(material, displacement, part) for part in mesh.integration]
        )
        highest, errors = np.zeros((2, len(self._sections)))
        for index, each in enumerate(self._sections):
            six = _resultant(mesh.nodes, mesh.tets, forces, each.elements, each.is_ahead)
            if len(each.loaded):
                nodes, shapes = (array[each.loaded] for array in self._shapes)
                stress = as_matrices(np.einsum("pn,pnc->pc", shapes, tensors[nodes]))
                loads = (stress @ skin.normals[each.loaded, :, None])[..., 0] * each.surplus[
                    :, None
                ]
                six -= resultant(skin.points[each.loaded], loads)
                errors[index] = _DOUBT * np.linalg.norm(loads, axis=1).sum() / each.area
            squares = (each.unit_stresses @ about(each.centroid, six)) ** 2
            highest[index] = np.sqrt(np.max(squares @ [3, 3, 1]))
        return highest[self._indices], errors[self._indices]

    def highest(self, nodal: Floats) -> Floats:
        """For each of `edges`, of a nodal field round its section."""
        return np.array([nodal[each.nodes].max() for each in self._sections])[self._indices]

    @cached_property
    def _shapes(self) -> tuple[Indices, Floats]:
        return self._mesh.skin.shapes

    def _section(self, point: Floats, normal: Floats, seed: int) -> _Section | None:
        mesh, boundary, skin = self._mesh, self._singular.boundary, self._mesh.skin
        point = point + _NUDGE * mesh.extent * normal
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
        counted = np.sum(shapes * ((mesh.nodes[nodes] - point) @ normal > 0), axis=1)
        return _Section(
            elements,
            is_ahead,
            shape.area,
            point + (shape.centroid * flat.conj()).real,
            unit[is_fibre] @ np.kron(np.eye(2), axes),
            np.unique(skin.triangles[crossed]),
            loaded,
            (counted - ((skin.points[loaded] - point) @ normal > 0)) * skin.areas[loaded],
        )

    def _without_overhangs(
        self, outline: Slice, triangles: Indices, point: Floats, axes: Floats
    ) -> tuple[Complexes, Complexes, Mask]:
        """Takes off the free faces in the plane itself, as where two bars are butted crosswise.

        Gives the segments, and which of them start on what is left.
        """
        mesh, singular = self._mesh, self._singular
        free = mesh.skin.triangles[triangles[~singular.boundary.is_loaded[triangles]]]
        heights = np.abs((mesh.nodes[free] - point) @ axes[2]).max(axis=1, initial=0)
        loops = free[heights < 2 * _NUDGE * mesh.extent][:, [0, 3, 1, 4, 2, 5]]
        flat = (mesh.nodes[loops] - point) @ (axes[0] + 1j * axes[1])  # clockwise, from ahead
        is_lost = np.isin(mesh.skin.triangles[outline.triangles], loops).any(axis=1)
        return (
            np.r_[outline.starts, flat.ravel()],
            np.r_[outline.ends, np.roll(flat, -1, axis=1).ravel()],
            np.r_[~is_lost, np.isin(loops, singular.edges.nodes).ravel()],
        )


def _planes(singular: SingularEdges, edge: int) -> Iterator[tuple[Floats, float]]:
    """The normal of each section, and the distance within which a like one will do [mm]."""
    edges, wall = singular.edges, singular.thicknesses[edge]
    (inwards, across, along), bend = edges.frames[edge], edges.curvatures[edge]
    exact, is_straight = 10 * _NUDGE * singular.mesh.extent, np.linalg.norm(bend) * wall < _STRAIGHT
    # The plane that the edge lies in, and those of its faces, are known better than a ligament.
    own = [np.cross(along, bend / size)] if (size := np.linalg.norm(bend)) * wall > 1e-4 else []
    normals, is_square = own.copy(), abs(edges.cosines[edge]) < np.sqrt(1 - _ALIKE**2)
    known = [*own, *edges.normals[edge]] if is_square else own
    same = _SAME if is_straight else _ALIKE
    for end, *_ in singular.walls.lines[edge]:
        # At a curved edge, only a line across a solid neck lies in a plane that is worth a section.
        if not is_straight and bend @ (end.real * inwards + end.imag * across) < 1:
            continue
        normal = (end.real * across - end.imag * inwards) / abs(end)
        alike = [each for each in known if abs(each @ normal) > _ALIKE]
        normals += alike if any(abs(each @ normal) > same for each in alike) else [normal, *alike]
    # At a rim, a plane along the free face cuts nothing but its skin.
    is_bare = ~singular.boundary.is_held[edges.sides[edge]] & (edges.angles[edge] < np.pi)
    for normal in (n for n in normals if (np.abs(edges.normals[edge, is_bare] @ n) < _ALIKE).all()):
        # At a notch the plane moves into the gap, and at a rim into the material.
        side = normal @ inwards * (1 if edges.angles[edge] < np.pi else -1)
        yield normal * np.sign(side if abs(side) > 0.02 else normal @ [1, 2**0.5, np.pi]), exact
    if is_straight and singular.is_notch[edge]:  # as across a keyway
        yield along * np.sign(along @ [1, 2**0.5, np.pi]), 2.0 ** np.floor(np.log2(wall))


@compiled
def _resultant(
    nodes: Floats, tets: Indices, forces: Floats, elements: Indices, is_ahead: Mask
) -> Floats:
    six = np.zeros(6)
    for row, element in enumerate(elements):
        for node in range(tets.shape[1]):
            if is_ahead[row, node]:
                at, force = nodes[tets[element, node]], forces[element, node]
                for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
                    six[a] += force[a]
                    six[3 + a] += at[b] * force[c] - at[c] * force[b]
    return six
