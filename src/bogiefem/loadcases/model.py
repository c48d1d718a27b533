"""A model is bodies and the connections between them: all that the solver needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.interfaces import Interface
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.restraints import NodalRestraint, Restraint
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Mesh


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


@dataclass(frozen=True, eq=False)
class Body:
    """One mesh of one material, with the supports and loads on its own faces."""

    name: str
    mesh: Mesh
    material: Material
    restraints: tuple[Restraint, ...]
    cases: tuple[NodalCase, ...]  # every body of a model has the same ones, if only without loads
    loaded_faces: frozenset[str] = frozenset()  # with a load in any case, a support or a contact
    masses: tuple[Mass, ...] = ()  # each hangs on the face that has its name

    def is_moved(self, case: int) -> bool:
        """Whether a support imposes a displacement on it."""
        nodal = (each for each in self.restraints if isinstance(each, NodalRestraint))
        return bool(self.cases[case].moves) or any(each.displacements.any() for each in nodal)


@dataclass(frozen=True, eq=False)
class ContactConnection:
    """Frictionless contact between a face of the first body and the second."""

    name: str
    between: tuple[int, int]  # places in the model's bodies
    interface: Interface
    interferences: Floats  # on the diameter, in each case [mm]


@dataclass(frozen=True, eq=False)
class Model:
    bodies: tuple[Body, ...]
    connections: tuple[ContactConnection, ...] = ()

    @property
    def part(self) -> Body:
        """The body that is judged. Any others are the bushes and pins in its bores."""
        return self.bodies[0]

    @property
    def neighbours(self) -> list[tuple[ContactConnection, Body]]:
        """Each connection, with the body that it joins to its first one."""
        return [(each, self.bodies[each.between[1]]) for each in self.connections]

    @property
    def supporting_contacts(self) -> list[ContactConnection]:
        """Those through which another body's supports hold the part."""
        return [contact for contact, body in self.neighbours if body.restraints]
