"""Solves all of a model's cases with one set-up."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.arrays import Floats
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.solver import inverses
from bogiefem.solver.balance import Balance, check_balance
from bogiefem.solver.bordered import Answer, BorderedSystem, StalledError
from bogiefem.solver.restrained import Restraints

DIRECT_BELOW = 15_000  # unknowns; a factorisation is the faster up to here
_DIRECT_RESCUE_BELOW = 300_000  # and still fits in memory up to here
_TOLERANCE = 1e-7  # of the residual, against the load
_PIN_TOLERANCE = 1e-2  # enough to learn which side of its bore a pin pushes on
_SECOND_PASS_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class CaseSolution:
    name: str
    displacement: Floats  # (node, 3) [mm], without the travel of a suspension
    balance: Balance


@dataclass(frozen=True, eq=False)
class Solution:
    cases: tuple[CaseSolution, ...]
    method: str
    iterations: int
    free_motions: int  # held by inertia relief


def solve(model: Model, stiffness: bsr_array) -> Solution:
    restraints = Restraints(model)
    stiffness = restraints.with_beds(stiffness)
    unknowns = model.mesh.nodes.size
    if unknowns >= DIRECT_BELOW:
        try:
            return _solve(model, stiffness, restraints, directly=False)
        except StalledError:
            if unknowns >= _DIRECT_RESCUE_BELOW:
                raise
    return _solve(model, stiffness, restraints, directly=True)


def _solve(model: Model, stiffness: bsr_array, restraints: Restraints, directly: bool) -> Solution:
    held, floating, border = restraints.held, restraints.floating, restraints.border
    matrix = held.apply_to(stiffness)
    if directly:
        inverse = inverses.direct(matrix, floating)
    else:
        inverse = inverses.two_level(matrix, floating, model.mesh, held.free)
    system = BorderedSystem(matrix, inverse, floating, border)

    prescribed = held.displacements.reshape(-1, 1)
    loads = np.stack([case.forces.ravel() for case in model.cases], axis=1)
    gaps = np.repeat(-restraints.rows @ prescribed, len(model.cases), axis=1)

    def respond(forces: Floats, tolerance: float) -> Answer:
        free_loads = held.free_part(forces - stiffness @ prescribed)
        if not prescribed.any():
            return system.solve(free_loads, gaps, tolerance)
        # Moving the held nodes alone takes forces far above those of the answer.
        first = system.solve(free_loads, gaps, _TOLERANCE)
        return system.improve(first, free_loads, _SECOND_PASS_TOLERANCE)

    releases: dict[MeanRestraint, Floats] = {}
    if pins := [restraint for restraint in restraints.mean if restraint.only_pushes]:
        rough = respond(loads, _PIN_TOLERANCE).forces
        for pin in pins:
            by_case = rough[restraints.rows_of[pin]].T
            releases[pin] = np.stack([pin.release_pull(case) for case in by_case], axis=1)
    forces = loads + sum(releases.values())
    answer = respond(forces, _TOLERANCE)

    straining = prescribed + answer.straining
    displacements = restraints.without_travel(straining + floating @ answer.drift)
    on_held_nodes = stiffness @ straining + restraints.rows.T @ answer.forces - forces
    # A displacement that strains nothing has no forces to compare with but its rounding errors.
    rounding = 1e-6 * model.material.E * model.mesh.extent * np.abs(prescribed).max()
    cases = []
    for index, case in enumerate(model.cases):
        amplitudes = -answer.forces[:, index]
        reactions = restraints.reactions(straining[:, index], on_held_nodes[:, index], amplitudes)
        reactions += [(pin.name, pull[:, index].reshape(-1, 3)) for pin, pull in releases.items()]
        relief = restraints.forces_of(restraints.relief_rows, amplitudes)
        balance = check_balance(case, model.mesh.nodes, reactions, relief, rounding)
        cases.append(CaseSolution(case.name, displacements[:, index].reshape(-1, 3), balance))
    method = "direct" if directly else "two-level CG"
    free_motions = len(restraints.rows[restraints.relief_rows])
    return Solution(tuple(cases), method, answer.iterations, free_motions)
