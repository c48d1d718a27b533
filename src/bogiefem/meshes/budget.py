"""Foresees how many unknowns a refined mesh will have."""

import numpy as np
from scipy.spatial import KDTree

from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.seeds import GROWTH, REACH, Seeds


def foreseen_unknowns(mesh: Mesh, seeds: Seeds) -> float:
    """If the seeds are added to those of this mesh. Good to about a fifth."""
    corners = mesh.nodes[: mesh.corner_count]
    sizes = present = mesh.node_sizes[: mesh.corner_count]
    for size, points in seeds.by_size().items():
        distances = KDTree(points).query(corners)[0]
        sizes = np.minimum(sizes, size + GROWTH * np.maximum(distances - REACH * size, 0))
    splits = (sizes / present)[mesh.tets[:, :4]].mean(axis=1) ** -3
    return float(mesh.nodes.size * splits.mean())
