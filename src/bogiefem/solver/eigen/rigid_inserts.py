"""What sits in a bore or on a seat, as a rigid body that follows the face's mean motion.

It lends the part no stiffness, which errs on the safe side.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, ContactConnection
from bogiefem.loadcases.rigid import about, rigid_motions
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface
from bogiefem.solver.eigen.matrices import along_each_axis, mass_matrix


@dataclass(frozen=True, eq=False)
class RigidInsert:
    mean_motion: csr_array  # (6, unknown)
    matrix: Floats  # (6, 6)

    def __call__(self, motions: Floats) -> Floats:
        return np.asarray(self.mean_motion.T @ (self.matrix @ (self.mean_motion @ motions)))


def carried_mass(contact: ContactConnection, insert: Body) -> RigidInsert:
    mesh, bore = insert.mesh, contact.interface.bore
    rigid = rigid_motions(mesh.nodes - bore.centroid).reshape(6, -1).T
    inertia = rigid.T @ along_each_axis(mass_matrix(mesh, insert.material), rigid)
    return RigidInsert(_mean_motion(bore), inertia)


def pin_stiffness(mesh: Mesh, name: str, forces: Floats) -> RigidInsert:
    """Keeps a pin's force on the face's axis as the face turns. `forces` act on the part's nodes.

    If they kept their nodes instead, a strut would seem shorter by its eyes, and a press fit
    would seem to clamp it.
    """
    face = mesh.face(name)
    nodes = face.node_indices
    stress = (
        -(mesh.nodes[nodes] - mesh.cylinder(name).centre).T @ forces[nodes]
    )  # ∫ σ dV in the pin
    matrix = np.zeros((6, 6))
    matrix[3:, 3:] = np.trace(stress) * np.eye(3) - (stress + stress.T) / 2
    return RigidInsert(_mean_motion(face), matrix)


def _mean_motion(face: Surface) -> csr_array:
    tractions = (linear_traction(face, unit) for unit in about(-face.centroid, np.eye(6)))
    return csr_array([face.nodal_forces(traction).ravel() for traction in tractions])
