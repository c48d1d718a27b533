"""Solves all of a model's cases with one set-up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.rigid import resultant
from bogiefem.solver.balance import Balance, ImbalanceError, combined
from bogiefem.solver.body import (
    FITS_IN_MEMORY,
    MAX_ITERATIONS,
    TOLERANCE,
    BodySolver,
    PinCorrections,
)
from bogiefem.solver.contact.condensation import CondensedContacts, ContactSolution
from bogiefem.solver.linear.saddle_point import SaddlePointSolution, StalledError
from bogiefem.solver.supported import SupportedStiffness

DIRECT_BELOW = 30_000  # unknowns; above this, iteration is the faster for a few cases
_MANY_CASES = 30
_ITERATIONS_BEFORE_DIRECT = 150  # a part that needs more is thin, and so cheap to factorise
_WORTH_FACTORISING = 450_000_000  # entries of the factor, of 8 bytes each
# Of the residual, against the load. On the axle beam, the pallet and a welded frame it changed no
# stress by 3e-6 of the peak. If the reactions then miss the loads, TOLERANCE is solved to instead.
_FIRST_TOLERANCE = 1e-5
_PIN_TOLERANCE = 0.1  # to learn where a pin pushes: it left 3e-5 of the axle beam's reactions


@dataclass(frozen=True, eq=False)
class CaseSolution:
    name: str
    displacement: Floats  # (node, 3) [mm], without the travel of a suspension
    balance: Balance  # of all the bodies together
    contact_forces: tuple[Floats, ...]  # for each connection, at the points of its interface [N]
    # For each body, what another solver needs to repeat this: (node, 3) each.
    implied_forces: tuple[Floats, ...]  # inertia relief, and what stops the pins from pulling
    whole_displacements: tuple[Floats, ...]


@dataclass(frozen=True, eq=False)
class Solution:
    cases: tuple[CaseSolution, ...]
    method: str
    iterations: int
    free_motions: int  # held by inertia relief


def solve(model: Model, supported: Sequence[SupportedStiffness]) -> Solution:
    if not model.connections:
        for case in model.part.cases:
            supported[0].restraints.require_balance(case)

    def attempt(max_entries: int, max_iterations: int) -> Solution:
        parts = zip(model.bodies, supported, strict=True)
        # Threaded BLAS gains a quarter on an idle machine, and loses tenfold on a busy one.
        with threadpool_limits(1):
            return _solve(model, [BodySolver(*part, max_entries, max_iterations) for part in parts])

    if model.connections or model.part.mesh.nodes.size < DIRECT_BELOW:
        return attempt(FITS_IN_MEMORY, MAX_ITERATIONS)
    max_entries = _WORTH_FACTORISING if len(model.part.cases) > _MANY_CASES else 0
    try:
        return attempt(max_entries, _ITERATIONS_BEFORE_DIRECT)
    except StalledError:
        pass
    return attempt(FITS_IN_MEMORY, MAX_ITERATIONS)


def _solve(model: Model, bodies: list[BodySolver]) -> Solution:
    part = bodies[0]
    contacts = CondensedContacts(bodies, model.connections) if model.connections else None

    def solve_bodies(
        loads: list[Floats], tolerance: float
    ) -> tuple[list[SaddlePointSolution], ContactSolution]:
        solutions = [body.solve(f, tolerance) for body, f in zip(bodies, loads, strict=True)]
        if contacts is None:
            return solutions, ContactSolution([], [np.zeros_like(part.loads)], [np.zeros((1, 1))])
        contact = contacts.solve(loads, solutions)
        _require_balance(model, bodies, contact)
        pressed = zip(bodies, loads, contact.nodal, strict=True)
        return [body.solve(f + more, tolerance) for body, f, more in pressed], contact

    loads, corrections = [body.loads for body in bodies], [PinCorrections() for _ in bodies]
    if any(body.pins for body in bodies):
        rough, _ = solve_bodies(loads, _PIN_TOLERANCE)
        corrections = [
            body.pin_corrections(solution) for body, solution in zip(bodies, rough, strict=True)
        ]
        loads = [sum(r.values(), f) for r, f in zip(corrections, loads, strict=True)]
    try:
        return _solution(
            model, bodies, corrections, contacts, *solve_bodies(loads, _FIRST_TOLERANCE)
        )
    except ImbalanceError:
        return _solution(model, bodies, corrections, contacts, *solve_bodies(loads, TOLERANCE))


def _solution(
    model: Model,
    bodies: list[BodySolver],
    corrections: list[PinCorrections],
    contacts: CondensedContacts | None,
    solutions: list[SaddlePointSolution],
    contact: ContactSolution,
) -> Solution:
    part = bodies[0]
    whole, implied, balances = [], [], []
    for index, (body, solution) in enumerate(zip(bodies, solutions, strict=True)):
        relief = body.inertia_relief(solution)
        whole.append(body.displacements(solution) + contact.motions[index])
        implied.append(sum(corrections[index].values(), relief))
        balances.append(body.balances(solution, corrections[index], relief, contact.nodal[index]))
    displacements = part.restraints.without_travel(whole[0])
    cases = tuple(
        CaseSolution(
            case.name,
            displacements[:, index].reshape(-1, 3),
            combined([of_body[index] for of_body in balances]),
            tuple(forces[:, index] for forces in contact.by_connection),
            _nodal(implied, index),
            _nodal(whole, index),
        )
        for index, case in enumerate(model.part.cases)
    )
    method = "direct" if part.factor else "two-level CG"
    held = contacts.held_motions if contacts else 0
    return Solution(cases, method, solutions[0].iterations, part.restraints.free.shape[1] - held)


def _nodal(columns: Sequence[Floats], case: int) -> tuple[Floats, ...]:
    return tuple(of_body[:, case].reshape(-1, 3) for of_body in columns)


def _require_balance(model: Model, solvers: list[BodySolver], contact: ContactSolution) -> None:
    """Each body's loads must balance with the contacts' help. The part's faults come last."""
    for number, solver in reversed(list(enumerate(solvers))):
        body = solver.body
        sources = [
            connection.interface.patterns[connection.between.index(number)].T @ forces
            for connection, forces in zip(model.connections, contact.by_connection, strict=True)
            if number in connection.between
        ]
        for index, case in enumerate(body.cases):
            forces = _nodal(sources, index)
            resultants = [resultant(body.mesh.nodes, nodal) for nodal in forces]
            pressed = replace(
                case,
                forces=case.forces + sum(forces),
                resultants=np.vstack([case.resultants, *resultants]),
            )
            name = "the part" if body is model.part else f"'{body.name}'"
            solver.restraints.require_balance(pressed, name)
