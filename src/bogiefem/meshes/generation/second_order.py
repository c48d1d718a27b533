"""Adds the mid-edge nodes to gmsh's linear mesh.

gmsh places only those of the surface: for the straight edges inside it takes ten times as long.
"""

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.geometry.kernel import gmsh
from bogiefem.meshes.generation.diagnosis import TRIANGLE6, nodes_by_tag
from bogiefem.meshes.raw_mesh import EDGES

TET4 = 4  # gmsh's type of element


def quadratic_mesh() -> tuple[Floats, Indices]:
    """The nodes by gmsh's tags, and the 10-node elements. gmsh keeps only the curved surface."""
    mesh, linear = gmsh().model.mesh, nodes_by_tag()
    corners = mesh.getElementsByType(TET4)[1].reshape(-1, 4).astype(np.intp)
    mesh.clear(gmsh().model.getEntities(3))
    gmsh().option.setNumber("Mesh.Renumber", 0)  # or the corners would get other tags
    mesh.setOrder(2)
    triangles = mesh.getElementsByType(TRIANGLE6)[1].reshape(-1, 6).astype(np.intp)

    def keys(ends: Indices) -> Indices:
        return np.asarray(ends.min(axis=-1) * len(linear) + ends.max(axis=-1)).ravel()

    edges, numbers = np.unique(keys(corners[:, EDGES]), return_inverse=True)
    middles = (linear[edges // len(linear)] + linear[edges % len(linear)]) / 2
    on_surface = keys(triangles[:, EDGES[:3]])
    places = np.searchsorted(edges, on_surface) % len(edges)
    is_used = edges[places] == on_surface  # a face may belong to no solid
    middles[places[is_used]] = nodes_by_tag()[triangles[:, 3:].ravel()[is_used]]
    return np.r_[linear, middles], np.c_[corners, len(linear) + numbers.reshape(-1, 6)]
