"""The element sizes that bring each mode's error to its tolerance, by equidistributing the error.

The constants are judgements. They steer the mesh and enter no error band.
"""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.mesh import mean_at_nodes
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.recovery import NodalStress
from bogiefem.stresses.refinement.edges import finest_at_edges
from bogiefem.stresses.refinement.sizes import if_worth_a_mesh

_AIM = 0.6  # of the tolerance: the error that the next mesh is sized for
_STEP_RANGE = (0.35, 0.7)  # the least and the most that an element size is multiplied by
_MARKED_BELOW = 0.9  # a node whose size would be multiplied by more is left as it is


def sizes_for_modes(
    level: ModelLevel,
    stresses: Sequence[NodalStress],
    errors: Floats,
    tolerances: Floats,
    *,
    is_open: bool,
) -> Floats:
    """For each node [mm], or infinity. The `stresses` are those of the modes' shapes.

    While the verdict `is_open`, singular edges get finer than their sufficient size.
    """
    sizes = np.full(len(level.mesh.nodes), np.inf)
    at_edges = level.joined(lambda body: finest_at_edges(body, is_open=is_open))
    for mode in np.flatnonzero(errors > tolerances).tolist():
        share = _AIM * tolerances[mode] / errors[mode]
        sizes = np.minimum(sizes, _sizes_for_mode(level, stresses[mode], share, at_edges))
    return sizes


def _sizes_for_mode(
    level: ModelLevel, stress: NodalStress, share: float, at_edges: Floats
) -> Floats:
    """To leave this share of its error in energy, but no finer than `at_edges` there."""
    mesh, by_element = level.mesh, stress.energy_errors + 1e-300
    # The energy's error falls as h⁴. These steps spread it evenly over the new elements.
    target = share * by_element.sum()
    even = (target / np.sum(by_element ** (3 / 7))) ** (1 / 4) * by_element ** (-1 / 7)
    steps = 1 / mean_at_nodes(mesh.tets, 1 / even)
    sizes = np.where(steps < _MARKED_BELOW, np.clip(steps, *_STEP_RANGE) * mesh.node_sizes, np.inf)
    # The error at a singular edge falls too slowly to pursue. That of a hinge near it does not.
    on_flank = level.joined(lambda body: _on_flank(body, stress, level.nodes_of(body)))
    sizes = np.where(on_flank, np.maximum(sizes, at_edges), sizes)
    return if_worth_a_mesh(mesh, sizes, by_element)


def _on_flank(body: MeshLevel, stress: NodalStress, nodes: slice) -> Mask:
    arrays = stress.tensors[nodes], stress.von_mises[nodes], stress.local_errors[nodes]
    zones = body.estimator.zones
    return zones.in_reach & zones.rises_to_edge(NodalStress(*arrays, stress.energy_errors))
