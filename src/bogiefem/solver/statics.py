"""Solves all of a model's cases with one set-up, and checks that the reactions balance them."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array

from bogiefem.arrays import Floats
from bogiefem.errors import RunError
from bogiefem.loadcases.model import Model, NodalCase
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.loadcases.rigid import resultant
from bogiefem.solver import inverses
from bogiefem.solver.bordered import Answer, BorderedSystem, StalledError
from bogiefem.solver.restrained import Restraints

DIRECT_BELOW = 15_000  # unknowns; a factorisation is the faster up to here
_DIRECT_RESCUE_BELOW = 300_000  # and still fits in memory up to here
_TOLERANCE = 1e-7  # of the residual, against the load
_PIN_TOLERANCE = 1e-2  # enough to learn which side of its bore a pin pushes on
_SECOND_PASS_TOLERANCE = 1e-4
_BALANCE_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class CaseSolution:
    """Resultants are a force and a moment about the origin."""

    name: str
    displacement: Floats  # (node, 3) [mm], without the travel of a suspension
    applied: Floats
    reactions: dict[str, Floats]  # by the face that is supported
    relief: Floats  # what inertia relief took
    imbalance: float  # what is left of those three, over the sum of the nodal forces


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
        first = respond(loads, _PIN_TOLERANCE).forces
        for pin in pins:
            releases[pin] = np.stack(
                [pin.release_pull(m) for m in first[restraints.rows_of[pin]].T], 1
            )
    forces = loads + sum(releases.values())
    answer = respond(forces, _TOLERANCE)

    straining = prescribed + answer.straining
    displacements = restraints.without_travel(straining + floating @ answer.drift)
    on_held_nodes = stiffness @ straining + restraints.rows.T @ answer.forces - forces
    cases = tuple(
        _balanced(
            model,
            case,
            restraints,
            displacements[:, index],
            straining[:, index],
            on_held_nodes[:, index],
            -answer.forces[:, index],
            {pin: release[:, index] for pin, release in releases.items()},
        )
        for index, case in enumerate(model.cases)
    )
    free_motions = len(restraints.rows[restraints.relief_rows])
    return Solution(
        cases, "direct" if directly else "two-level CG", answer.iterations, free_motions
    )


def _balanced(
    model: Model,
    case: NodalCase,
    restraints: Restraints,
    displacement: Floats,
    straining: Floats,
    on_held_nodes: Floats,
    amplitudes: Floats,
    releases: dict[MeanRestraint, Floats],
) -> CaseSolution:
    nodes = model.mesh.nodes

    def of_rows(rows: slice) -> Floats:
        return amplitudes[rows] @ restraints.rows[rows]

    nodal_reactions = [
        (held.name, restraints.held.reaction(held, on_held_nodes.reshape(-1, 3)))
        for held in restraints.nodal
    ] + [
        (mean.name, (of_rows(rows) + releases.get(mean, 0)).reshape(-1, 3))
        for mean, rows in restraints.rows_of.items()
    ]
    nodal_reactions += [(b.name, b.reaction(straining.reshape(-1, 3))) for b in restraints.beds]
    reactions: dict[str, Floats] = {}
    for name, forces in nodal_reactions:
        reactions[name] = reactions.get(name, 0) + resultant(nodes, forces)
    applied = case.resultants.sum(axis=0)
    relief = resultant(nodes, of_rows(restraints.relief_rows).reshape(-1, 3))

    left = (applied + relief + sum(reactions.values())) / np.repeat([1, np.abs(nodes).max()], 3)
    scale = np.abs(case.forces).sum() + sum(np.abs(f).sum() for _, f in nodal_reactions)
    # A displacement that strains nothing has no forces to compare with but its rounding errors.
    rounding = (
        1e-6 * model.material.E * model.mesh.extent * np.abs(restraints.held.displacements).max()
    )
    imbalance = float(np.abs(left).max() / (scale + rounding))
    if not imbalance <= _BALANCE_TOLERANCE:
        raise RunError(
            f"case '{case.name}': the reactions miss the loads by {imbalance:.2g} of their size, "
            "so the result is not to be trusted. Check the supports, or try another mesh.size."
        )
    return CaseSolution(
        case.name, displacement.reshape(-1, 3), applied, reactions, relief, imbalance
    )
