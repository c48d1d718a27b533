"""Screens for connections that do not stay as they were solved: they fold, rock open or slide."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.buckling.table import DEFAULT_FACTOR
from bogiefem.checks.buckling.tipping import Tipping
from bogiefem.checks.eigen.closed_contacts import closed_contacts
from bogiefem.checks.judging import STATIC, without_pass
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.solver.eigen.problems import Structure, first_increments
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.stresses.model_level import ModelLevel

# These are judgements.
_MOST_PULL = 0.25  # of its force: a block's resultant is then near the edge of what is closed
_ALL_INCREMENTS = 1.5  # over the first, at the least factor that the screen allows
_SLIGHT_SLIDE = 0.01  # of its width, or of the shortest lever that bends a wall
_SHORTEST_LEVER = 4  # wall thicknesses

_FOLDS = (
    "some of its bodies are free to turn against the others, and these loads would fold it at "
    "once. Give that hinge a rate, or add the supports that guide the real bodies."
)
_CLOSES = "as it deflects, its loads would press it further onto '{}', which is left out."
_ROCKS = "as it deflects, its loads would rock it further off '{}', and it may topple."


def obstacles(
    context: Context, structure: Structure, prestresses: Mapping[int, Prestress]
) -> Iterator[tuple[int, str]]:
    """The cases in which the structure does not stand for the part, each with the reason."""
    level = context.level
    cases = list(prestresses) if level.part.interfaces else []
    rings = {each.name for each, i in level.part.interfaces.items() if i.face.is_closed_ring}
    increments = first_increments(structure, [prestresses[case] for case in cases])
    for case, added in zip(cases, increments, strict=True):
        yield from ((case, _CLOSES.format(name)) for name in _closing(context, case, added))
        for contact in closed_contacts(level.model, level.solution.cases[case]):
            is_pulled = contact.pulled_share(DEFAULT_FACTOR * added) > _MOST_PULL
            if is_pulled and contact.name not in rings:  # a bore catches its pin
                yield case, _ROCKS.format(contact.name)
    for case, prestress in prestresses.items():
        tipping = Tipping(level, structure, partial(structure.softening, prestress), case)
        if names := tipping.rocks_on:
            yield case, _ROCKS.format(names[0])
        elif tipping.folds:
            yield case, _FOLDS


def _closing(context: Context, case: int, added: Floats) -> Iterator[str]:
    """The stops that second order presses so far that crushing a body by that would overload it."""
    level, model = context.level, context.level.model
    moved = level.solution.cases[case].whole_displacement.ravel().copy()
    moved[: added.size] += _ALL_INCREMENTS * added.ravel()
    gaps = {each.name: each.gaps[:, case] for each in level.part.contacts}
    for ground in (each for each in level.part.lifting if not each.flexibility.count_nonzero()):
        gaps[ground.name] = ground.openings(model.moves(case).get(ground.name, np.zeros(3)))
    for each, interface in model.interfaces.items():
        if each.name not in gaps:
            continue
        overlap = max(-(gaps[each.name] + interface.patterns @ moved).min(), 0)
        for body, place in zip(level.bodies, level.part.places, strict=True):
            crushing = body.body.material.E * overlap / body.mesh.extent
            room = context.allowable(case, body) - body.stress_band(case).value
            if interface.patterns[:, place.unknowns].nnz and crushing > room > 0:
                yield each.name


def with_sliding(checks: list[Check], level: ModelLevel) -> list[Check]:
    """No pass for a stress that a lost overlap or a longer lever could take to its limit."""
    for solved in level.solution.cases:
        for contact in level.part.contacts:
            forces, moved = solved.contact_forces[contact], solved.whole_displacement
            slide, share = _slide(contact, forces, moved) if forces.any() else (0, 0)
            wall = min(level.part.bodies[body].mesh.mean_wall for body in contact.between)
            share = max(share, slide / (_SHORTEST_LEVER * wall))
            if share < _SLIGHT_SLIDE:
                continue
            note = (
                f"the contact '{contact.name}' slides by {format_number(slide, 3)} mm, but its "
                "faces stay paired as they are drawn. Draw the bodies where they come to lie."
            )
            left = max(1 - share, 0) ** 2  # of its section modulus
            checks = [
                without_pass(check, note)
                if (check.kind in STATIC and check.case == solved.name)
                and check.utilisation * (1 + check.error) > left
                else check
                for check in checks
            ]
    return checks


def _slide(contact: ContactConnection, forces: Floats, moved: Floats) -> tuple[float, float]:
    """Its mean [mm], in which a turn about an axis cancels, and that over the contact's width."""
    interface = contact.interface
    slide = forces @ interface.slides(moved) / forces.sum()
    size, width = np.linalg.norm(slide), np.ptp(interface.face.nodes[interface.corners] @ slide)
    return float(size), float(size**2 / width) if width else 0.0
