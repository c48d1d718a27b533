"""Each element's strain as six vectors, scaled so that its elastic energy is half their squares.

Four are the deviators at its integration points, one is the variation of the dilatation among
those, and the last is its mean dilatation. An elastic stress equals its strain in these units, and
yielding limits the length of a vector. Arrays are (element, vector, component) [√(N·mm)].
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Integration, Mesh
from bogiefem.runtime.compiled import compiled
from bogiefem.runtime.threads import side_by_side
from bogiefem.solver.linear.blocks import unpacked, zeros_on

POINTS, VARIATION, MEAN = slice(4), 4, 5  # among an element's vectors
SHAPE = 6, 5
# Orthonormal deviators: two normal ones, and the three shears.
_DEVIATORS = np.zeros((5, 3, 3))
_DEVIATORS[:2] = np.diag([1, -1, 0]) / 2**0.5, np.diag([1, 1, -2]) / 6**0.5
_DEVIATORS[[2, 3, 4], [0, 1, 0], [1, 2, 2]] = _DEVIATORS[[2, 3, 4], [1, 2, 2], [0, 1, 0]] = 0.5**0.5
_CHUNK, _MOST_THREADS = 500, 4


class StrainOperator:
    """The matrix B of each element."""

    def __init__(self, mesh: Mesh, materials: Sequence[Material]) -> None:
        """With a material for each body."""
        parts, self._mesh = mesh.integration, mesh
        self._unknowns = unknowns_of(mesh.tets).reshape(-1, 30)
        self.bodies: Indices = np.concatenate([np.full(len(p.tets), p.body) for p in parts])
        shear = np.array([each.lame[1] for each in materials])[self.bodies, None]
        bulk = np.array([each.dilatation_stress / 3 for each in materials])[self.bodies, None]
        volumes = mesh.point_volumes
        whole = volumes.sum(axis=1, keepdims=True)
        # (element, vector): its length for a von Mises stress, or else a pressure, of 1 MPa.
        self.lengths: Floats = np.sqrt(np.c_[volumes / (3 * shear), whole / bulk, whole / bulk])
        self._bulk_moduli = bulk[:, 0]
        self._matrices = np.concatenate([_matrices(p, materials[p.body]) for p in parts])

    def strains(self, displacement: Floats) -> Floats:
        return (self._matrices @ displacement[self._unknowns][..., None]).reshape(-1, *SHAPE)

    def of_expansion(self, strains: Floats) -> Floats:
        """Those of each body's free strain in every direction."""
        found = np.zeros((len(self.bodies), *SHAPE))
        found[:, MEAN, 0] = 3 * strains[self.bodies] * self._bulk_moduli * self.lengths[:, MEAN]
        return found

    def forces(self, stresses: Floats) -> Floats:
        """Those that hold the elements at these stresses [N]."""
        of_elements = stresses.reshape(-1, 1, 30) @ self._matrices
        sums = np.bincount(self._unknowns.ravel(), of_elements.ravel(), self._mesh.nodes.size)
        return np.asarray(sums, dtype=float)

    def stiffness(self, moduli: Floats) -> bsr_array:
        """Bᵀ·D·B [N/mm], where D is (element, vector, component, component)."""
        mesh = self._mesh

        def of_elements(elements: range) -> bsr_array:
            matrix = zeros_on(mesh.node_graph)
            for start in elements:
                some = slice(start, start + _CHUNK)
                own = self._matrices[some]
                stresses = (moduli[some] @ own.reshape(-1, *SHAPE, 30)).reshape(own.shape)
                _add(*unpacked(matrix), mesh.tets[some], own.swapaxes(1, 2) @ stresses)
            return matrix

        starts = range(0, len(mesh.tets), _CHUNK)
        first, second = side_by_side(of_elements, (starts[::2], starts[1::2]), _MOST_THREADS)
        first.data += second.data
        return first

    def tensors(self, stresses: Floats) -> Floats:
        """(element, point, 3, 3) [MPa]"""
        volumes, scaled = self._mesh.point_volumes, stresses / self.lengths[..., None]
        shares = np.sqrt(volumes / volumes.sum(axis=1, keepdims=True))
        means = scaled[:, MEAN, :1] + scaled[:, VARIATION, POINTS] / shares
        deviators = (2 / 3) ** 0.5 * np.tensordot(scaled[:, POINTS], _DEVIATORS, axes=1)
        return np.asarray(deviators + means[..., None, None] * np.eye(3))


def _matrices(part: Integration, material: Material) -> Floats:
    count, volumes = len(part.tets), part.volumes[..., None]
    matrices, bulk = np.zeros((count, *SHAPE, 30)), material.dilatation_stress / 3
    deviators = (part.gradients[:, :, None] @ _DEVIATORS).reshape(count, 4, 5, 30)
    matrices[:, POINTS] = np.sqrt(2 * material.lame[1] * volumes[..., None]) * deviators
    dilatations, whole = part.gradients.reshape(count, 4, 30), volumes.sum(axis=1)
    mean = np.sum(volumes * dilatations, axis=1) / whole
    matrices[:, VARIATION, POINTS] = np.sqrt(bulk * volumes) * (dilatations - mean[:, None])
    matrices[:, MEAN, 0] = np.sqrt(bulk * whole) * mean
    return matrices.reshape(count, 30, 30)


@compiled
def _add(
    starts: Indices, columns: Indices, blocks: Floats, tets: Indices, matrices: Floats
) -> None:
    places = np.empty(len(starts), dtype=np.uint32)
    for element in range(len(tets)):
        for i in range(10):
            row = tets[element, i]
            for block in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                places[columns[block]] = block
            for j in range(10):
                block = places[tets[element, j]]
                for a in range(3):
                    for b in range(3):
                        blocks[block, 3 * a + b] += matrices[element, 3 * i + a, 3 * j + b]
