"""Contacts as a linear problem sees them: held both ways where they are closed, and else free."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.bonds import Coupling
from bogiefem.loadcases.model import Model, OneWay, penalty_compliances
from bogiefem.loadcases.restraints import LiftingRestraint
from bogiefem.solver.statics import CaseSolution

_PENALTY = 10  # times about the stiffness of the elements under a corner
# Judgements. A brace takes 1 to 2 % of a strut's force. A contact that is pressed with less than
# this share of the greatest force holds only as a spring that an imperfection of this size unloads.
_BRACING, _IMPERFECTION = 0.05, 1 / 200  # the second is of the part's extent


@dataclass(frozen=True, eq=False)
class ClosedContact(Coupling):
    """Its `resistance` gives how far each closed gap opens."""

    name: str
    forces: Floats  # that press each [N]
    compliances: Floats  # [mm/N]

    def pulled_share(self, motion: Floats) -> float:
        """Of its force: what it would have to pull with, were that motion added."""
        left = self.forces - self.resistance @ motion.ravel() / self.compliances
        return float(np.maximum(-left, 0).sum() / self.forces.sum())


def closed_contacts(model: Model, solved: CaseSolution) -> Iterator[ClosedContact]:
    for each, compliances in closed_compliances(model, solved).items():
        is_closed, forces = np.isfinite(compliances), solved.contact_forces[each]
        rows = each.interface.patterns[is_closed][:, : model.part.mesh.nodes.size]
        half = rows.T @ diags_array(0.5 / compliances[is_closed]) @ rows
        matrix = csr_array(half + half.T)
        yield ClosedContact(matrix, rows, each.name, forces[is_closed], compliances[is_closed])


def closed_compliances(model: Model, solved: CaseSolution) -> dict[OneWay, Floats]:
    """At each corner of the part's own contacts and supports [mm/N]. An open one's is infinite."""
    part, found = model.part, {}
    own = {each.name for each in part.lifting}
    modulus = min(material.E for material in part.materials)
    for each, interface in model.interfaces.items():
        is_ground, forces = isinstance(each, LiftingRestraint), solved.contact_forces[each]
        if (each.name in own if is_ground else each in part.contacts) and forces.any():
            compliances = penalty_compliances(each, _PENALTY * modulus)
            zones, is_closed = interface.zones(forces > 0), forces > 0
            pressed = np.bincount(zones, forces)[zones]
            is_weak = is_closed & (pressed < _BRACING * _greatest_force(model, solved, each))
            compliances[is_weak] += _IMPERFECTION * part.mesh.extent / forces[is_weak]
            found[each] = np.where(is_closed, compliances, np.inf)
    return found


def _greatest_force(model: Model, solved: CaseSolution, contact: OneWay) -> float:
    """Of any load, support or connection on the bodies that it touches [N]."""
    patterns, case = contact.interface.patterns, model.case_names.index(solved.name)
    bodies = {n for n, place in enumerate(model.places) if patterns[:, place.unknowns].nnz}
    joins = zip(model.connections, solved.through, strict=True)
    resultants = [through for each, through in joins if bodies.intersection(each.between)]
    for body in bodies:
        resultants += [*model.bodies[body].cases[case].resultants]
        resultants += solved.balances[body].reactions.values()
    return max((float(np.linalg.norm(each[:3])) for each in resultants), default=0)
