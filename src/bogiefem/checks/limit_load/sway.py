"""What the deflection before collapse takes off the limit load, to first order in that deflection.

A post that yields along its length sways far more than elastic theory says, and Merchant and
Rankine's formula is then unsafe.
"""

import itertools

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.plastic.equilibrium import CaseEquilibrium, State
from bogiefem.solver.plastic.path import LoadPath
from bogiefem.stresses.nodal.tensors import displacement_gradients

_MARGIN = 1.5  # for the higher orders. It is a judgement, set on eccentric posts in CalculiX


def share_with_sway(path: LoadPath) -> float:
    """The highest load on the deflected part, over that on the part as it is drawn."""
    loads = [path.states[0].load]
    for before, state in itertools.pairwise(path.states):
        step = state.displacement - before.displacement
        work = state.load * path.equilibrium.forces @ step
        added = float(-_turning_forces(path, state, state.displacement) @ step / work)
        loads.append(state.load / (1 + _MARGIN * max(added, 0)))
    return min(max(loads) / path.states[-1].load, 1)


def share_with_tilt(path: LoadPath, case: int) -> float:
    """The same for the turn that the case's moves give the part, which may call up a new mechanism.

    The forces that stand for it are added to the loads, and the part is followed to collapse again.
    """
    structure, last = path.equilibrium.structure, path.states[-1]
    if not structure.model.is_moved(case):
        return 1
    moved = CaseEquilibrium(structure, case, with_imposed=True).elastic(1).displacement
    moved = moved - CaseEquilibrium(structure, case, with_imposed=False).elastic(1).displacement
    added = -_turning_forces(path, last, moved) / last.load
    tilted = LoadPath(
        CaseEquilibrium(structure, case, with_imposed=structure.may_lean, added=added)
    )
    tilted.follow(up_to=last.load)
    return min(tilted.states[-1].load / last.load, 1)


def _turning_forces(path: LoadPath, state: State, displacement: Floats) -> Floats:
    """The geometric stiffness of a state's stress, times a displacement [N]."""
    structure, start = path.equilibrium.structure, 0
    stress = path.stress(state)
    tensors = structure.operator.tensors(path.law.split(stress)[0])
    forces = np.zeros_like(structure.model.mesh.nodes)
    for part in structure.model.mesh.integration:
        own, start = tensors[start : start + len(part.tets)], start + len(part.tets)
        slopes = displacement_gradients(displacement.reshape(-1, 3)[part.tets], part.gradients)
        weighted = slopes @ own * part.volumes[..., None, None]
        np.add.at(forces, part.tets, np.einsum("epab,epnb->ena", weighted, part.gradients))
    return forces.ravel()
