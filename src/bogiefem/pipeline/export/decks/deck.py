"""Puts a deck together: the same mesh, supports and loads, with one step a case."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import skfem

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.bonds import Bond
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.loadcases.model import Model
from bogiefem.meshes.queries.surface_points import SurfacePoints
from bogiefem.meshes.queries.true_shape import true_shape
from bogiefem.pipeline.export.decks import cards
from bogiefem.pipeline.export.decks.cards import Lines, comment, number
from bogiefem.pipeline.export.decks.constraints import constraints_of
from bogiefem.solver.statics import Solution

Solver = Literal["calculix", "abaqus"]

_PENALTY = 500  # times E over the face's size: it lets a fit lose up to 0.1 % of its pressure
_TIE_TOLERANCE = 0.05  # of the largest element
_UNIFORM = 1e-5  # mm: a gap that varies by less is one clearance
_NODES = skfem.ElementTriP2().doflocs
_OUTPUT = {
    "calculix": ("*NODE FILE", "U", "*EL FILE", "S"),
    "abaqus": ("*OUTPUT,FIELD,VARIABLE=PRESELECT",),
}
_NONLINEAR_STEP = (
    comment("CalculiX lets a spring lift off only with NLGEOM. bogiefem's own solve has none."),
    "*STEP,NLGEOM",
    "*CONTROLS,PARAMETERS=TIME INCREMENTATION",
    "100,100,,100,100",  # each iteration lifts a few more, while the residual hardly falls
)
# CalculiX would stop once the number of closed points changes by under 0.1 %, even by chance.
_SETTLED_CONTACT = ("*CONTROLS,PARAMETERS=CONTACT", "1.0e-5")
_PREFACE = (
    "Written by bogiefem. Units: mm, N, MPa, t. Loads are given as nodal forces.",
    "Pins and springs hold their faces on average, through equations.",
    "Where the ground under a spring is moved, the force of that is among the loads.",
    "Free rigid motions are held at single nodes, where the part is not strained by it.",
    "Displacements include the travel of springs, which bogiefem's deflections leave out.",
)


def deck(title: str, model: Model, solution: Solution, cases: Sequence[int], to: Solver) -> Lines:
    """The cases must share the interference of each contact."""
    bodies, constraints = model.bodies, constraints_of(model)
    nodes = np.cumsum([1, *(len(body.mesh.nodes) for body in bodies)]).tolist()
    elements = np.cumsum([1, *(len(body.mesh.tets) for body in bodies)]).tolist()
    yield from map(comment, (title, *_PREFACE))
    positions, count = model.mesh.nodes.copy(), len(model.part.bodies)
    for contact in model.contacts:
        if to == "calculix" or np.ptp(contact.gaps[:, cases[0]]) > _UNIFORM:
            positions += _to_true_size(model, contact, cases[0])
    names = [f"BODY{n}" if count > 1 else "PART" for n in range(1, count + 1)]
    names += [f"INSERT{n}" for n in range(1, len(bodies) - count + 1)]
    for index, (body, own) in enumerate(model.split(positions)):
        yield comment(f"{names[index]}: {body.name}")
        yield from cards.body(body, own, names[index], nodes[index], elements[index])
    yield from cards.supports(constraints, nodes[-1], elements[-1])
    for label, bond in enumerate(model.bonds, 1):
        yield from _tie(model, bond, label)
    for label, contact in enumerate(model.contacts, 1):
        yield from _contact(model, contact, label, cases[0], to)
    heated = {n: b for n, b in zip(names, bodies, strict=True) if any(c.strain for c in b.cases)}
    if heated:
        yield from ("*INITIAL CONDITIONS,TYPE=TEMPERATURE", *(f"{name},0.0" for name in names))

    step = _NONLINEAR_STEP if constraints.pushers and to == "calculix" else ("*STEP",)
    controls = _SETTLED_CONTACT if model.contacts and to == "calculix" else ()
    for case in cases:
        solved = solution.cases[case]
        yield from (comment(f"Case: {solved.name}"), *step, "*STATIC", *controls)
        yield from cards.boundary(constraints, nodes[-1], case, solved.whole_displacement.ravel())
        forces = model.forces(case) + solved.implied_forces
        yield from cards.loads(forces.ravel() + constraints.ground_forces[:, case])
        if heated:
            yield "*TEMPERATURE"
        for name, body in heated.items():
            yield f"{name},{number(body.cases[case].strain / (body.material.expansion or 1))}"
        yield from (*_OUTPUT[to], "*END STEP")


def _to_true_size(model: Model, contact: ContactConnection, case: int) -> Floats:
    """Shifts the nodes of one face by what a stated fit differs from the drawing [mm].

    With *CLEARANCE in place of this, CalculiX 2.20 finds three times the stress in a bore.
    """
    shifts, face = np.zeros_like(model.mesh.nodes), contact.interface.face
    places = np.arange(face.triangles.size)
    points = SurfacePoints(face, places // 6, _NODES[places % 6])
    closing = np.mean(contact.drawn_gaps - contact.gaps[:, case])
    shifts[face.triangles.ravel()] = closing * true_shape(points).normals
    return shifts


def _tie(model: Model, bond: Bond, label: int) -> Lines:
    finer, coarser = names = f"TIED{label}", f"TIED_TO{label}"
    yield comment(f"Bond: {bond.name}")
    for name, triangles in zip(names, bond.faces, strict=True):
        yield from cards.surface(name, model.mesh, triangles)
    tolerance = number(_TIE_TOLERANCE * model.mesh.node_sizes[bond.faces[1]].max())
    yield from (
        f"*TIE,NAME=BOND{label},ADJUST=NO,POSITION TOLERANCE={tolerance}",
        f"{finer},{coarser}",
    )


def _contact(model: Model, contact: ContactConnection, label: int, case: int, to: Solver) -> Lines:
    slave, master = names = f"PRESSED{label}", f"OPPOSITE{label}"
    yield comment(f"Contact: {contact.name}")
    for name, triangles in zip(names, contact.faces, strict=True):
        yield from cards.surface(name, model.mesh, triangles)
    yield f"*SURFACE INTERACTION,NAME=FIT{label}"
    if to == "calculix":
        modulus, face = (
            min(model.bodies[b].material.E for b in contact.between),
            contact.interface.face,
        )
        yield "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR"
        yield number(
            _PENALTY * modulus / (face.cylinder.radius if face.cylinder else face.area**0.5)
        )
    sliding = ",SMALL SLIDING" if to == "abaqus" else ""
    yield f"*CONTACT PAIR,INTERACTION=FIT{label},TYPE=SURFACE TO SURFACE{sliding}"
    yield f"{slave},{master}"
    gaps = contact.gaps[:, case]
    if to == "abaqus" and np.ptp(gaps) <= _UNIFORM:
        yield f"*CLEARANCE,MASTER={master},SLAVE={slave},VALUE={number(gaps.mean())}"
