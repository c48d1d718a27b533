"""N/A + M/W, shear and torsion on the net sections through singular edges.

The resultants come from the cut elements' nodal forces, so they are those of statics on any mesh.
"""

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.loadcases.rigid import about, resultant
from bogiefem.materials import Material
from bogiefem.meshes.surface import POINTS_PER_TRIANGLE
from bogiefem.runtime.compiled import compiled
from bogiefem.stresses.nodal.tensors import element_forces
from bogiefem.stresses.structural.section_cutter import NetSection
from bogiefem.stresses.structural.section_finder import SectionFinder
from bogiefem.stresses.structural.skin_loads import SkinLoads

# The loads on the cut elements may count for the wrong side, so this share of them is the error.
# It is a judgement, and too low a value risks a wrong pass.
_LOAD_ERROR = 0.5


class NetSections:
    """Those of some edges. An edge may have several, and many edges may share one."""

    def __init__(self, finder: SectionFinder, loads: SkinLoads, chosen: Indices) -> None:
        self._mesh, self._loads = finder.mesh, loads
        numbers: dict[NetSection, int] = {}
        pairs = [(e, numbers.setdefault(each, len(numbers))) for e, each in finder.sections(chosen)]
        self._sections = list(numbers)
        self.edges, self._indices = np.array(pairs, dtype=np.intp).reshape(-1, 2).T

    def stresses(self, material: Material, displacement: Floats) -> tuple[Floats, Floats]:
        """For each of `edges`, the highest von Mises stress on its section, and its error [MPa]."""
        mesh, skin = self._mesh, self._mesh.skin
        forces = np.concatenate(
            [element_forces(material, displacement, part) for part in mesh.integration]
        )
        tractions = self._loads.tractions(forces)
        highest, errors = np.zeros((2, len(self._sections)))
        for index, each in enumerate(self._sections):
            six = _resultant(mesh.nodes, mesh.tets, forces, each.elements, each.is_ahead)
            if len(each.loaded):
                loads = tractions[each.loaded // POINTS_PER_TRIANGLE] * each.surplus[:, None]
                six -= resultant(skin.points[each.loaded], loads)
                errors[index] = _LOAD_ERROR * np.linalg.norm(loads, axis=1).sum() / each.area
            squares = (each.unit_stresses @ about(each.centroid, six)) ** 2
            highest[index] = np.sqrt(np.max(squares @ [3, 3, 1]))
        return highest[self._indices], errors[self._indices]

    def highest(self, nodal: Floats) -> Floats:
        """For each of `edges`, of a nodal field round its section. A beam's has no such bound."""
        found = [np.inf if each.is_beam else nodal[each.nodes].max() for each in self._sections]
        return np.array(found)[self._indices]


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
