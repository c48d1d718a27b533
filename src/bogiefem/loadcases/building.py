"""Builds the model of a mesh and its loading, and checks each load's resultant."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, RunError, naming, suggest
from bogiefem.loadcases.cases import AtRest, Case, Loading
from bogiefem.loadcases.connections.contacts import Contact
from bogiefem.loadcases.connections.interfaces import join
from bogiefem.loadcases.masses import with_faces_of
from bogiefem.loadcases.model import Body, ContactConnection, Model, NodalCase
from bogiefem.loadcases.restraints import Restraint
from bogiefem.loadcases.rigid import ALIGNED, largest_force, resultant
from bogiefem.loadcases.symmetry import Plane, planes_of
from bogiefem.materials import Material
from bogiefem.meshes.generation.inserts import mesh_insert
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.threads import side_by_side

_MOST_MESHERS = 4  # at once
_RESULTANT_TOLERANCE = 1e-8
_MOST_INTERFERENCE = 0.02  # of the diameter: ten times what steel takes elastically


def mesh_inserts(mesh: Mesh, loading: Loading) -> dict[str, Mesh]:
    meshes = side_by_side(functools.partial(_insert, mesh), loading.contacts, _MOST_MESHERS)
    return {contact.name: each for contact, each in zip(loading.contacts, meshes, strict=True)}


def _insert(mesh: Mesh, contact: Contact) -> Mesh:
    with naming(f"contact '{contact.name}'"):
        insert = mesh_insert(mesh, contact.on, contact.name, contact.bore)
        if taken := insert.faces.keys() & mesh.faces:
            raise InputError(f"the part has a face '{min(taken)}' too. Rename the contact.")
        most = _MOST_INTERFERENCE * 2 * mesh.cylinder(contact.on).radius
        if (greatest := contact.interferences["max"]) > most:
            raise InputError(
                f"no fit has an interference of {greatest:g} mm. "
                'Bare numbers are mm: write a unit, as in "40 µm".'
            )
    return insert


def build_model(
    mesh: Mesh, material: Material, loading: Loading, inserts: Mapping[str, Mesh] | None = None
) -> Model:
    mesh, inserts = with_faces_of(loading.masses, mesh), inserts or {}
    for name in {mass.name for mass in loading.masses}.intersection(_faces_of(inserts.values())):
        raise InputError(f"a contact has a face '{name}'. Give the mass another name.")
    faces = _faces_of([mesh, *inserts.values()])
    bodies, connections = [], []
    for contact in loading.contacts:
        insert = inserts[contact.name]
        bodies.append(_body(contact.name, insert, contact.material(material), loading, faces))
        fits = np.array([contact.interferences[case.fit] for case in loading.cases])
        interface = join(mesh, contact.on, insert)
        connections.append(ContactConnection(contact.name, (0, len(bodies)), interface, fits))
    model = Model((_body("part", mesh, material, loading, faces), *bodies), tuple(connections))
    if not any(isinstance(case, AtRest) for case in loading.cases):
        _require_loads(model)
    return model


def _faces_of(meshes: Iterable[Mesh]) -> list[str]:
    return [name for mesh in meshes for name in mesh.faces]


def _body(name: str, mesh: Mesh, material: Material, loading: Loading, faces: list[str]) -> Body:
    """One body, with what acts on it. `faces` are those of all the bodies."""
    restraints = []
    for support in loading.supports:
        with naming(f"{support.kind} support on '{support.on}'"):
            if _is_on(mesh, support.on, faces):
                restraints.append(support.on_mesh(mesh, loading.supports))
    planes = [plane for plane in planes_of(mesh, loading.supports) if plane.is_bounding]
    cases = tuple(
        replace(
            _nodal_case(case, mesh, material, faces), moves=_moves(case, mesh, restraints, planes)
        )
        for case in loading.cases
    )
    acting = (*loading.supports, *loading.contacts, *(a for c in loading.cases for a in c.loads))
    loaded = frozenset(getattr(each, "on", "") for each in acting).intersection(mesh.faces)
    masses = tuple(mass for mass in loading.masses if mass.name in mesh.faces)
    for mass in masses:
        mass.require_whole(planes, mesh.extent)
    return Body(name, mesh, material, tuple(restraints), cases, loaded, masses)


def _is_on(mesh: Mesh, face: str | None, faces: list[str]) -> bool:
    if face is not None and face not in faces:
        raise InputError(f"there is no face named '{face}'. {suggest(face, faces)}")
    return face is None or face in mesh.faces


def _nodal_case(case: Case, mesh: Mesh, material: Material, faces: list[str]) -> NodalCase:
    forces, resultants = np.zeros_like(mesh.nodes), np.zeros((len(case.loads), 6))
    faceting, points, linear = 0.0, np.zeros((len(case.loads), 3)), []
    for index, load in enumerate(case.loads):
        place = f"case '{case.name}', load {index + 1} ({load.kind})"
        with naming(place):
            if not _is_on(mesh, getattr(load, "on", None), faces):
                continue
            nodal = load.on_mesh(mesh, material)
        error = largest_force(resultant(mesh.nodes, nodal.forces) - nodal.asked, mesh.nodes)
        if not error <= _RESULTANT_TOLERANCE * np.abs(nodal.forces).sum():
            raise RunError(f"{place} misses its resultant by {error:.3g} N on this mesh.")
        forces += nodal.forces
        resultants[index] = nodal.asked
        faceting += nodal.faceting
        if nodal.linear_on:
            linear.append((nodal.linear_on, nodal.asked))
        sizes = np.linalg.norm(nodal.forces, axis=1)
        points[index] = sizes @ mesh.nodes / (sizes.sum() or 1)
    return NodalCase(case.name, forces, resultants, faceting, tuple(points), tuple(linear))


def _moves(
    case: Case, mesh: Mesh, restraints: Sequence[Restraint], planes: Sequence[Plane]
) -> dict[str, Floats]:
    moves, given = {}, case.move or {}
    for face, shift in given.items():
        if (own := [each for each in restraints if each.name == face]) and any(shift):
            moves[face], size = np.array(shift), np.linalg.norm(shift)
            for plane in planes:
                apart = (moves[face] - given.get(plane.name, 0)) @ plane.normal
                if abs(apart) > ALIGNED * size and plane.cuts(mesh.face(face)):
                    raise InputError(
                        f"case '{case.name}' moves '{face}' across '{plane.name}', which holds "
                        "its edge. If that is a plane of symmetry, model the whole part."
                    )
            if not any(each.resists(moves[face] / size) for each in own):
                raise InputError(
                    f"case '{case.name}' moves '{face}' in a direction that its support leaves "
                    "free, which does nothing. Correct the move, or the support."
                )
    return moves


def _require_loads(model: Model) -> None:
    is_pressed = any(contact.interferences.max() > 0 for contact in model.connections)
    for index, case in enumerate(model.part.cases):
        acts = (body.cases[index].forces.any() or body.is_moved(index) for body in model.bodies)
        if not (is_pressed or any(acts)):
            raise InputError(f"case '{case.name}' puts no load on the part. Add one, or remove it.")
