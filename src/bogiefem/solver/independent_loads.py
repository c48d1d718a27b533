"""Superposition: solves for a few independent loads, of which many cases are linear combinations.

The solver itself iterates only once for each independent load, but carries every case through
its set-up and its balance. With hundreds of cases that is most of its time and memory.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, Model, NodalCase
from bogiefem.loadcases.rigid import largest_force, resultant
from bogiefem.solver.balance import MAX_IMBALANCE, Balance, combined
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.linear.gram_schmidt import orthonormal_basis
from bogiefem.solver.statics import CaseSolution, Solution, solve
from bogiefem.solver.supported import SupportedStiffness

_MIN_CASES = 12  # with fewer there is nothing to gain
_MAX_LOADS = 60
_NEGLIGIBLE = 1e-10  # of a case's nodal forces


def solve_cases(model: Model, supported: SupportedStiffness) -> Solution:
    """The same as `solve`, to its tolerance."""
    count = len(model.case_names)
    if count < _MIN_CASES or not _is_linear(model, supported.restraints):
        return solve(model, supported)
    max_loads = min(count // 2, _MAX_LOADS)
    loads = orthonormal_basis([*map(model.forces, range(count))], _NEGLIGIBLE, max_loads + 1)
    if not 0 < len(loads) <= max_loads:
        return solve(model, supported)
    bodies = (
        replace(body, cases=tuple(_unit_cases(body, loads[:, place.unknowns])))
        for body, place in zip(model.bodies, model.places, strict=True)
    )
    solution = solve(replace(model, bodies=tuple(bodies)), supported)
    cases = tuple(_superpose(model, loads, solution.cases))
    is_balanced = all(case.balance.imbalance <= MAX_IMBALANCE for case in cases)
    return replace(solution, cases=cases) if is_balanced else solve(model, supported)


def _is_linear(model: Model, restraints: Restraints) -> bool:
    """Contacts and pins only push, a prescribed displacement does not scale with the loads, and
    a part that is free to move takes only loads that balance."""
    if model.interfaces or model.springs:
        return False
    has_pins = any(restraint.only_pushes for restraint in restraints.mean)
    is_moved = any(map(model.is_moved, range(len(model.case_names))))
    return not (has_pins or is_moved or restraints.free.shape[1])


def _unit_cases(body: Body, loads: Floats) -> Iterator[NodalCase]:
    for number, load in enumerate(loads.reshape(len(loads), -1, 3), 1):
        yield NodalCase(f"independent load {number}", load, resultant(body.mesh.nodes, load)[None])


def _superpose(
    model: Model, loads: Floats, solved: Sequence[CaseSolution]
) -> Iterator[CaseSolution]:
    displacements = np.array([unit.displacement for unit in solved])
    whole = np.array([unit.whole_displacement for unit in solved])
    through = np.array([unit.through for unit in solved])
    travels = not np.array_equal(whole, displacements)
    reactions = [
        {
            face: np.array([unit.balances[n].reactions[face] for unit in solved])
            for face in b.reactions
        }
        for n, b in enumerate(solved[0].balances)
    ]
    for index, name in enumerate(model.case_names):
        forces = model.forces(index)
        factors, balances = loads @ forces.ravel(), []
        for body, own in zip(model.bodies, reactions, strict=True):
            case, taken = body.cases[index], {face: factors @ each for face, each in own.items()}
            applied = case.resultants.sum(axis=0)
            balances.append(Balance(applied, taken, np.zeros(6), 0, case.linear_loads))
        balance = combined(balances)
        residual = largest_force(
            balance.applied + sum(balance.reactions.values()), model.mesh.nodes
        )
        moved = np.tensordot(factors, displacements, 1)
        yield replace(
            solved[0],  # whose implied forces are none
            name=name,
            displacement=moved,
            mechanical=moved,
            balance=replace(balance, imbalance=float(residual / np.abs(forces).sum())),
            balances=tuple(balances),
            through=np.tensordot(factors, through, 1),
            whole_displacement=np.tensordot(factors, whole, 1) if travels else moved,
        )
