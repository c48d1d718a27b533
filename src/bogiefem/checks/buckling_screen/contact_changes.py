"""Screens for connections that do not stay as they were solved: they fold, rock open or slide."""

from collections.abc import Iterator, Mapping

import numpy as np

from bogiefem.checks.buckling.table import DEFAULT_FACTOR
from bogiefem.checks.buckling.tipping import Tipping
from bogiefem.checks.eigen.closed_contacts import closed_contacts
from bogiefem.checks.judging import without_pass
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.solver.eigen.problems import Structure, first_increments
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.stresses.model_level import ModelLevel

# These are judgements.
_MOST_PULL = 0.25  # of its force: a block's resultant is then near the edge of what is closed
_SLIGHT_SLIDE = 0.01  # of its width

_FOLDS = (
    "some of its bodies are free to turn against the others, and these loads would fold it at "
    "once. Give that hinge a rate, or add the supports that guide the real bodies."
)
_ROCKS = "as it deflects, its loads would rock it further off '{}', and it may topple."


def toppling(
    level: ModelLevel, structure: Structure, prestresses: Mapping[int, Prestress]
) -> Iterator[tuple[int, str]]:
    """The cases in which the structure does not stand for the part, each with the reason."""
    cases = list(prestresses) if level.part.interfaces else []
    increments = first_increments(structure, [prestresses[case] for case in cases])
    for case, added in zip(cases, increments, strict=True):
        for contact in closed_contacts(level.model, level.solution.cases[case]):
            if contact.pulled_share(DEFAULT_FACTOR * added) > _MOST_PULL:
                yield case, _ROCKS.format(contact.name)
    for case, prestress in prestresses.items():
        tipping = Tipping(level, structure, prestress, case)
        if names := tipping.rocks_on:
            yield case, _ROCKS.format(names[0])
        elif tipping.folds:
            yield case, _FOLDS


def with_sliding(checks: list[Check], level: ModelLevel) -> list[Check]:
    """No pass for a stress that the loss of overlap could take to its limit."""
    for solved in level.solution.cases:
        for contact in level.part.contacts:
            forces, moved = solved.contact_forces[contact], solved.whole_displacement
            slide, share = _slide(contact, forces, moved) if forces.any() else (0, 0)
            if share < _SLIGHT_SLIDE:
                continue
            note = (
                f"the contact '{contact.name}' slides by {format_number(slide, 3)} mm, or "
                f"{share:.0%} of its width, but its faces stay paired as they are drawn. Draw the "
                "bodies where they come to lie."
            )
            left = max(1 - share, 0) ** 2  # of its section modulus
            checks = [
                without_pass(check, note)
                if (check.kind, check.case) == ("stress", solved.name)
                and check.value * (1 + check.error) > left * check.limit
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
