"""Puts a study's connections, and its bushes and pins, on the joined mesh of all the bodies."""

import functools
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.errors import InputError, naming
from bogiefem.loadcases.connections.bonds import Bond, bonded_part, nitsche
from bogiefem.loadcases.connections.contacts import Contact
from bogiefem.loadcases.connections.facing import Facing, facing_of, from_first
from bogiefem.loadcases.connections.fits import Fit, FitEnd
from bogiefem.loadcases.connections.joints import Joint, bond_joint, contact_joint
from bogiefem.loadcases.connections.pressing import ContactConnection, contact_on
from bogiefem.loadcases.connections.springs import SpringConnection, spring_on
from bogiefem.loadcases.connections.tables import Connection, Spring, Touching
from bogiefem.materials import Material
from bogiefem.meshes.joined import bodies_with
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

AnyJoin = Bond | SpringConnection | ContactConnection

_ALIKE = 0.03  # two materials whose elastic constants differ by less than this share are one


def bodies_of(mesh: Mesh, connection: Connection) -> tuple[str, str]:
    """The names of the two that it joins."""
    found = [bodies_with(mesh, mesh.face(name)) for name in connection.between]
    for name, bodies in zip(connection.between, found, strict=True):
        if len(bodies) > 1:
            raise InputError(
                f"the face '{name}' lies on several bodies ({', '.join(bodies)}). "
                f'Choose one, as in {name} = {{ body = "{bodies[0]}", … }}.'
            )
    (first,), (second,) = found
    if first == second:
        raise InputError(f"both its faces lie on '{first}'. Name one of each of two [[bodies]].")
    return first, second


class Connector:
    """Collects the connections, and each body's joints."""

    def __init__(
        self, mesh: Mesh, materials: Sequence[Material], cases: Sequence[Callable[[Fit], FitEnd]]
    ) -> None:
        """Each of the `cases` gives the end of a fit's tolerance that it has."""
        self._mesh, self._materials, self._cases = mesh, materials, cases
        self._names, self._bodies = list(mesh.bodies), list(mesh.bodies.values())
        self.connections: list[AnyJoin] = []
        self.joints = defaultdict[int, list[Joint]](list)

    def connect(self, connection: Connection) -> None:
        mesh = self._mesh
        with naming(f"connection '{connection.name}'"):
            first, second = map(self._names.index, bodies_of(mesh, connection))
            if isinstance(connection, Spring):
                self.connections.append(spring_on(mesh, connection, (first, second)))
                return
            found = facing_of(mesh, connection)
            if isinstance(connection, Touching):
                self._press(found, connection, (first, second))
                for own, other in self._sides(found):
                    self.joints[own[0]].append(contact_joint(own[1], other[1]))
            else:
                self._bond(connection.name, bonded_part(found), (first, second))

    def insert(self, contact: Contact, body: int, outside: Surface) -> None:
        """A bush or pin, which is made to fit its bore."""
        bore = self._mesh.face(contact.on)
        with naming(f"contact '{contact.name}'"):
            found = from_first(self._mesh, bore, outside)
            found = replace(found, gaps=0 * found.gaps, curvatures=0 * found.curvatures)
            host = self._body_of(bore)
            self._press(found, contact, (host, body))
        no_rim = np.zeros(0, dtype=np.intp)
        self.joints[host].append(
            Joint(self._bodies[host].part_of(bore), False, no_rim, np.zeros(0))
        )

    def rest(self, face: Surface) -> None:
        """On a rigid support that it may lift off."""
        for index, body in enumerate(self._bodies):
            if len((own := body.part_of(face)).triangles):
                self.joints[index].append(contact_joint((body.mesh, own), None))

    def _press(self, found: Facing, fit: Fit, between: tuple[int, int]) -> None:
        ends = [end_of(fit) for end_of in self._cases]
        self.connections.append(contact_on(found, fit, ends, between))

    def _bond(self, name: str, found: Facing, between: tuple[int, int]) -> None:
        first, second = (self._body_of(points.face) for points in found.points)
        bond = functools.partial(nitsche, self._mesh, found, self._materials, (first, second))
        faces = found.regions[0].triangles, found.regions[1].triangles
        self.connections.append(
            Bond(
                name, between, found.centroid, faces, *bond(), lambda: bond(with_traction=False)[0]
            )
        )
        is_alike = _are_alike(self._materials[first], self._materials[second])
        for own, other in self._sides(found):
            self.joints[own[0]].append(bond_joint(own[1], other[1], is_alike=is_alike))

    def _sides(self, found: Facing) -> list[list[tuple[int, tuple[Mesh, Surface]]]]:
        """Each face's body, with its mesh and its region there. Both ways round."""
        sides = []
        for points, region in zip(found.points, found.regions, strict=True):
            body = self._bodies[index := self._body_of(points.face)]
            sides.append((index, (body.mesh, body.part_of(region))))
        return [sides, sides[::-1]]

    def _body_of(self, face: Surface) -> int:
        return self._names.index(bodies_with(self._mesh, face)[0])


def _are_alike(one: Material, other: Material) -> bool:
    return abs(one.E / other.E - 1) <= _ALIKE and abs(one.nu - other.nu) <= _ALIKE
