"""How poorly a mesh shows plastic flow, and by how much that makes the part too strong.

Two indicators fall to zero with the elements' size. The roughness is the share of the strain that
averaging at the nodes changes. The leak is the traction that the elements put on a free surface,
as they do beside a notch or a joint that is narrower than they are.

The factors were set on notches, cracks, joints and plates with exact collapse loads. Lower ones
risk a wrong pass.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.plastic.law import lengths_of
from bogiefem.solver.plastic.strains import POINTS
from bogiefem.solver.plastic.structure import PlasticStructure
from bogiefem.stresses.nodal.recovery import smoothed

_FLAT = 8  # an element's size over its height, from which it locks in bending
_FREE = 0.15  # of the yield strength: a triangle with less traction counts as free
_USUAL_SHEAR, _USUAL_PULL = 0.15, 0.75  # likewise: what coarse elements leak in plain bending
_MOST_EXCESS = 0.98


@dataclass(frozen=True, eq=False)
class Indicators:
    """Of each element, or of a whole mechanism."""

    roughness: Floats
    leak: Floats
    locking: Floats  # the roughness, times how much flatter than `_FLAT` the element is

    @classmethod
    def of_elements(cls, structure: PlasticStructure, stress: Floats, strain: Floats) -> Self:
        mesh, strains = structure.model.mesh, structure.law.split(strain)[0][:, POINTS]
        scales, lengths = structure.operator.lengths[:, POINTS, None], lengths_of(strains)
        changes = lengths_of(strains - scales * smoothed(mesh, strains / scales))
        roughness = np.minimum(changes, lengths).sum(axis=1) / (lengths.sum(axis=1) + 1e-300)
        flatness = np.maximum(mesh.element_sizes / mesh.element_heights / _FLAT - 1, 0)
        return cls(roughness, _leaks(structure, stress), roughness * flatness)

    def averaged(self, weights: Floats) -> "Indicators":
        return Indicators(*(np.average(each, weights=weights) for each in vars(self).values()))

    @property
    def likely_excess(self) -> Floats:
        """As a share of the mesh's load."""
        of_roughness = 0.22 * self.roughness + 0.25 * self.roughness**2
        return np.asarray(np.clip(self.leak, of_roughness, 0.6))

    @property
    def most_excess(self) -> Floats:
        of_roughness = np.minimum(0.55 * self.roughness + 0.5 * self.roughness**2, _MOST_EXCESS)
        left = 1 - np.clip(2.6 * self.leak, of_roughness, _MOST_EXCESS)
        return np.asarray(1 - left / (1 + self.locking))


def _leaks(structure: PlasticStructure, stress: Floats) -> Floats:
    """Of each element: the mean of the greatest at its corners, over the yield strength."""
    mesh, stresses = structure.model.mesh, structure.law.split(stress)[0]
    skin, elements, normals = mesh.skin, mesh.skin_elements, mesh.skin.centre_normals
    middles, strengths = skin.triangles[:, 3:], structure.strengths[elements]
    # An even traction goes to a triangle's mid-side nodes alone.
    areas = np.bincount(middles.ravel(), skin.triangle_areas.repeat(3) / 3)[middles]
    applied = structure.operator.forces(stresses).reshape(-1, 3)[middles] / areas[..., None]
    is_free = np.median(lengths_of(applied), axis=1) < _FREE * strengths
    tensors = structure.operator.tensors(stresses)[elements].mean(axis=1)
    tractions = np.einsum("tab,tb->ta", tensors, normals) / strengths[:, None]
    across = np.sum(tractions * normals, axis=1)
    shear = 3**0.5 * lengths_of(tractions - across[:, None] * normals)
    shares = is_free * np.maximum(
        np.interp(shear, (_USUAL_SHEAR, 1), (0, 1)),
        np.interp(abs(across), (_USUAL_PULL, 1), (0, 1)),
    )
    at_nodes = np.zeros(len(mesh.nodes))
    np.maximum.at(at_nodes, skin.triangles[:, :3], shares[:, None])
    return np.asarray(at_nodes[mesh.tets[:, :4]].mean(axis=1))
