"""The equilibrium check: a case's reactions must balance its loads."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError
from bogiefem.loadcases.model import NodalCase
from bogiefem.loadcases.rigid import largest_force, resultant

MAX_IMBALANCE = 1e-6


class ImbalanceError(RunError):
    """The reactions miss the loads."""


@dataclass(frozen=True, eq=False)
class Balance:
    """Each resultant is a force and a moment about the origin."""

    applied: Floats
    reactions: dict[str, Floats]  # by the face that is supported
    relief: Floats  # what inertia relief took
    imbalance: float  # what is left of those three, over the sum of the nodal forces
    linear_loads: tuple[tuple[str, Floats], ...] = ()  # as in `NodalCase`

    def times(self, factor: float) -> "Balance":
        return Balance(
            factor * self.applied,
            {face: factor * reaction for face, reaction in self.reactions.items()},
            factor * self.relief,
            self.imbalance,
            tuple((face, factor * load) for face, load in self.linear_loads),
        )


def check_balance(
    case: NodalCase,
    nodes: Floats,
    nodal_reactions: list[tuple[str, Floats]],
    nodal_relief: Floats,
    contact: Floats,
    force_floor: float,
) -> Balance:
    """Of one body. `force_floor` [N] is added to the scale, so rounding errors alone pass."""
    reactions: dict[str, Floats] = {}
    for face, forces in nodal_reactions:
        reactions[face] = reactions.get(face, 0) + resultant(nodes, forces)
    applied, relief = case.resultants.sum(axis=0), resultant(nodes, nodal_relief)

    residual = applied + relief + resultant(nodes, contact) + sum(reactions.values())
    acting = (case.forces, contact, *(forces for _, forces in nodal_reactions))
    scale = sum(np.abs(forces).sum() for forces in acting) + force_floor
    imbalance = largest_force(residual, nodes) / scale if scale else 0.0
    if not imbalance <= MAX_IMBALANCE:
        raise ImbalanceError(
            f"case '{case.name}': the reactions miss the loads by {imbalance:.2g} of their size, "
            "so the result is not to be trusted. Check the supports, or try another mesh.size."
        )
    return Balance(applied, reactions, relief, float(imbalance), case.linear_loads)


def combined(balances: list[Balance]) -> Balance:
    """Of cases that act at once, or of connected bodies, whose forces on each other cancel."""
    reactions: dict[str, Floats] = {}
    for face, reaction in (item for balance in balances for item in balance.reactions.items()):
        reactions[face] = reactions.get(face, 0) + reaction
    return Balance(
        np.sum([balance.applied for balance in balances], axis=0),
        reactions,
        np.sum([balance.relief for balance in balances], axis=0),
        max(balance.imbalance for balance in balances),
        tuple(load for balance in balances for load in balance.linear_loads),
    )
