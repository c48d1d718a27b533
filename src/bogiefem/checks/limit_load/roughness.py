"""How poorly a mesh shows a plastic strain, and by how much that makes the part too strong.

The roughness of a mechanism is the share of its dissipation that lies in the difference between its
strain and the strain averaged at the nodes. It falls to zero with the elements' size. The factors
here were set on notches, cracks, shear joints and plates with exact collapse loads, on which the
mesh's excess was 0.16 to 0.67 times the roughness. Lower ones risk a wrong pass.
"""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.plastic.law import lengths_of
from bogiefem.solver.plastic.strains import POINTS
from bogiefem.solver.plastic.structure import PlasticStructure
from bogiefem.stresses.nodal.recovery import smoothed

_MOST_LOCAL_EXCESS = 0.4
_FLAT = 8  # an element's size over its height


def likely_excess(roughness: float) -> float:
    """As a share of the mesh's load."""
    return 0.22 * roughness + 0.25 * roughness**2


def most_excess(roughness: Floats) -> Floats:
    return np.asarray(np.minimum(0.55 * roughness + 0.5 * roughness**2, 0.7))


def locking(mesh: Mesh) -> Floats:
    """For each element: one that is far wider than its wall is too strong in bending.

    The part's load is then up to 1 + this times its roughness too high. A plate under elements 100
    times its thickness bore 4 times its true load.
    """
    return np.asarray(np.maximum(mesh.element_sizes / mesh.element_heights - _FLAT, 0) / _FLAT)


def rough_dissipation(structure: PlasticStructure, stress: Floats, flow: Floats) -> Floats:
    """Each element's part of the roughness of a mechanism, whose strain is `flow`."""
    stresses, flows = (structure.law.split(each)[0][:, POINTS] for each in (stress, flow))
    rough = lengths_of(stresses) * _rough_strains(structure, flows)
    return np.asarray(rough.sum(axis=1) / np.vdot(stresses, flows))


def local_excess(structure: PlasticStructure, strain: Floats) -> Floats:
    """The share of its strength that each element may owe to its size, from its own strain."""
    strains = structure.law.split(strain)[0][:, POINTS]
    rough, lengths = _rough_strains(structure, strains).sum(axis=1), lengths_of(strains)
    beside_yield = rough / np.maximum(lengths, structure.law.radii[:, POINTS]).sum(axis=1)
    left = 1 - np.minimum(most_excess(beside_yield), _MOST_LOCAL_EXCESS)
    # A locked element shows little strain, so that is not set beside the yield strain.
    locked = locking(structure.model.mesh) * rough / np.maximum(lengths.sum(axis=1), 1e-300)
    return np.asarray(1 - left / (1 + locked))


def _rough_strains(structure: PlasticStructure, vectors: Floats) -> Floats:
    """(element, point)"""
    scales = structure.operator.lengths[:, POINTS, None]
    changes = vectors - scales * smoothed(structure.model.mesh, vectors / scales)
    return np.minimum(lengths_of(changes), lengths_of(vectors))
