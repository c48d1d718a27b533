"""Puts a deck together: the same mesh, supports and loads, with one step a case."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, ContactConnection, Model
from bogiefem.pipeline.export.decks import cards
from bogiefem.pipeline.export.decks.cards import Lines, comment, number
from bogiefem.pipeline.export.decks.constraints import constraints_of
from bogiefem.solver.statics import Solution

Solver = Literal["calculix", "abaqus"]

_PENALTY = 100  # times E over the bore's radius: it lets a fit lose up to 0.5 % of its pressure
_OUTPUT = {
    "calculix": ("*NODE FILE", "U", "*EL FILE", "S"),
    "abaqus": ("*OUTPUT,FIELD,VARIABLE=PRESELECT",),
}
_PREFACE = (
    "Written by bogiefem. Units: mm, N, MPa, t. Loads are given as nodal forces.",
    "Pins and springs hold their faces on average, through equations.",
    "Where the ground under a spring is moved, the force of that is among the loads.",
    "Free rigid motions are held at single nodes, where the part is not strained by it.",
    "Displacements include the travel of a suspension, which bogiefem's deflections leave out.",
)


def deck(title: str, model: Model, solution: Solution, cases: Sequence[int], to: Solver) -> Lines:
    """The cases must share the interference of each contact."""
    bodies, constraints = model.bodies, constraints_of(model)
    nodes = np.cumsum([1, *(len(body.mesh.nodes) for body in bodies)]).tolist()
    elements = np.cumsum([1, *(len(body.mesh.tets) for body in bodies)]).tolist()
    yield from map(comment, (title, *_PREFACE))
    for index, body in enumerate(bodies):
        name = f"INSERT{index}" if index else "PART"
        positions = body.mesh.nodes
        for contact, insert in model.neighbours:
            if insert is body and to == "calculix":
                positions = _at_true_size(insert, contact, cases[0])
        yield from cards.body(body, positions, name, nodes[index], elements[index])
    yield from cards.supports(constraints, nodes[-1], elements[-1])
    for index in range(len(model.connections)):
        yield from _contact(model, index, elements, cases[0], to)

    for case in cases:
        solved = solution.cases[case]
        forces = np.concatenate([body.cases[case].forces for body in bodies])
        displacements = np.concatenate(solved.whole_displacements).ravel()
        yield from (comment(f"Case: {solved.name}"), "*STEP", "*STATIC")
        yield from cards.boundary(constraints, nodes[-1], case, displacements)
        forces += np.concatenate(solved.implied_forces)
        yield from cards.loads(forces.ravel() + constraints.ground_forces[:, case])
        yield from (*_OUTPUT[to], "*END STEP")


def _at_true_size(insert: Body, contact: ContactConnection, case: int) -> Floats:
    """With *CLEARANCE in place of this, CalculiX 2.20 finds three times the stress in a bore."""
    nodes, bore = insert.mesh.nodes, contact.interface.bore.cylinder
    assert bore is not None
    return np.asarray(
        nodes + bore.off_axis(nodes) * contact.interferences[case] / (2 * bore.radius)
    )


def _contact(model: Model, index: int, first_elements: list[int], case: int, to: Solver) -> Lines:
    contact, label = model.connections[index], index + 1
    (outer, inner), bore = contact.between, contact.interface.bore
    body, mesh = model.bodies[outer], model.bodies[inner].mesh
    named = np.concatenate([face.patches for face in mesh.faces.values()])
    outside = mesh.skin.triangles[~np.isin(mesh.skin.patches, named)]
    yield from cards.surface(f"BORE{label}", body.mesh, bore.triangles, first_elements[outer])
    yield from cards.surface(f"OUTSIDE{label}", mesh, outside, first_elements[inner])
    yield f"*SURFACE INTERACTION,NAME=FIT{label}"
    if to == "calculix":
        assert bore.cylinder is not None
        yield "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR"
        yield number(_PENALTY * body.material.E / bore.cylinder.radius)
    sliding = ",SMALL SLIDING" if to == "abaqus" else ""
    yield f"*CONTACT PAIR,INTERACTION=FIT{label},TYPE=SURFACE TO SURFACE{sliding}"
    yield f"BORE{label},OUTSIDE{label}"
    if to == "abaqus":
        gap = number(-contact.interferences[case] / 2)
        yield f"*CLEARANCE,MASTER=OUTSIDE{label},SLAVE=BORE{label},VALUE={gap}"
