"""Frictionless contact between the part and its bushes or pins.

Each body is reduced to its flexibility at the contact, so that the search for the places that
touch needs no further solve of the whole.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import csr_array, vstack

from bogiefem.arrays import Floats
from bogiefem.errors import TooLargeError
from bogiefem.loadcases.model import Insert
from bogiefem.solver.body import Body
from bogiefem.solver.bordered import Answer
from bogiefem.solver.complementarity import Complementarity
from bogiefem.solver.free_motion import resisted_by

_MOST_POINTS = 12_000  # their flexibility and stiffness then take over a gigabyte each
_INSERTS_MOVE_FIRST = 1e6  # where all is free to move, the part keeps its place


@dataclass(frozen=True, eq=False)
class Pressing:
    """One column a case."""

    by_insert: list[Floats]  # the force at each point of its interface [N]
    nodal: list[Floats]  # on each body
    motions: list[Floats]  # the rigid displacement of each body


def openings(inserts: Sequence[Insert], motions: list[Floats]) -> Floats:
    """How far each point's gap opens in each motion. `motions` has columns for each body."""
    pairs = list(zip((insert.interface for insert in inserts), motions[1:], strict=True))
    by_part = np.concatenate([interface.on_part @ motions[0] for interface, _ in pairs])
    by_inserts = block_diag(*(interface.on_insert @ own for interface, own in pairs))
    return np.concatenate([by_part, by_inserts], axis=1)


class Contacts:
    def __init__(self, bodies: list[Body]) -> None:
        """The first body is the part, and the others are its inserts."""
        self._bodies, inserts = bodies, bodies[0].model.inserts
        interfaces = [insert.interface for insert in inserts]
        counts = [len(interface.areas) for interface in interfaces]
        if sum(counts) > _MOST_POINTS or not all(body.factor for body in bodies):
            raise TooLargeError("the mesh is too large for contact. Raise mesh.size.")
        ends = np.cumsum([0, *counts])
        self._rows = [slice(None), *map(slice, ends[:-1], ends[1:])]
        self._patterns: list[csr_array] = [
            vstack([interface.on_part for interface in interfaces], format="csr"),
            *(interface.on_insert for interface in interfaces),
        ]
        self._overlaps = np.repeat([insert.interferences / 2 for insert in inserts], counts, axis=0)

        flexibility = np.zeros((ends[-1],) * 2)
        for body, rows, patterns in zip(bodies, self._rows, self._patterns, strict=True):
            flexibility[rows, rows] += body.flexibility(patterns)

        # Only the rigid motions that open or close a gap are unknowns.
        opening = openings(inserts, [body.restraints.free for body in bodies])
        is_parts = np.arange(opening.shape[1]) < bodies[0].restraints.free.shape[1]
        resisted = resisted_by(opening)
        weights = np.where(is_parts, 1, _INSERTS_MOVE_FIRST)
        self._basis = np.linalg.qr(weights[:, None] * resisted).Q
        self._search = Complementarity(flexibility, opening @ self._basis)
        # How many of the part's free motions are held through the supports of its inserts.
        self.held_motions = resisted.shape[1] - resisted_by(opening[:, ~is_parts]).shape[1]

    def press(self, loads: list[Floats], answers: list[Answer]) -> Pressing:
        """From each body's loads, and its answer to them as if it touched nothing."""
        gaps, free = -self._overlaps, [body.restraints.free for body in self._bodies]
        for index, body in enumerate(self._bodies):
            gaps[self._rows[index]] += self._patterns[index] @ body.displacements(answers[index])
        drives = self._basis.T @ np.concatenate([m.T @ f for m, f in zip(free, loads, strict=True)])

        solved = map(self._search.close, gaps.T, drives.T)
        forces, moves = (np.stack(part, axis=1) for part in zip(*solved, strict=True))
        by_body = np.split(self._basis @ moves, np.cumsum([m.shape[1] for m in free])[:-1])
        return Pressing(
            [forces[rows] for rows in self._rows[1:]],
            [p.T @ forces[rows] for p, rows in zip(self._patterns, self._rows, strict=True)],
            [motions @ amounts for motions, amounts in zip(free, by_body, strict=True)],
        )
