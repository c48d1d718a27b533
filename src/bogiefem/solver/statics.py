"""Solves all of a model's cases with one set-up."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.loadcases.model import Model, NodalCase, OneWay
from bogiefem.loadcases.rigid import resultant
from bogiefem.runtime.threads import side_by_side
from bogiefem.solver.balance import Balance, ImbalanceError, combined
from bogiefem.solver.constraints.free_motion import FreeMotionError
from bogiefem.solver.constraints.travel import Travel
from bogiefem.solver.contact.condensation import (
    CondensedContacts,
    ContactSolution,
    all_patterns,
    require_few_points,
)
from bogiefem.solver.equilibrium import Equilibrium
from bogiefem.solver.linear.saddle_point import SaddlePointSolution, StalledError
from bogiefem.solver.supported import SupportedStiffness
from bogiefem.solver.system import (
    FITS_IN_MEMORY,
    MAX_ITERATIONS,
    TOLERANCE,
    LinearSystem,
    PinCorrections,
)

DIRECT_BELOW = 30_000  # unknowns; above this, iteration is the faster for a few cases
_MANY_CASES, _SEVERAL_CASES = 40, 20
_ITERATIONS_BEFORE_DIRECT = 150  # a part that needs more is thin, and so cheap to factorise
_WORTH_FACTORISING = 450_000_000  # entries of the factor, of 8 bytes each
_SMALL_FACTOR = 200_000_000  # pays for several cases: on the bogie frame, 5 s against 13 s
# Of the residual, against the load. On the axle beam, the pallet and a welded frame it changed no
# stress by 3e-6 of the peak. If the reactions then miss the loads, TOLERANCE is solved to instead.
_FIRST_TOLERANCE = 1e-5
_PIN_TOLERANCE = 0.1  # to learn where a pin pushes: it left 3e-5 of the axle beam's reactions
_ROUNDING = 1e-8
_MOST_THREADS = 4


@dataclass(frozen=True, eq=False)
class CaseSolution:
    """The first two fields are the part's, without its bushes and pins: (node, 3) [mm]."""

    name: str
    displacement: Floats  # without the travel of springs
    mechanical: Floats  # what strains it: without its free expansion, or a suspension's travel
    balance: Balance  # of all the bodies together
    balances: tuple[Balance, ...]  # of each
    contact_forces: Mapping[OneWay, Floats]  # at the corners of each interface [N]
    through: Floats  # (connection, 6): the force on its first body, and the moment about the origin
    # What another solver needs to repeat this, at all the model's nodes.
    implied_forces: Floats  # inertia relief, and what stops the pins from pulling
    whole_displacement: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    cases: tuple[CaseSolution, ...]
    method: str
    iterations: int
    free_motions: int  # held by inertia relief

    def of_body(self, model: Model, body: int) -> "Solution":
        own = model.places[body].nodes
        cases = (
            replace(
                case,
                displacement=case.displacement[own],
                mechanical=case.mechanical[own],
                balance=case.balances[body],
                implied_forces=case.implied_forces[own],
                whole_displacement=case.whole_displacement[own],
            )
            for case in self.cases
        )
        return replace(self, cases=tuple(cases))


def solve(model: Model, supported: SupportedStiffness) -> Solution:
    require_few_points(model)
    if not model.interfaces:
        for case in range(len(model.case_names)):
            supported.restraints.require_balance([body.cases[case] for body in model.bodies])

    def attempt(max_entries: int, max_iterations: int) -> Solution:
        # Threaded BLAS gains a quarter on an idle machine, and loses tenfold on a busy one.
        with threadpool_limits(1):
            return _solve(LinearSystem(model, supported, max_entries, max_iterations))

    if model.mesh.nodes.size < DIRECT_BELOW:
        return attempt(FITS_IN_MEMORY, MAX_ITERATIONS)
    wants_factor = model.interfaces or len(model.case_names) > _MANY_CASES
    for_few = _SMALL_FACTOR * (len(model.case_names) > _SEVERAL_CASES)
    max_entries = _WORTH_FACTORISING if wants_factor else for_few
    try:
        return attempt(max_entries, _ITERATIONS_BEFORE_DIRECT)
    except StalledError:
        pass
    return attempt(FITS_IN_MEMORY, MAX_ITERATIONS)


def _solve(system: LinearSystem) -> Solution:
    # Only after the first solve, which stalls if a thin part needs a factor.
    contacts = functools.cache(functools.partial(CondensedContacts, system))

    def solved(loads: Floats, tolerance: float) -> tuple[SaddlePointSolution, ContactSolution]:
        if not system.model.interfaces:
            nothing = np.zeros((1, 1))
            return system.solve(loads, tolerance), ContactSolution({}, nothing, nothing)
        apart = system.solve(loads)
        contact = contacts().solve(loads, apart)
        _require_balance(system, contact)
        return system.solve(loads + contact.nodal), contact

    loads, corrections = system.loads, PinCorrections()
    if system.pins:
        corrections = system.pin_corrections(solved(loads, _PIN_TOLERANCE)[0])
        loads = sum(corrections.values(), loads)

    def solution(tolerance: float) -> Solution:
        found = solved(loads, tolerance)
        free = (
            contacts().free_motions if system.model.interfaces else system.restraints.free.shape[1]
        )
        return _solution(system, corrections, free, *found)

    try:
        return solution(_FIRST_TOLERANCE)
    except ImbalanceError:
        return solution(TOLERANCE)


def _solution(
    system: LinearSystem,
    corrections: PinCorrections,
    free_motions: int,
    solution: SaddlePointSolution,
    contact: ContactSolution,
) -> Solution:
    model, names = system.model, system.model.case_names
    equilibrium = Equilibrium(system, solution, corrections, contact)
    forces = side_by_side(equilibrium.of_case, range(len(names)), _MOST_THREADS)
    whole, size = system.displacements(solution) + contact.motions, model.part.mesh.nodes.size
    implied = sum(corrections.values(), equilibrium.relief)
    sprung = shown = Travel(model, system.restraints, with_connections=False).taken_from(
        whole, contact.forces
    )
    if model.springs:
        shown = Travel(model, system.restraints, with_connections=True).taken_from(
            whole, contact.forces
        )

    def of_case(case: int) -> CaseSolution:
        mechanical = sprung[:size, case].reshape(-1, 3)
        return CaseSolution(
            names[case],
            shown[:size, case].reshape(-1, 3),
            mechanical - model.part.expansion(case) if model.strains(case).any() else mechanical,
            combined(list(forces[case].balances)),
            forces[case].balances,
            {each: of_all[:, case] for each, of_all in contact.forces.items()},
            forces[case].through,
            implied[:, case].reshape(-1, 3),
            whole[:, case].reshape(-1, 3),
        )

    method = "direct" if system.factor else "two-level CG"
    return Solution(
        tuple(map(of_case, range(len(names)))), method, solution.iterations, free_motions
    )


def _require_balance(system: LinearSystem, contact: ContactSolution) -> None:
    """Each body's loads must balance with the contacts' help."""
    model = system.model
    for case in range(len(model.case_names)):
        # A body that is only pushed aside has no forces but the rounding of the others'.
        noise = _ROUNDING * np.abs(system.loads[:, case] + contact.nodal[:, case]).sum()
        pressed = [
            replace(b.cases[case], faceting=b.cases[case].faceting + noise) for b in model.bodies
        ]
        for each, forces in contact.forces.items():
            nodal = (forces[:, case] @ each.interface.patterns).reshape(-1, 3)
            for index, (body, own) in enumerate(model.split(nodal)):
                if own.any():
                    known = pressed[index]
                    resultants = np.vstack([known.resultants, resultant(body.mesh.nodes, own)])
                    pressed[index] = replace(
                        known, forces=known.forces + own, resultants=resultants
                    )
        try:
            system.restraints.require_balance(pressed)
        except FreeMotionError as error:
            raise _explained(error, system, pressed) from None


def _explained(error: FreeMotionError, system: LinearSystem, cases: list[NodalCase]) -> InputError:
    """What is left over where a body lifts off says little about its motion."""
    try:
        system.restraints.require_balance(cases, all_patterns(system.model))
    except FreeMotionError as sliding:
        return InputError(f"{sliding} No friction holds it: faces that only push slide freely.")
    return InputError(
        f"case '{cases[0].name}': {error.body} is free to lift off or tip over, as the faces that "
        "it rests on only push. Add a support that holds it down, or a load such as its weight."
    )
