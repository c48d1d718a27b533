"""The meshes of several bodies as one, in which they share no node."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.mesh import Integration, Mesh, Submesh
from bogiefem.meshes.surface import Surface, united


@dataclass(frozen=True, eq=False)
class JoinedMesh(Mesh):
    """Its nodes and elements are those of one body after another.

    Points, rays and cuts are sought in each body's own mesh: here they would cross into the next.
    """

    places: Mapping[str, Submesh] = field(default_factory=dict)
    coincident: frozenset[tuple[int, int]] = frozenset()  # CAD faces that lie in each other

    @cached_property
    def bodies(self) -> Mapping[str, Submesh]:
        """Each has what lies on it of the named faces."""

        def named(body: Submesh) -> Submesh:
            parts = {name: body.part_of(face) for name, face in self.faces.items()}
            faces = {name: part for name, part in parts.items() if len(part.triangles)}
            return replace(body, mesh=body.mesh.with_faces(faces))

        return {name: named(body) for name, body in self.places.items()}

    @cached_property
    def tets(self) -> Indices:
        return np.concatenate([part.tets for part in self.integration])

    @cached_property
    def corners(self) -> Indices:
        return np.concatenate([b.mesh.corners + b.first_node for b in self.places.values()])

    @property
    def corner_count(self) -> int:
        return len(self.corners)

    @cached_property
    def skin_sides(self) -> Indices:
        meshes = [body.mesh for body in self.places.values()]
        starts = np.cumsum([0, *(4 * len(mesh.tets) for mesh in meshes)])
        return np.concatenate([m.skin_sides + s for m, s in zip(meshes, starts, strict=False)])

    @cached_property
    def integration(self) -> tuple[Integration, ...]:
        return tuple(
            replace(part, tets=part.tets + body.first_node, body=index)
            for index, body in enumerate(self.places.values())
            for part in body.mesh.integration
        )

    def with_faces(self, faces: Mapping[str, Surface]) -> Mesh:
        mesh = super().with_faces(faces)
        vars(mesh).pop("bodies", None)
        return mesh


def join(meshes: Mapping[str, Mesh]) -> JoinedMesh:
    """Faces that have the same name become one."""
    places, node, patch = dict[str, Submesh](), 0, 0
    for name, mesh in meshes.items():
        _ = mesh.integration  # now, so that its copies with other faces share it
        places[name] = Submesh(mesh, node, patch)
        node += len(mesh.nodes)
        patch += int(max([mesh.skin.patches.max(), *mesh.whole_faces.values()])) + 1

    def moved(surface: Surface, body: Submesh, nodes: Floats) -> Surface:
        triangles, patches = surface.triangles + body.first_node, surface.patches + body.first_patch
        return replace(surface, nodes=nodes, triangles=triangles, patches=patches)

    nodes = np.concatenate([mesh.nodes for mesh in meshes.values()])
    true_nodes = np.concatenate([mesh.true_skin.nodes for mesh in meshes.values()])
    skin = united([moved(body.mesh.skin, body, nodes) for body in places.values()])
    faces = defaultdict[str, list[Surface]](list)
    for body in places.values():
        for name, face in body.mesh.faces.items():
            faces[name].append(moved(face, body, nodes))
    return JoinedMesh(
        None,
        skin,
        {name: united(parts) for name, parts in faces.items()},
        replace(skin, nodes=true_nodes),
        tuple(note for mesh in meshes.values() for note in mesh.notes),
        flaw=next((mesh.flaw for mesh in meshes.values() if mesh.flaw), ""),
        whole_faces={
            piece + body.first_patch: whole + body.first_patch
            for body in places.values()
            for piece, whole in body.mesh.whole_faces.items()
        },
        places=places,
    )


def bodies_with(mesh: Mesh, face: Surface) -> list[str]:
    """The names of those that the face lies on."""
    return [name for name, body in mesh.bodies.items() if body.has(face.triangles[:, 0]).any()]
