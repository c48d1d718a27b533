"""Estimates how many unknowns a refined mesh will have."""

import numpy as np

from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.size_field import SizeField


def foreseen_unknowns(mesh: Mesh, size_field: SizeField) -> float:
    """If this mesh is also refined to the size field. Good to about a fifth."""
    corners = mesh.nodes[: mesh.corner_count]
    present = mesh.node_sizes[: mesh.corner_count]
    sizes = np.minimum(present, size_field.rounded().sizes_at(corners))
    along = 1 / (sizes / present)[mesh.tets[:, :4]].mean(axis=1)
    # A wall that is much thinner than the new elements are wide stays one element thick.
    through = np.clip(2 * mesh.element_heights / sizes[mesh.tets[:, :4]].mean(axis=1), 1, along)
    return float(mesh.nodes.size * np.mean(along**2 * through))
