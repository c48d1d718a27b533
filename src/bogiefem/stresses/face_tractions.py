"""The stress that known tractions prove on a face, whatever the mesh shows there.

No face has a von Mises stress below √3 times its shear traction. On a flat `held` face the normal
traction counts too: its reaction's even shear distorts it, which can hide a tenth of M/W.
"""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import BedRestraint, MeanRestraint, NodalRestraint, Restraint
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.meshes.surface import Surface
from bogiefem.solver.balance import Balance


def highest_on_faces(body: Body, balance: Balance, is_excluded: Mask) -> tuple[float, str]:
    """As a von Mises stress [MPa], and the face. Excluded zones do not count."""
    names = [restraint.name for restraint in body.restraints]
    supports = [r for r in body.restraints if _reacts_linearly(r) and names.count(r.name) == 1]
    acting = [(name, six) for name, six in balance.linear_loads if name in body.loaded_faces]
    acting += [(each.name, balance.reactions[each.name]) for each in supports]
    held = {each.name for each in supports if isinstance(each, MeanRestraint)}
    is_judged = ~is_excluded
    for restraint in body.restraints:  # a load on a held node goes straight into the support
        if isinstance(restraint, NodalRestraint):
            is_judged[restraint.nodes] = False
    found = (0.0, "")
    for name in dict(acting):
        face = body.mesh.faces[name]
        tractions = sum(_tractions(face, body.mesh.faces[other], six) for other, six in acting)
        normal_squares = np.sum(tractions * face.normals_at_nodes, axis=2) ** 2
        squares = 3 * (np.sum(np.square(tractions), axis=2) - normal_squares)
        if name in held and face.flat_normal is not None:
            squares += normal_squares
        highest = np.sqrt(squares[is_judged[face.triangles]].max(initial=0))
        found = max(found, (float(highest), name))
    return found


def _reacts_linearly(restraint: Restraint) -> bool:
    """A bed does so on the whole."""
    if isinstance(restraint, MeanRestraint):
        return not restraint.only_pushes
    return isinstance(restraint, BedRestraint)


def _tractions(face: Surface, loaded: Surface, resultant: Floats) -> Floats:
    """(triangle, node, 3) on a face, from a linear traction on one that it may overlap [MPa]."""
    tractions = np.zeros((*face.triangles.shape, 3))
    is_shared = np.isin(face.triangles, loaded.node_indices).all(axis=1)
    if is_shared.any():
        at = face.nodes[face.triangles[is_shared]].reshape(-1, 3)
        tractions[is_shared] = linear_traction(loaded, resultant, at).reshape(-1, 6, 3)
    return tractions
