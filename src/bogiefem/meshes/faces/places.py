"""Says in words where on a part a node lies."""

import numpy as np

from bogiefem.meshes.faces.descriptions import kind_of_face
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

_MOST_NAMED = 2


def faces_at(mesh: Mesh, node: int) -> tuple[str, ...]:
    return tuple(name for name, face in mesh.faces.items() if node in face.node_indices)


def place_in_words(mesh: Mesh, node: int, body: str | None = None) -> str:
    """Its named faces. Or else what its face is, and how far off the nearest named one lies."""
    if body:
        return f"{body}: {place_in_words(mesh, node)}"
    if names := faces_at(mesh, node):
        return "on " + " and ".join(f"'{name}'" for name in names[:_MOST_NAMED])
    patches = np.unique(mesh.skin.patches[(mesh.skin.triangles == node).any(axis=1)])
    kinds = sorted(_named_by_shape(mesh.skin.part(patch)) for patch in patches[:_MOST_NAMED])
    words = ("inside the part", "on {}", "where {} meets {}")[len(kinds)].format(*kinds)
    distances = {name: face.distance_to(mesh.nodes[node]) for name, face in mesh.faces.items()}
    if not distances:
        return words
    nearest = min(distances, key=distances.__getitem__)
    return f"{words}, {float(f'{distances[nearest]:.2g}'):g} mm from '{nearest}'"


def _named_by_shape(face: Surface) -> str:
    kind = kind_of_face(face)
    if kind == "plane":
        return "a plane"
    if face.cylinder is None:
        is_hollow = face.is_hollow.mean() > 0.5
        return "a hollow curved face" if is_hollow else "a curved face"
    radius = face.cylinder.radius
    size = f"R{radius:.3g}" if kind in ("fillet", "round") else f"Ø{2 * radius:.4g}"
    return f"a {kind} {size}"
