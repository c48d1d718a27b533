"""Contacts as a linear problem sees them: held both ways where they are closed, and else free."""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import csr_array, diags_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.bonds import Coupling
from bogiefem.loadcases.model import Model, OneWay
from bogiefem.loadcases.restraints import LiftingRestraint

_PENALTY = 10  # times about the stiffness of the elements under a corner


def closed_couplings(model: Model, forces: Mapping[OneWay, Floats]) -> list[Coupling]:
    """Of the part's own contacts and supports, with these forces in one case."""
    part, couplings = model.part, []
    own = {each.name for each in part.lifting}
    modulus = min(material.E for material in part.materials)
    for each, interface in model.interfaces.items():
        is_ground = isinstance(each, LiftingRestraint)
        if (each.name in own if is_ground else each in part.contacts) and forces[each].any():
            is_closed = forces[each] > 0
            compliances = 1 / (_PENALTY * modulus * np.sqrt(interface.areas))
            if isinstance(each, LiftingRestraint):
                compliances += each.flexibility @ interface.areas / interface.areas
            rows = interface.patterns[is_closed][:, : part.mesh.nodes.size]
            half = rows.T @ diags_array(0.5 / compliances[is_closed]) @ rows
            couplings.append(Coupling(csr_array(half + half.T), rows))
    return couplings
