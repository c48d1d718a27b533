"""The check that a case's reactions balance its loads."""

from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.errors import RunError
from bogiefem.loadcases.model import NodalCase
from bogiefem.loadcases.rigid import largest_force, resultant

_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Balance:
    """Each resultant is a force and a moment about the origin."""

    applied: Floats
    reactions: dict[str, Floats]  # by the face that is supported
    relief: Floats  # what inertia relief took
    imbalance: float  # what is left of those three, over the sum of the nodal forces


def check_balance(
    case: NodalCase,
    nodes: Floats,
    nodal_reactions: list[tuple[str, Floats]],
    nodal_relief: Floats,
    rounding: float,
) -> Balance:
    """`rounding` is a force [N] to measure against even where the case has no other."""
    reactions: dict[str, Floats] = {}
    for face, forces in nodal_reactions:
        reactions[face] = reactions.get(face, 0) + resultant(nodes, forces)
    applied, relief = case.resultants.sum(axis=0), resultant(nodes, nodal_relief)

    left = largest_force(applied + relief + sum(reactions.values()), nodes)
    scale = np.abs(case.forces).sum() + sum(np.abs(forces).sum() for _, forces in nodal_reactions)
    imbalance = float(left / (scale + rounding))
    if not imbalance <= _TOLERANCE:
        raise RunError(
            f"case '{case.name}': the reactions miss the loads by {imbalance:.2g} of their size, "
            "so the result is not to be trusted. Check the supports, or try another mesh.size."
        )
    return Balance(applied, reactions, relief, imbalance)
