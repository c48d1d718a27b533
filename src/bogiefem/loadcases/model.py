"""A model is bodies and the connections between them: all that the solver needs."""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.connections.bonds import Bond
from bogiefem.loadcases.connections.building import AnyJoin
from bogiefem.loadcases.connections.joints import Joint
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.loadcases.connections.springs import SpringConnection
from bogiefem.loadcases.interfaces import Interface
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.restraints import LiftingRestraint, NodalRestraint, Restraint
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Mesh, Submesh

OneWay = ContactConnection | LiftingRestraint


@dataclass(frozen=True, eq=False)
class NodalCase:
    name: str
    forces: Floats  # (node, 3) [N]
    resultants: Floats  # (load, 6): force, and moment about the origin
    faceting: float = 0  # how much of those is only the mesh's doing [N]
    points: tuple[Floats, ...] = ()  # at which the loads act, where that is known
    linear_loads: tuple[tuple[str, Floats], ...] = ()  # each linear traction's face and resultant
    # Of the ground under some of the body's supports, by their face [mm].
    moves: Mapping[str, Floats] = field(default_factory=dict)
    strain: float = 0  # by which its temperature would expand it
    is_pressed: Mask | None = None  # the nodes at which a contact is closed, once that is known
    bearing_loads: tuple[tuple[str, Floats], ...] = ()  # as `linear_loads`


@dataclass(frozen=True, eq=False)
class Body:
    """One mesh of one material, with what lies on it of the supports and loads."""

    name: str
    mesh: Mesh
    material: Material
    restraints: tuple[Restraint, ...]
    cases: tuple[NodalCase, ...]  # every body of a model has the same ones, if only without loads
    loaded_faces: frozenset[str] = frozenset()  # with a load in any case, a support or a spring
    joints: tuple[Joint, ...] = ()

    def is_moved(self, case: int, apart_from: Set[str] = frozenset()) -> bool:
        """Whether a support imposes a displacement on it, or its temperature does."""
        nodal = (each for each in self.restraints if isinstance(each, NodalRestraint))
        own = self.cases[case]
        is_imposed = bool(own.moves.keys() - apart_from or own.strain)
        return is_imposed or any(each.displacements.any() for each in nodal)


@dataclass(frozen=True, eq=False)
class Model:
    """Its restraints and connections are numbered as its mesh is, which joins the bodies' own."""

    mesh: Mesh
    bodies: tuple[Body, ...]
    restraints: tuple[Restraint, ...]  # one for each support
    connections: tuple[AnyJoin, ...] = ()
    masses: tuple[Mass, ...] = ()  # each hangs on the face that has its name
    part_mesh: Mesh | None = None  # of the first bodies, if the last are bushes and pins

    @cached_property
    def part(self) -> "Model":
        """The bodies that are judged, without the bushes and pins in their bores."""
        if self.part_mesh is None:
            return self
        own, count = Submesh(self.part_mesh), len(self.part_mesh.bodies)
        connections: list[AnyJoin] = [b.within(own.mesh.nodes.size, count) for b in self.bonds]
        connections += [each.within(own) for each in self.springs if max(each.between) < count]
        connections += [each for each in self.contacts if max(each.between) < count]
        restraints = tuple(r.within(own) for r in self.restraints if r.name in own.mesh.faces)
        return Model(own.mesh, self.bodies[:count], restraints, tuple(connections), self.masses)

    @cached_property
    def places(self) -> list[Submesh]:
        return list(self.mesh.bodies.values())

    @property
    def materials(self) -> list[Material]:
        return [body.material for body in self.bodies]

    @property
    def case_names(self) -> list[str]:
        return [case.name for case in self.bodies[0].cases]

    @property
    def bonds(self) -> list[Bond]:
        return [each for each in self.connections if isinstance(each, Bond)]

    @property
    def springs(self) -> list[SpringConnection]:
        return [each for each in self.connections if isinstance(each, SpringConnection)]

    @property
    def contacts(self) -> list[ContactConnection]:
        return [each for each in self.connections if isinstance(each, ContactConnection)]

    @property
    def lifting(self) -> list[LiftingRestraint]:
        return [each for each in self.restraints if isinstance(each, LiftingRestraint)]

    @property
    def interfaces(self) -> dict[OneWay, Interface]:
        """Of all that pushes and never pulls."""
        one_way: list[OneWay] = [*self.contacts, *self.lifting]
        return {each: each.interface for each in one_way}

    @property
    def inserts(self) -> list[tuple[ContactConnection, Body]]:
        """The bushes and pins, each with its contact."""
        count = len(self.part.bodies)
        return [(c, self.bodies[c.between[1]]) for c in self.contacts if c.between[1] >= count]

    @property
    def supporting_contacts(self) -> list[ContactConnection]:
        """Those through which the supports of a bush or pin hold the part."""
        return [contact for contact, body in self.inserts if body.restraints]

    @property
    def nodal_masses(self) -> Floats:
        """[kg]"""
        return joined(body.material.mass(1) * body.mesh.nodal_volumes for body in self.bodies)

    @property
    def mass(self) -> float:
        return sum(body.material.mass(body.mesh.volume) for body in self.bodies)

    def is_moved(self, case: int) -> bool:
        return any(body.is_moved(case) for body in self.bodies)

    def moves(self, case: int) -> dict[str, Floats]:
        return {on: move for body in self.bodies for on, move in body.cases[case].moves.items()}

    def strains(self, case: int) -> Floats:
        return np.array([body.cases[case].strain for body in self.bodies])

    def forces(self, case: int) -> Floats:
        return joined(body.cases[case].forces for body in self.bodies)

    def expansion(self, case: int) -> Floats:
        """(node, 3): of each body as if it were free [mm]."""
        return joined(b.cases[case].strain * (b.mesh.nodes - b.mesh.centroid) for b in self.bodies)

    def split(self, nodal: Floats) -> Iterator[tuple[Body, Floats]]:
        """Each body, with its rows of a field."""
        return zip(self.bodies, (nodal[place.nodes] for place in self.places), strict=True)


def joined(of_bodies: Iterable[Floats]) -> Floats:
    """A field of a joined mesh, from those of its bodies. One alone is not copied."""
    arrays = list(of_bodies)
    return np.concatenate(arrays) if arrays[1:] else arrays[0]


def penalty_compliances(one_way: OneWay, modulus: float) -> Floats:
    """At each corner [mm/N]: of a layer with that modulus [MPa] and of any springs under it.

    The layer is about as thick as the elements there.
    """
    areas = one_way.interface.areas
    layer = 1 / (modulus * np.sqrt(areas))
    if isinstance(one_way, LiftingRestraint):
        layer += one_way.flexibility @ areas / areas
    return np.asarray(layer)
