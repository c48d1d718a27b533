"""A supported or loaded patch as a net section: its force, spread as a linear traction.

No plane cuts a patch off that is curved, level with the faces round it, or sunk into them.
"""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.rigid import rigid_motions, symmetric_motions
from bogiefem.meshes.mesh import Mesh
from bogiefem.stresses.singular.boundary import Boundary
from bogiefem.stresses.structural.section_cutter import NetSection


def patch_section(mesh: Mesh, boundary: Boundary, is_member: Mask) -> NetSection:
    """Of some connected triangles of the skin."""
    face, edges = mesh.skin.where(is_member), mesh.skin_edges
    is_own = np.zeros(len(mesh.nodes), dtype=bool)
    is_own[face.triangles] = True
    if not boundary.is_held[is_member].any():  # its force must not take in a support's next to it
        is_own[mesh.skin.triangles[boundary.is_held]] = False
    is_beside = is_member[edges.sides[:, ::-1]] & ~is_member[edges.sides]
    mirrors = edges.normals[is_beside & boundary.is_mirror[edges.sides]]
    elements = np.flatnonzero(is_own[mesh.tets].any(axis=1))

    # What a plane of symmetry takes of the force does no work on these motions.
    mixes = symmetric_motions(mirrors)
    motions = np.tensordot(mixes, rigid_motions(face.points - face.centroid), axes=1)
    inertia = np.einsum("ipa,jpa,p->ij", motions, motions, face.areas)
    at_nodes = rigid_motions(mesh.nodes[face.triangles.ravel()] - face.centroid)
    tractions = at_nodes.transpose(1, 2, 0) @ mixes.T @ np.linalg.solve(inertia, mixes)
    return NetSection(
        elements,
        ~is_own[mesh.tets[elements]],
        face.area,
        face.centroid,
        _local_axes(face.normals_at_nodes.reshape(-1, 3)) @ tractions,
        face.node_indices,
    )


def _local_axes(normals: Floats) -> Floats:
    """(point, 3, 3): two tangents, and the normal or its opposite."""
    return np.asarray(np.linalg.svd(normals[:, None])[2][:, ::-1])
