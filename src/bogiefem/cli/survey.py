"""The bodies, faces and likely connections of a part, as `faces` and `init` show them."""

import re
from dataclasses import dataclass, replace
from typing import Self

from bogiefem.geometry.assembly.table import BodyTable
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.loadcases.connections.proposals import Proposal, proposals
from bogiefem.meshes.faces.listing import ListedFace, list_faces
from bogiefem.meshes.generation.bodies import Geometry, layout_of
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MeshOptions


@dataclass(frozen=True)
class Survey:
    mesh: Mesh
    faces: list[ListedFace]
    bodies: dict[str, int | None]  # of an assembly, each with the number of its solid if needed
    connections: list[Proposal]

    @classmethod
    def of(cls, geometry: Geometry) -> Self:
        mesh, layout = geometry.mesh({}), geometry.layout
        faces = list_faces(mesh)
        if layout is None:
            return cls(mesh, faces, {}, [])
        return cls(mesh, faces, dict.fromkeys(mesh.bodies), list(proposals(mesh, layout, faces)))

    @classmethod
    def of_solids(cls, blueprint: Blueprint, options: MeshOptions) -> Self:
        """With a body for each solid."""
        layout = layout_of(blueprint, None)
        labels = [re.sub(r"\W+", "_", s.label).strip("_") or "body" for s in layout.shapes.values()]
        names = [
            label if labels.count(label) == 1 and label != "body" else f"{label}_{number}"
            for number, label in enumerate(labels, 1)
        ]
        if len(set(names)) < len(names):
            names = [f"{label}_{number}" for number, label in enumerate(labels, 1)]
        tables = [BodyTable(name=name, solid=number) for number, name in enumerate(names, 1)]
        survey = cls.of(Geometry.of_assembly(blueprint, tables, options, {}))
        return replace(survey, bodies={name: number for number, name in enumerate(names, 1)})

    def face_name(self, place: int) -> str:
        face = self.faces[place]
        return f"{face.kind}_{place + 1}"

    def connection_name(self, proposal: Proposal) -> str:
        alike = [each for each in self.connections if each.bodies == proposal.bodies]
        return "_".join(proposal.bodies) + (f"_{alike.index(proposal) + 1}" if alike[1:] else "")
