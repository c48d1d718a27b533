"""Builds the model of a mesh and its loading."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.errors import InputError, naming
from bogiefem.loadcases.cases import AtRest, Loading
from bogiefem.loadcases.connections.building import Connector
from bogiefem.loadcases.connections.springs import require_whole_spring
from bogiefem.loadcases.connections.tables import Spring
from bogiefem.loadcases.masses import with_faces_of
from bogiefem.loadcases.model import Body, Model
from bogiefem.loadcases.nodal_cases import checked_moves, nodal_cases
from bogiefem.loadcases.restraints import LiftingRestraint
from bogiefem.loadcases.symmetry import planes_of
from bogiefem.materials import Material
from bogiefem.meshes.joined import JoinedMesh, bodies_with, join
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface


def build_model(
    part: Mesh,
    materials: Sequence[Material],
    loading: Loading,
    inserts: Mapping[str, Mesh] | None = None,
) -> Model:
    """With a material for each of the part's bodies, and a mesh for each bush or pin."""
    if loading.require:
        loading.require(part)
    part, inserts = with_faces_of(loading.masses, part), inserts or {}
    mesh = _with_inserts(part, inserts, loading) if inserts else part
    names, places = [*part.bodies, *inserts], list(mesh.bodies.values())
    meshes = [*(body.mesh for body in part.bodies.values()), *inserts.values()]
    hosts = (names.index(bodies_with(part, part.face(c.on))[0]) for c in loading.contacts)
    materials = [
        *materials,
        *(c.material(materials[host]) for c, host in zip(loading.contacts, hosts, strict=True)),
    ]
    restraints = []
    for support in loading.supports:
        with naming(f"{support.kind} support on '{support.on}'"):
            restraints.append(support.on_mesh(mesh, loading.supports))

    connector = Connector(mesh, materials, [case.end_of for case in loading.cases])
    for index, contact in enumerate(loading.contacts, len(part.bodies)):
        connector.insert(contact, index, _outside(mesh, index))
    for connection in loading.connections:
        connector.connect(connection)
    for each in restraints:
        if isinstance(each, LiftingRestraint) and not each.flexibility.count_nonzero():
            connector.rest(each.face)

    loaded = _loaded_faces(loading)
    bodies = [
        Body(
            name,
            own,
            material,
            tuple(r.within(places[index]) for r in restraints if r.name in own.faces),
            (),
            loaded.intersection(own.faces),
            tuple(connector.joints[index]),
        )
        for index, (name, own, material) in enumerate(zip(names, meshes, materials, strict=True))
    ]
    planes = [plane for plane in planes_of(part, loading.supports) if plane.is_bounding]
    for mass in loading.masses:
        mass.require_whole(planes, part.extent)
    for spring in (each for each in loading.connections if isinstance(each, Spring)):
        require_whole_spring(part, spring, planes)
    cases = [
        nodal_cases(case, mesh, bodies, checked_moves(case, mesh, restraints, planes))
        for case in loading.cases
    ]
    model = Model(
        mesh,
        tuple(replace(b, cases=tuple(c[index] for c in cases)) for index, b in enumerate(bodies)),
        tuple(restraints),
        tuple(connector.connections),
        loading.masses,
        part if inserts else None,
    )
    if not any(isinstance(case, AtRest) for case in loading.cases):
        _require_loads(model)
    return model


def _with_inserts(part: Mesh, inserts: Mapping[str, Mesh], loading: Loading) -> Mesh:
    for mass in loading.masses:
        if any(mass.name in insert.faces for insert in inserts.values()):
            raise InputError(f"a contact has a face '{mass.name}'. Give the mass another name.")
    bodies = {name: body.mesh for name, body in part.bodies.items()}
    mesh = join(bodies | {f"the contact {name}": insert for name, insert in inserts.items()})
    return replace(mesh, coincident=part.coincident) if isinstance(part, JoinedMesh) else mesh


def _outside(mesh: Mesh, insert: int) -> Surface:
    """The one face of a bush or pin that has no name."""
    body = list(mesh.bodies.values())[insert]
    named = np.concatenate([face.patches for face in body.mesh.faces.values()])
    return mesh.skin.part(np.setdiff1d(body.mesh.skin.patches, named) + body.first_patch)


def _loaded_faces(loading: Loading) -> frozenset[str]:
    acting = (*loading.supports, *loading.contacts, *(a for c in loading.cases for a in c.loads))
    sprung = (n for each in loading.connections if isinstance(each, Spring) for n in each.between)
    return frozenset([*(getattr(each, "on", "") for each in acting), *sprung])


def _require_loads(model: Model) -> None:
    is_pressed = any(contact.gaps.min(initial=0) < 0 for contact in model.contacts)
    for index, name in enumerate(model.case_names):
        is_loaded = any(body.cases[index].forces.any() for body in model.bodies)
        if not (is_pressed or is_loaded or model.is_moved(index)):
            raise InputError(f"case '{name}' puts no load on the part. Add one, or remove it.")
