"""The error of a displacement at every node, by weighting Zienkiewicz and Zhu's estimate.

The error of the whole part's energy says little of a soft detail that holds a small share of it.
A node's error is the product of two errors in energy: the case's own, and that of a unit force at
the node (the dual problem of goal-oriented estimation). One solve gives it for all nodes at once.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.checks.display import magnitudes
from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import joined
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY
from bogiefem.stresses.nodal.recovery import error_forces, joined_stress, recover

_TOLERANCE = 1e-6  # of the solve: a soft detail's forces may be a small share of them all
_AT_A_TIME = 32  # cases
# Flat elements lock, and the estimate sees ever less of that. With this aspect ratio, the band was
# at least 1.27 times plate theory on 108 clamped floors of 20 to 200 thicknesses across.
_LOCKS_FROM = 4.5


def locking_weights(mesh: Mesh) -> Floats:
    """How many times each element's error counts."""
    aspect_ratios = mesh.aspect_ratios[mesh.tets].max(axis=1)
    return np.asarray(np.maximum(aspect_ratios / _LOCKS_FROM, 1) ** 4)


def nodal_errors(structure: Structure, displacements: Sequence[Floats]) -> Iterator[Floats]:
    """For each displacement, how much further each node may move [mm]."""
    weights = [DEFLECTION_OVER_ENERGY * locking_weights(b.mesh) for b in structure.model.bodies]

    def forces_of(displacement: Floats) -> Floats:
        own = zip(structure.model.split(displacement), weights, strict=True)
        return joined(error_forces(b.mesh, b.material, moved, w) for (b, moved), w in own)

    for start in range(0, len(displacements), _AT_A_TIME):
        some = displacements[start : start + _AT_A_TIME]
        forces = [forces_of(each).ravel() for each in some]
        for error in structure.solve(np.stack(forces, axis=1), _TOLERANCE).T:
            yield magnitudes(error.reshape(-1, 3))


def element_shares(
    structure: Structure, energy_errors: Floats, node: int, direction: Floats
) -> Floats:
    """Of the error of one node's motion in a direction, from the case's errors in energy."""
    mesh, force = structure.mesh, np.zeros_like(structure.mesh.nodes)
    force[node] = direction
    dual = structure.solve(force.reshape(-1, 1)).reshape(-1, 3)
    of_dual = [recover(b.mesh, b.material, own) for b, own in structure.model.split(dual)]
    return locking_weights(mesh) * np.sqrt(energy_errors * joined_stress(of_dual).energy_errors)
