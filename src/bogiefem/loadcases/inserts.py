"""Meshes the bushes and pins of a study's [[contacts]]."""

import functools

from bogiefem.core.errors import InputError, naming
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.connections.contacts import Contact
from bogiefem.meshes.generation.inserts import mesh_insert
from bogiefem.meshes.joined import bodies_with
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.threads import side_by_side

_MOST_MESHERS = 4  # at once


def mesh_inserts(mesh: Mesh, loading: Loading) -> dict[str, Mesh]:
    meshes = side_by_side(functools.partial(_insert, mesh), loading.contacts, _MOST_MESHERS)
    return {contact.name: each for contact, each in zip(loading.contacts, meshes, strict=True)}


def _insert(mesh: Mesh, contact: Contact) -> Mesh:
    with naming(f"contact '{contact.name}'"):
        host, *others = bodies_with(mesh, mesh.face(contact.on))
        if others:
            raise InputError("its bore lies on several bodies. Draw the pin as one of [[bodies]].")
        insert = mesh_insert(mesh.bodies[host].mesh, contact.on, contact.name, contact.bore)
        if taken := insert.faces.keys() & mesh.faces:
            raise InputError(f"the part has a face '{min(taken)}' too. Rename the contact.")
    return insert
