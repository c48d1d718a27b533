"""N/A + M/W, shear and torsion on the plane sections through singular edges.

The resultants come from the cut elements' nodal forces, so they are those of statics on any mesh.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.loadcases.rigid import about, resultant
from bogiefem.materials import Material
from bogiefem.meshes.edges import SHARP_TURN
from bogiefem.runtime.compiled import compiled
from bogiefem.stresses.nodal.tensors import element_forces
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.patch_sections import patch_section
from bogiefem.stresses.structural.section_cutter import NetSection, SectionCutter
from bogiefem.stresses.structural.section_planes import clearing_plane, section_planes
from bogiefem.stresses.structural.skin_loads import SkinLoads

# The loads on the cut elements may count for the wrong side, so this share of them is the error.
# It is a judgement, and too low a value risks a wrong pass.
_LOAD_ERROR = 0.5


class NetSections:
    def __init__(self, singular: SingularEdges, chosen: Indices) -> None:
        self._cutter, self._mesh = SectionCutter(singular), singular.mesh
        self._loads = SkinLoads(self._mesh, singular.boundary)
        self._sections: list[NetSection] = []
        finders = self._on_planes, self._clear_of_chains, self._on_patches
        pairs = [pair for find in finders for pair in find(singular, chosen)]
        self.edges, self._indices = np.array(pairs, dtype=np.intp).reshape(-1, 2).T

    def _on_planes(self, singular: SingularEdges, chosen: Indices) -> Iterator[tuple[int, int]]:
        """Adds the sections, and gives each edge with the number of each of its own."""
        known = defaultdict[tuple[float, ...], list[int]](list)
        for edge in chosen:
            # At a keen corner a plane can cut both sides, which are two pieces.
            point, sides = singular.middles[edge], singular.edges.sides[edge]
            seeds = self._mesh.skin_elements[sides]
            for (normal, spacing), seed in itertools.product(section_planes(singular, edge), seeds):
                key = (*(normal.round(3) + 0.0), spacing, round(normal @ point / spacing))
                index = next((i for i in known[key] if seed in self._sections[i].elements), None)
                if index is None and (section := self._cutter.cut(point, normal, seed)):
                    known[key].append(index := len(self._sections))
                    self._sections.append(section)
                if index is not None:
                    yield edge, index

    def _clear_of_chains(
        self, singular: SingularEdges, chosen: Indices
    ) -> Iterator[tuple[int, int]]:
        """The same for the chains of notches that lie in no plane, each at its nearest edge."""
        mesh, notches = self._mesh, chosen[singular.is_notch[chosen]]
        for chain in np.unique(singular.chains[notches]):
            is_member = singular.is_notch & (singular.chains == chain)
            if not (plane := clearing_plane(singular, is_member)):
                continue
            point, normal = plane
            seeds = mesh.skin_elements[singular.edges.sides[is_member].ravel()]
            seeds = seeds[((mesh.nodes[mesh.tets[seeds]] - point) @ normal > 0).any(axis=1)]
            while len(seeds) and (section := self._cutter.cut(point, normal, seeds[0])):
                self._sections.append(section)
                yield singular.nearest(point[None])[1][0], len(self._sections) - 1
                seeds = np.setdiff1d(seeds[1:], section.elements)

    def _on_patches(self, singular: SingularEdges, chosen: Indices) -> Iterator[tuple[int, int]]:
        """The same for the patches that end at the edges, unless a plane cuts them off."""
        boundary, sides = singular.boundary, singular.edges.sides[chosen]
        rows, columns = np.nonzero(boundary.ends_patch(sides))
        edges, patches = chosen[rows], boundary.patches[sides[rows, columns]]
        for patch in np.unique(patches):
            own, is_member = edges[patches == patch], boundary.patches == patch
            if self._mesh.skin.where(is_member).flat_normal is not None:
                own = own[singular.edges.angles[own] > np.pi - SHARP_TURN]
            if len(own):
                self._sections.append(patch_section(self._mesh, boundary, is_member))
                yield from ((edge, len(self._sections) - 1) for edge in own)

    def stresses(self, material: Material, displacement: Floats) -> tuple[Floats, Floats]:
        """For each of `edges`, the highest von Mises stress on its section, and its error [MPa]."""
        mesh, skin = self._mesh, self._mesh.skin
        forces = np.concatenate(
            [element_forces(material, displacement, part) for part in mesh.integration]
        )
        tractions = self._loads.tractions(forces)
        points_per_triangle = len(skin.areas) // len(skin.triangles)
        highest, errors = np.zeros((2, len(self._sections)))
        for index, each in enumerate(self._sections):
            six = _resultant(mesh.nodes, mesh.tets, forces, each.elements, each.is_ahead)
            if len(each.loaded):
                loads = tractions[each.loaded // points_per_triangle] * each.surplus[:, None]
                six -= resultant(skin.points[each.loaded], loads)
                errors[index] = _LOAD_ERROR * np.linalg.norm(loads, axis=1).sum() / each.area
            squares = (each.unit_stresses @ about(each.centroid, six)) ** 2
            highest[index] = np.sqrt(np.max(squares @ [3, 3, 1]))
        return highest[self._indices], errors[self._indices]

    def highest(self, nodal: Floats) -> Floats:
        """For each of `edges`, of a nodal field round its section."""
        return np.array([nodal[each.nodes].max() for each in self._sections])[self._indices]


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
