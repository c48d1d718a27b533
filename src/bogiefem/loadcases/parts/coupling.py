"""The four cases that the parts of a link coupling share."""

from collections.abc import Iterator

from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.loadcases.cases import Alternation


def link_forces(forces: CouplingForces) -> Iterator[tuple[str, str, float]]:
    """Each case's name, its level and the force in the links, positive in tension [N]."""
    for direction, sign in (("tension", 1), ("compression", -1)):
        for level, force in forces.link_forces.items():
            yield f"{direction}_{level}", level, sign * force


def link_cycles(forces: CouplingForces, *between: str) -> tuple[Alternation, ...]:
    """From driving to braking, at each level, by way of any further cases."""
    return tuple(
        Alternation(level, (f"tension_{level}", f"compression_{level}", *between))
        for level in forces.link_forces
    )
