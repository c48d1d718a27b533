"""The mesh of a result, as plain arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

import numpy as np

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
    bodies: dict[str, slice] = field(default_factory=dict, repr=False, compare=False)  # their nodes

    @property
    def body_numbers(self) -> dict[str, Floats]:
        """The point array that tells an assembly's bodies apart, from 1. None for a single one."""
        counts = [own.stop - own.start for own in self.bodies.values()]
        return {"body": np.repeat(np.arange(len(counts)) + 1.0, counts)} if counts[1:] else {}

    @classmethod
    def of(cls, mesh: Mesh, inserts: dict[str, Mesh] | None = None) -> Self:
        faces = {name: face.triangles for name, face in mesh.faces.items()}
        others: dict[str, MeshResult] = {name: cls.of(m) for name, m in (inserts or {}).items()}
        bodies = {name: body.nodes for name, body in mesh.bodies.items()}
        return cls(mesh.nodes.size, len(mesh.tets), mesh.nodes, mesh.tets, faces, others, bodies)
