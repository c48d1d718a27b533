"""Meshes each body of a part by itself, joins the meshes, and names the faces on them."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from bogiefem.core.errors import InputError, naming
from bogiefem.geometry.assembly.imprints import Imprint, imprinted
from bogiefem.geometry.assembly.layout import Layout, take_apart
from bogiefem.geometry.assembly.table import PART, BodyTable
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.mapped import Mapped
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.faces.patches import Patches, name_patches
from bogiefem.meshes.faces.selection import name_faces
from bogiefem.meshes.files.part import GivenMesh
from bogiefem.meshes.generation.cache import call_cached
from bogiefem.meshes.generation.generate import generate, generate_ahead
from bogiefem.meshes.joined import JoinedMesh, join
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MeshOptions
from bogiefem.meshes.size_field import SizeField
from bogiefem.runtime.threads import side_by_side

SizeFields = Mapping[str, SizeField]  # by body

_TIME_LIMIT = 900  # s
_MOST_MESHERS = 4  # at once
_LEAST_SHARE = 0.1


@dataclass(frozen=True)
class Geometry:
    """All that a part's meshes are made from."""

    blueprints: Mapping[str, Blueprint]  # of its bodies
    options: MeshOptions
    faces: Mapping[str, Selector]
    patches: Patches = field(default_factory=dict)
    layout: Layout | None = None  # of an assembly
    own_faces: Mapping[str, Selector] = field(default_factory=dict)  # of a built-in one

    @classmethod
    def of_part(cls, part: Blueprint, options: MeshOptions, faces: Mapping[str, Selector]) -> Self:
        return cls({PART: part}, options, faces)

    @classmethod
    def of_assembly(
        cls,
        whole: Blueprint,
        bodies: Sequence[BodyTable] | None,
        options: MeshOptions,
        faces: Mapping[str, Selector],
    ) -> Self:
        layout = layout_of(whole, bodies)
        share, blueprints = max(1 / len(layout.shapes), _LEAST_SHARE), {}
        for name, shape in layout.shapes.items():
            size = whole.bodies[name].mesh_size if whole.bodies else None
            blueprints[name] = Blueprint(shape.build, mesh_size=size, share=share)
        return cls(blueprints, options, faces, layout=layout, own_faces=whole.faces)

    def with_imprints(self, imprints: Iterable[tuple[str, Imprint]], patches: Patches) -> Self:
        by_body = defaultdict[str, list[Imprint]](list)
        for body, imprint in imprints:
            if isinstance(self.blueprints[body], GivenMesh | Mapped):
                raise InputError(
                    "a patch is cut into the part's CAD faces, and this part has none that can be "
                    "cut. Remove the patch, and name a face or a group."
                )
            by_body[body].append(imprint)
        divided = {body: imprinted(self.blueprints[body], own) for body, own in by_body.items()}
        return replace(self, blueprints={**self.blueprints, **divided}, patches=patches)

    def mesh(self, fields: SizeFields, last: Mesh | None = None, kept: Iterable[str] = ()) -> Mesh:
        """The `kept` bodies keep the mesh that they have in the `last`."""
        known, kept = _own_meshes(last) if last else {}, set(kept)

        def of_body(name: str) -> Mesh:
            if name in kept:
                return known[name]
            remedy = known[name].remedy if known else None
            if self.layout is None:
                return generate(self.blueprints[name], self.options, {}, fields.get(name), remedy)
            with naming(f"body '{name}'"):
                return generate(self.blueprints[name], self.options, {}, fields.get(name), remedy)

        if self.layout is None:
            mesh = of_body(PART)
        else:
            meshes = side_by_side(of_body, self.blueprints, _MOST_MESHERS)
            mesh = _as_assembly(join(dict(zip(self.blueprints, meshes, strict=True))), self.layout)
        return name_patches(name_faces(name_faces(mesh, self.own_faces), self.faces), self.patches)

    def mesh_ahead(self, fields: SizeFields | None, last: Mesh) -> None:
        """Starts on a likely `mesh` of a single body. Without `fields`, only its solid is built."""
        if self.layout is None:
            generate_ahead(
                self.blueprints[PART], self.options, fields[PART] if fields else None, last.remedy
            )


def layout_of(whole: Blueprint, bodies: Sequence[BodyTable] | None) -> Layout:
    """Without `bodies`, each solid is one."""
    tables = bodies and [table.model_copy(update={"material": None}) for table in bodies]
    job = functools.partial(take_apart, whole, tables)
    return call_cached(job, name="gmsh", time_limit=_TIME_LIMIT, cure="Check the geometry.")


def _own_meshes(mesh: Mesh) -> dict[str, Mesh]:
    """As they were before the study's faces were named on them."""
    bodies = mesh.places if isinstance(mesh, JoinedMesh) else mesh.bodies
    return {name: body.mesh for name, body in bodies.items()}


def _as_assembly(mesh: JoinedMesh, layout: Layout) -> JoinedMesh:
    firsts = {name: body.first_patch for name, body in mesh.places.items()}
    coincident = frozenset(
        (one + firsts[touch.bodies[0]], other + firsts[touch.bodies[1]])
        for touch in layout.touches
        for one, other in touch.shared
    )
    return replace(mesh, coincident=coincident, notes=(*layout.notes, *mesh.notes))
