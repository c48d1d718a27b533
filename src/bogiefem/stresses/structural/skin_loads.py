"""The traction of the loads and reactions on each triangle of the skin, from the nodal forces.

The stresses cannot give it: at a singular edge they can be many times the load there.
"""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import Mesh
from bogiefem.stresses.singular.boundary import Boundary


class SkinLoads:
    def __init__(self, mesh: Mesh, boundary: Boundary) -> None:
        self._tets, self._middles = mesh.tets, mesh.skin.triangles[:, 3:]
        # A mid-side node has a third of the force on each of its two triangles.
        thirds = np.repeat(mesh.skin.triangle_areas * boundary.is_loaded / 3, 3)
        areas = np.bincount(self._middles.ravel(), thirds)[self._middles]
        # But on the border of a patch it mixes two loads.
        patches = boundary.patches[mesh.skin_edges.sides]
        is_taken = ~np.isin(self._middles, mesh.skin_edges.nodes[patches[:, 0] != patches[:, 1], 2])
        is_taken[~is_taken.any(axis=1)] = True
        shares = is_taken / is_taken.sum(axis=1, keepdims=True)
        self._weights = shares / np.where(areas > 0, areas, np.inf)

    def tractions(self, element_forces: Floats) -> Floats:
        """(triangle, 3) [MPa], from the forces that hold each element in its strained shape."""
        nodal = [np.bincount(self._tets.ravel(), f) for f in element_forces.reshape(-1, 3).T]
        return np.stack([np.sum(f[self._middles] * self._weights, axis=1) for f in nodal], axis=1)
