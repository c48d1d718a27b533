"""Patches: the parts of faces that lie within a distance of a point, meshed to their outline."""

from collections.abc import Iterator, Mapping

import numpy as np

from bogiefem.core.errors import InputError, RunError, naming
from bogiefem.core.formatting import format_point
from bogiefem.geometry.assembly.imprints import Ball, Imprint
from bogiefem.geometry.selectors import Patch
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

Patches = Mapping[str, tuple[str, Patch]]  # by their names, each with its face

_FARTHEST = 0.9  # of its radius: a point farther from the face leaves next to nothing of it
_ON_OUTLINE = 0.02  # of its radius


def patch_imprints(mesh: Mesh, patches: Patches) -> Iterator[tuple[str, Imprint]]:
    """Each with its body's name. The mesh has none of them yet."""
    for name, (on, patch) in patches.items():
        near, face = np.array(patch.near), mesh.face(on)
        if (distance := face.distance_to(near)) > _FARTHEST * patch.within:
            raise InputError(
                f"the patch '{name}' misses its face, as {format_point(near)} is "
                f"{distance:.3g} mm from it. Move the point onto the face."
            )
        normal = face.normals[np.linalg.norm(face.points - near, axis=1).argmin()]
        for body, place in mesh.bodies.items():
            own = place.part_of(face).by_patch()
            cut = [n for n, p in own.items() if _is_cut(p, patch)]
            if cut:
                yield body, Ball(tuple(cut), patch.near, patch.within, tuple(normal.tolist()))


def _is_cut(face: Surface, patch: Patch) -> bool:
    near = np.array(patch.near)
    farthest = np.linalg.norm(face.nodes[face.node_indices] - near, axis=1).max()
    return bool(face.distance_to(near) < (1 + _ON_OUTLINE) * patch.within < 1.1 * farthest)


def name_patches(mesh: Mesh, patches: Patches) -> Mesh:
    """The mesh, which has their outlines, with these among its faces."""
    faces = dict(mesh.faces)
    for name, (on, patch) in patches.items():
        with naming(f"the patch '{name}'"):
            faces[name] = _within(mesh.face(on), patch)
    return mesh.with_faces(faces) if patches else mesh


def _within(face: Surface, patch: Patch) -> Surface:
    inside = []
    for number, piece in face.by_patch().items():
        distances = np.linalg.norm(piece.points - patch.near, axis=1) / patch.within
        if distances.max() < 1 + _ON_OUTLINE and distances.min() < 1:
            inside.append(number)
        elif distances.min() < 1 - 2 * _ON_OUTLINE:
            inside = []
            break
    if not inside:
        raise RunError("the mesh does not follow its outline. Move it, or split the face in CAD.")
    return face.part(inside)
