"""Meshes the bush or pin that fills a meshed bore."""

import numpy as np

from bogiefem.core.errors import InputError
from bogiefem.geometry.parts import insert
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MeshOptions
from bogiefem.meshes.size_field import SizeField

# Two cylinders of fewer elements touch each other at their facets.
_LEAST_PER_CIRCLE = 24


def mesh_insert(mesh: Mesh, face: str, name: str, bore: float | None) -> Mesh:
    """As long as the face, and nearly as fine. Its own faces are NAME_ends and NAME_bore."""
    hole, cylinder = mesh.face(face), mesh.cylinder(face)
    along = cylinder.along(mesh.nodes[hole.node_indices])
    diameter, length = 2 * cylinder.radius, float(np.ptp(along))
    if not hole.is_hollow_cylinder:
        raise InputError(f"the face '{face}' is the outside of a cylinder. Name a bore.")
    if hole.area < 0.5 * np.pi * diameter * length or not hole.is_closed_ring:
        raise InputError(f"the face '{face}' is only part of a bore. Name all the faces round it.")
    if bore and bore > 0.98 * diameter:
        raise InputError(f"a bore of {bore:g} leaves no wall within Ø{diameter:.4g}. Reduce it.")

    corners = np.unique(hole.triangles[:, :3])
    size = min(np.pi * diameter / _LEAST_PER_CIRCLE, 2 * (diameter - (bore or 0)))
    size_field = SizeField(mesh.nodes[corners], 1.5 * mesh.node_sizes[corners])
    start = cylinder.centre + along.min() * cylinder.axis
    solid = insert.blueprint(start, length * cylinder.axis, diameter, bore, size)
    meshed = generate(solid, MeshOptions(), {}, size_field)
    curved = np.concatenate([side.patches for side in meshed.faces.values()])
    faces = {f"{name}_ends": meshed.skin.part(np.setdiff1d(meshed.skin.patches, curved))}
    if bore:
        faces[f"{name}_bore"] = meshed.face("bore")
    return meshed.with_faces(faces)
