"""The element sizes that bring each mode's error to its tolerance, by equidistributing the error.

The constants are judgements. They steer the mesh and enter no error band.
"""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import mean_at_nodes
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.refinement.sizes import without_marginal_sizes

_AIM = 0.6  # of the tolerance: the error that the next mesh is sized for
_STEP_RANGE = (0.35, 0.7)  # the least and the most that an element size is multiplied by
_MARKED_BELOW = 0.9  # a node whose size would be multiplied by more is left as it is


def sizes_for_modes(
    level: MeshLevel, energy_errors: Sequence[Floats], errors: Floats, tolerances: Floats
) -> Floats:
    """For each node [mm], or infinity. Each mode has its `energy_errors` by element."""
    mesh, steps = level.mesh, np.full(len(level.mesh.nodes), np.inf)
    for mode in np.flatnonzero(errors > tolerances).tolist():
        by_element = energy_errors[mode] + 1e-300
        target = by_element.sum() * _AIM * tolerances[mode] / errors[mode]
        # The energy's error falls as h⁴. These steps spread it evenly over the new elements.
        even = (target / np.sum(by_element ** (3 / 7))) ** (1 / 4) * by_element ** (-1 / 7)
        steps = np.minimum(steps, 1 / mean_at_nodes(mesh.tets, 1 / even))
    sizes = np.where(steps < _MARKED_BELOW, np.clip(steps, *_STEP_RANGE) * mesh.node_sizes, np.inf)
    # Beyond the sufficient size, elements at a singular edge would only raise its peak.
    zones = level.estimator.zones
    sizes = np.where(zones.in_reach, np.maximum(sizes, zones.sufficient_sizes), sizes)
    return without_marginal_sizes(level, sizes)
