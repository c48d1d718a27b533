"""Superposition: solves for a few independent loads, of which many cases are linear combinations.

The solver itself iterates only once for each independent load, but carries every case through
its set-up and its balance. With hundreds of cases that is most of its time and memory.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Model, NodalCase
from bogiefem.loadcases.rigid import largest_force, resultant
from bogiefem.solver.balance import MAX_IMBALANCE, Balance
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.linear.gram_schmidt import orthonormal_basis
from bogiefem.solver.statics import CaseSolution, Solution, solve
from bogiefem.solver.supported import SupportedStiffness

_MIN_CASES = 12  # with fewer there is nothing to gain
_MAX_LOADS = 60
_NEGLIGIBLE = 1e-10  # of a case's nodal forces


def solve_cases(model: Model, supported: Sequence[SupportedStiffness]) -> Solution:
    """The same as `solve`, to its tolerance."""
    if len(model.part.cases) < _MIN_CASES or not _is_linear(model, supported[0].restraints):
        return solve(model, supported)
    max_loads = min(len(model.part.cases) // 2, _MAX_LOADS)
    forces = [case.forces for case in model.part.cases]
    loads = orthonormal_basis(forces, _NEGLIGIBLE, max_loads + 1)
    if not 0 < len(loads) <= max_loads:
        return solve(model, supported)
    nodes = model.part.mesh.nodes
    unit_cases = tuple(
        NodalCase(f"independent load {number}", load, resultant(nodes, load)[None])
        for number, load in enumerate(loads.reshape(len(loads), -1, 3), 1)
    )
    solution = solve(Model((replace(model.part, cases=unit_cases),)), supported)
    cases = tuple(_superpose(model.part.cases, loads, solution.cases, nodes))
    is_balanced = all(case.balance.imbalance <= MAX_IMBALANCE for case in cases)
    return replace(solution, cases=cases) if is_balanced else solve(model, supported)


def _is_linear(model: Model, restraints: Restraints) -> bool:
    """Contacts and pins only push, a prescribed displacement does not scale with the loads, and
    a part that is free to move takes only loads that balance."""
    if model.connections:
        return False
    has_pins = any(restraint.only_pushes for restraint in restraints.mean)
    is_moved = any(map(model.part.is_moved, range(len(model.part.cases))))
    return not (has_pins or is_moved or restraints.free.size)


def _superpose(
    cases: Sequence[NodalCase], loads: Floats, solved: Sequence[CaseSolution], nodes: Floats
) -> Iterator[CaseSolution]:
    displacements = np.array([unit.displacement for unit in solved])
    whole = np.array([unit.whole_displacements[0] for unit in solved])
    travels = not np.array_equal(whole, displacements)
    reactions = {
        face: np.array([unit.balance.reactions[face] for unit in solved])
        for face in solved[0].balance.reactions
    }
    for case in cases:
        factors, applied = loads @ case.forces.ravel(), case.resultants.sum(axis=0)
        taken = {face: factors @ each for face, each in reactions.items()}
        residual = largest_force(applied + sum(taken.values()), nodes)
        imbalance = float(residual / np.abs(case.forces).sum())
        moved = np.tensordot(factors, displacements, 1)
        yield replace(
            solved[0],  # whose implied forces are none
            name=case.name,
            displacement=moved,
            balance=Balance(applied, taken, np.zeros(6), imbalance, case.linear_loads),
            whole_displacements=(np.tensordot(factors, whole, 1) if travels else moved,),
        )
