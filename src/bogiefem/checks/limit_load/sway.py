"""What the deflection before collapse takes off the limit load, to first order in that deflection.

A post that yields along its length sways far more than elastic theory says, and Merchant and
Rankine's formula is then unsafe.
"""

import itertools

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.plastic.equilibrium import State
from bogiefem.solver.plastic.path import LoadPath
from bogiefem.stresses.nodal.tensors import displacement_gradients

_MARGIN = 1.5  # for the higher orders. It is a judgement, set on eccentric posts in CalculiX


def share_with_sway(path: LoadPath) -> float:
    """The highest load on the deflected part, over that on the part as it is drawn."""
    loads = [path.states[0].load]
    for before, state in itertools.pairwise(path.states):
        step = state.displacement - before.displacement
        added = -_work_of_turning(path, state, step) / (state.load * path.equilibrium.forces @ step)
        loads.append(state.load / (1 + _MARGIN * max(float(added), 0)))
    return min(max(loads) / path.states[-1].load, 1)


def _work_of_turning(path: LoadPath, state: State, step: Floats) -> float:
    """∫ σ : ∇uᵀ·∇δu dV [N·mm], which is negative where compression gains a lever."""
    structure, total, start = path.equilibrium.structure, 0.0, 0
    stress = path.law.stress(path.equilibrium.strain(state.displacement))
    tensors = structure.operator.tensors(path.law.split(stress)[0])
    for part in structure.model.mesh.integration:
        own, start = tensors[start : start + len(part.tets)], start + len(part.tets)
        slopes, changes = (
            displacement_gradients(each.reshape(-1, 3)[part.tets], part.gradients)
            for each in (state.displacement, step)
        )
        total += float(np.einsum("epab,epab,ep->", slopes @ own, changes, part.volumes))
    return total
