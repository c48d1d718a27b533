"""Frictionless contact between bodies, by static condensation.

Each body is reduced to its flexibility at the contact, so that the search for the places that
touch needs no further solve of the whole.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from scipy.sparse import csr_array, vstack

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import TooLargeError
from bogiefem.loadcases.model import ContactConnection
from bogiefem.solver.body import BodySolver
from bogiefem.solver.constraints.free_motion import resisted_by
from bogiefem.solver.contact.complementarity import Complementarity
from bogiefem.solver.linear.saddle_point import SaddlePointSolution

_MAX_POINTS = 12_000  # their flexibility and stiffness then take over a gigabyte each
_OTHERS_MOVE_FIRST = 1e6  # where all is free to move, the part keeps its place


@dataclass(frozen=True, eq=False)
class ContactSolution:
    """The contact forces, and the rigid motions that go with them. One column a case."""

    by_connection: list[Floats]  # the force at each point of its interface [N]
    nodal: list[Floats]  # on each body
    motions: list[Floats]  # the rigid displacement of each body


def openings(contacts: Sequence[ContactConnection], motions: list[Floats]) -> Floats:
    """How far each point's gap opens in each motion. `motions` has columns for each body."""
    count, columns = sum(len(contact.interface.areas) for contact in contacts), []
    for body, own in enumerate(motions):
        rows, patterns = _points_on(body, contacts, len(own))
        columns.append(np.zeros((count, own.shape[1])))
        columns[-1][rows] = patterns @ own
    return np.concatenate(columns, axis=1)


def _points_on(
    body: int, contacts: Sequence[ContactConnection], unknowns: int
) -> tuple[Indices, csr_array]:
    """Those of all the contacts' points that lie on a body, and their nodal forces on it."""
    is_on = [body in contact.between for contact in contacts]
    counts = [len(contact.interface.areas) for contact in contacts]
    patterns = [c.interface.patterns[c.between.index(body)] for c in compress(contacts, is_on)]
    stacked = vstack([csr_array((0, unknowns)), *patterns], format="csr")
    return np.flatnonzero(np.repeat(is_on, counts)), stacked


class CondensedContacts:
    def __init__(self, bodies: list[BodySolver], contacts: Sequence[ContactConnection]) -> None:
        self._bodies, counts = bodies, [len(contact.interface.areas) for contact in contacts]
        if sum(counts) > _MAX_POINTS or not all(body.factor for body in bodies):
            raise TooLargeError("the mesh is too large for contact. Raise mesh.size.")
        self._ends = np.cumsum(counts)
        self._rows, self._patterns = zip(
            *(_points_on(index, contacts, len(body.loads)) for index, body in enumerate(bodies)),
            strict=True,
        )
        self._overlaps = np.repeat([each.interferences / 2 for each in contacts], counts, axis=0)
        flexibility = np.zeros((sum(counts),) * 2)
        for body, rows, patterns in zip(bodies, self._rows, self._patterns, strict=True):
            flexibility[np.ix_(rows, rows)] += body.flexibility(patterns)

        # Only the rigid motions that open or close a gap are unknowns.
        opening = openings(contacts, [body.restraints.free for body in bodies])
        is_parts = np.arange(opening.shape[1]) < bodies[0].restraints.free.shape[1]
        resisted = resisted_by(opening)
        weights = np.where(is_parts, 1, _OTHERS_MOVE_FIRST)
        self._basis = np.linalg.qr(weights[:, None] * resisted).Q
        self._complementarity = Complementarity(flexibility, opening @ self._basis)
        # How many of the part's free motions are held through the supports of other bodies.
        self.held_motions = resisted.shape[1] - resisted_by(opening[:, ~is_parts]).shape[1]

    def solve(self, loads: list[Floats], solutions: list[SaddlePointSolution]) -> ContactSolution:
        """From each body's loads, and its solution for them as if it touched nothing."""
        gaps, free = -self._overlaps, [body.restraints.free for body in self._bodies]
        for index, body in enumerate(self._bodies):
            gaps[self._rows[index]] += self._patterns[index] @ body.displacements(solutions[index])
        rigid_loads = self._basis.T @ np.concatenate(
            [m.T @ f for m, f in zip(free, loads, strict=True)]
        )

        solved = map(self._complementarity.solve, gaps.T, rigid_loads.T)
        forces, amplitudes = (np.stack(part, axis=1) for part in zip(*solved, strict=True))
        by_body = np.split(self._basis @ amplitudes, np.cumsum([m.shape[1] for m in free])[:-1])
        return ContactSolution(
            np.split(forces, self._ends[:-1]),
            [p.T @ forces[rows] for p, rows in zip(self._patterns, self._rows, strict=True)],
            [motions @ amounts for motions, amounts in zip(free, by_body, strict=True)],
        )
