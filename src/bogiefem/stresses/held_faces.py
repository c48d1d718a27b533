"""The stress that statics gives on a flat `held` face.

Its reaction's even shear distorts the face, which can hide a tenth of a cantilever's M/W.
"""

import numpy as np

from bogiefem.core.arrays import Mask
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.solver.balance import Balance


def highest_on_held_faces(body: Body, balance: Balance, is_excluded: Mask) -> tuple[float, str]:
    """As a von Mises stress [MPa], and the face. Excluded zones do not count."""
    found, names = (0.0, ""), [restraint.name for restraint in body.restraints]
    for restraint in body.restraints:
        if not isinstance(restraint, MeanRestraint) or names.count(restraint.name) > 1:
            continue
        face, nodes = restraint.face, restraint.face.node_indices
        if (normal := face.flat_normal) is None:
            continue
        reaction = balance.reactions[restraint.name]
        at = body.mesh.nodes[nodes[~is_excluded[nodes]]]
        tractions = linear_traction(face, reaction, at)
        squares = 3 * np.sum(tractions**2, axis=1) - 2 * (tractions @ normal) ** 2
        found = max(found, (float(np.sqrt(squares.max(initial=0))), restraint.name))
    return found
