"""The mesh of a result, as plain arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

from bogiefem.core.arrays import Floats, Indices

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh


@dataclass(frozen=True)
class MeshResult:
    dofs: int
    elements: int
    nodes: Floats = field(repr=False, compare=False)  # (node, 3) [mm]
    tets: Indices = field(repr=False, compare=False)  # (element, 10), in VTK's order
    faces: dict[str, Indices] = field(repr=False, compare=False)  # (triangle, 6) each
    # The bushes and pins in contact with the part, by name. They are not judged.
    inserts: dict[str, MeshResult] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, mesh: Mesh, inserts: dict[str, Mesh] | None = None) -> Self:
        faces = {name: face.triangles for name, face in mesh.faces.items()}
        others: dict[str, MeshResult] = {name: cls.of(m) for name, m in (inserts or {}).items()}
        return cls(mesh.nodes.size, len(mesh.tets), mesh.nodes, mesh.tets, faces, others)
