"""Frictionless contact between bodies and with the ground, by static condensation.

The model is reduced to its flexibility at the contacts, so that the search for the places that
touch needs no further solve of the whole.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import TooLargeError
from bogiefem.loadcases.model import Model, OneWay
from bogiefem.solver.constraints.free_motion import resisted_by, unresisted
from bogiefem.solver.contact.complementarity import Complementarity
from bogiefem.solver.linear.saddle_point import SaddlePointSolution
from bogiefem.solver.system import LinearSystem

MAX_POINTS = 12_000  # their flexibility and stiffness then take over a gigabyte each
_INSERTS_WEIGH = 1e-6  # of their mass: where all is free to move, the part keeps its place


@dataclass(frozen=True, eq=False)
class ContactSolution:
    """The contact forces, and the rigid motions that go with them. One column a case."""

    forces: dict[OneWay, Floats]  # at each corner of its interface [N]
    nodal: Floats
    motions: Floats


def all_patterns(model: Model) -> csr_array:
    """Those of all the interfaces. They also give how far each gap opens."""
    patterns = (interface.patterns for interface in model.interfaces.values())
    return csr_array(vstack([csr_array((0, model.mesh.nodes.size)), *patterns]))


def gaps_of(model: Model) -> Floats:
    """(corner, case): those of all the interfaces, before any body moves [mm]."""
    rows, count = _rows_of(model), sum(len(each.areas) for each in model.interfaces.values())
    gaps = np.zeros((count, len(model.case_names)))
    for contact in model.contacts:
        gaps[rows[contact]] = contact.gaps
    for support in model.lifting:
        for case in range(len(model.case_names)):
            if (move := model.moves(case).get(support.name)) is not None:
                gaps[rows[support], case] = support.openings(move)
    return gaps


def _rows_of(model: Model) -> dict[OneWay, slice]:
    ends = np.cumsum([0, *(len(each.areas) for each in model.interfaces.values())])
    return {each: slice(*ends[i : i + 2]) for i, each in enumerate(model.interfaces)}


def require_few_points(model: Model) -> None:
    if (count := sum(len(each.areas) for each in model.interfaces.values())) > MAX_POINTS:
        raise TooLargeError(
            f"the mesh is too large for contact: {count} corner nodes may touch, and the limit is "
            f"{MAX_POINTS}. Raise mesh.size."
        )


class CondensedContacts:
    def __init__(self, system: LinearSystem) -> None:
        self._system, model, restraints = system, system.model, system.restraints
        self._patterns = all_patterns(model)
        self._rows, self._gaps = _rows_of(model), gaps_of(model)
        flexibility = system.flexibility(self._patterns)
        for support in model.lifting:
            rows, springs = self._rows[support], support.flexibility.tocoo()
            flexibility[rows, rows][springs.coords] += springs.data

        # Only the rigid motions that open or close a gap are unknowns. The others get no momentum.
        free, masses = restraints.free, model.nodal_masses.repeat(3)
        masses[model.part.mesh.nodes.size :] *= _INSERTS_WEIGH
        opening, inertia = (self._patterns @ free).toarray(), free.T @ diags_array(masses) @ free
        resisted = resisted_by(opening)
        self._basis = np.linalg.qr(np.linalg.solve(inertia.toarray(), resisted)).Q
        self._complementarity = Complementarity(flexibility, opening @ self._basis)
        of_part = restraints.free_amplitudes[: 6 * len(model.part.bodies)]
        # Those of the part that the contacts do not hold either.
        self.free_motions = resisted_by(of_part @ unresisted(opening)).shape[1]

    def solve(self, loads: Floats, solution: SaddlePointSolution) -> ContactSolution:
        """From the loads, and the solution for them as if nothing touched."""
        free = self._system.restraints.free
        gaps = self._gaps + self._patterns @ self._system.displacements(solution)
        solved = map(self._complementarity.solve, gaps.T, (self._basis.T @ (free.T @ loads)).T)
        forces, amplitudes = (np.stack(part, axis=1) for part in zip(*solved, strict=True))
        return ContactSolution(
            {each: forces[rows] for each, rows in self._rows.items()},
            self._patterns.T @ forces,
            free @ (self._basis @ amplitudes),
        )
