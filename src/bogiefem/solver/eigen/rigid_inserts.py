"""What sits in a bore or on a seat, as a rigid body that follows the face's mean motion.

It lends the part no stiffness, which errs on the safe side.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, ContactConnection
from bogiefem.loadcases.rigid import about, rigid_motions
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.matrices import along_each_axis, mass_matrix
from bogiefem.solver.linear.batches import SparseColumns


@dataclass(frozen=True, eq=False)
class RigidInsert:
    mean_motion: SparseColumns  # (unknown, 6)
    matrix: Floats  # (6, 6)


def with_inserts(nodal: csr_array, inserts: Sequence[RigidInsert]) -> Operator:
    """The product with a matrix from node to node, and with the inserts' own."""

    def product(motions: Floats) -> Floats:
        forces = along_each_axis(nodal, motions)
        for each in inserts:
            rows, values = each.mean_motion.rows, each.mean_motion.values
            forces[rows] += values @ (each.matrix @ (values.T @ motions[rows]))
        return forces

    return product


def carried_mass(contact: ContactConnection, insert: Body) -> RigidInsert:
    mesh, bore = insert.mesh, contact.interface.bore
    rigid = rigid_motions(mesh.nodes - bore.centroid).reshape(6, -1).T
    inertia = rigid.T @ along_each_axis(mass_matrix(mesh, insert.material), rigid)
    return RigidInsert(mean_motion(bore), inertia)


def pin_stiffness(mesh: Mesh, name: str, forces: Floats) -> Floats:
    """Keeps a pin's force on the face's axis as the face turns. `forces` act on the part's nodes.

    If they kept their nodes instead, a strut would seem shorter by its eyes, and a press fit
    would seem to clamp it.
    """
    nodes = mesh.face(name).node_indices
    levers = mesh.nodes[nodes] - mesh.cylinder(name).centre
    stress = -levers.T @ forces[nodes]  # ∫ σ dV in the pin
    matrix = np.zeros((6, 6))
    matrix[3:, 3:] = np.trace(stress) * np.eye(3) - (stress + stress.T) / 2
    return matrix


def mean_motion(face: Surface) -> SparseColumns:
    """(unknown, 6)"""
    tractions = (linear_traction(face, unit) for unit in about(-face.centroid, np.eye(6)))
    return SparseColumns(np.array([face.nodal_forces(each).ravel() for each in tractions]).T)
