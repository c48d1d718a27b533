"""Whether a loaded, held or bonded face passes on more than its area can.

The elements cannot slip along such a face, and those under a small one hide its overload. Its nodal
forces show it: no shear traction exceeds the yield strength in shear.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.rigid import resultant
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.meshes.surface import Surface
from bogiefem.solver.plastic.law import lengths_of
from bogiefem.solver.plastic.structure import PlasticStructure

_PUNCH = 3.3  # times the yield strength: the pressure under a round punch (Shield, 1955)
_NOISE = 1.03  # of the iteration, and of the nodes that a face shares with its neighbours


def overload(structure: PlasticStructure, stress: Floats) -> tuple[float, Mask]:
    """The worst face's traction over what it bears, or else 1; and the elements at such faces."""
    mesh = structure.model.mesh
    forces = structure.operator.forces(structure.law.split(stress)[0]).reshape(-1, 3)
    worst, is_overloaded = 1.0, np.zeros(len(mesh.nodes), dtype=bool)
    held = structure.restraints.held
    unheld = held.free_part(forces)  # a face's rim may have the reactions of its neighbour
    for face, strength in _faces(structure.model.part):
        own = forces if held.is_held[face.node_indices].all() else unheld
        if (used := _least_strength(face, own) / strength) > _NOISE:
            worst, is_overloaded[face.node_indices] = max(worst, used), True
    return worst, np.asarray(is_overloaded[mesh.tets].any(axis=1))


def _faces(part: Model) -> Iterator[tuple[Surface, float]]:
    """Each piece of a CAD face that takes forces, with its body's yield strength [MPa]."""
    skin = part.mesh.skin
    named = {name for body in part.bodies for name in body.loaded_faces}
    bonded = (replace(skin, triangles=each) for bond in part.bonds for each in bond.faces)
    for face in (*map(part.mesh.face, sorted(named)), *bonded):
        is_own = np.zeros(len(skin.triangles), dtype=bool)
        is_own[part.mesh.places_in_skin(face)] = True
        for piece in skin.where(is_own).by_patch().values():
            owners = zip(part.materials, part.places, strict=True)
            own = next(each for each, place in owners if place.has(piece.triangles[0, :1]).all())
            yield piece, own.yield_strength


def _least_strength(face: Surface, forces: Floats) -> float:
    """That its forces need [MPa], by their work as it slips along itself, or is pressed in."""
    nodes, normals = face.node_indices, np.zeros_like(face.nodes)
    normals[face.triangles] = face.normals_at_nodes
    wanted = resultant(face.nodes[nodes], forces[nodes])

    def mean_traction(part_of: Callable[[Floats, Floats], Floats]) -> float:
        at_nodes = linear_traction(face, wanted, face.nodes[nodes])
        work = np.vdot(forces[nodes], part_of(at_nodes, normals[nodes]))
        size = lengths_of(part_of(linear_traction(face, wanted), face.normals)) @ face.areas
        return float(work / (size + 1e-300))

    def across(motions: Floats, normals: Floats) -> Floats:
        return np.asarray(np.sum(motions * normals, axis=1, keepdims=True) * normals)

    shear = mean_traction(lambda motions, normals: motions - across(motions, normals))
    is_flat = face.flat_normal is not None  # a cavity in a thick wall bears any pressure
    return max(3**0.5 * shear, is_flat * mean_traction(across) / _PUNCH)
