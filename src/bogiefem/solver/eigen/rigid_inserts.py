"""What sits in a bore or hangs on a face, as a rigid body that follows the face's mean motion.

It lends the part no stiffness, which errs on the safe side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats, Indices
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.rigid import about, resultant, rigid_motions
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.meshes.surface import Surface
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.matrices import along_each_axis, mass_matrix


@dataclass(frozen=True, eq=False)
class RigidInsert:
    mean_motion: csr_array  # (6, unknown), or 12 rows between two faces
    matrix: Floats  # square, with as many rows

    @cached_property
    def on_face(self) -> tuple[Indices, Floats]:
        """The face's unknowns, and the (unknown, 6) mean motion there."""
        rows = np.unique(self.mean_motion.indices)
        return rows, self.mean_motion[:, rows].toarray().T


def with_inserts(nodal: csr_array, inserts: Sequence[RigidInsert]) -> Operator:
    """The product with a matrix from node to node, and with the inserts' own."""

    def product(motions: Floats) -> Floats:
        forces = along_each_axis(nodal, motions)
        for each in inserts:
            rows, values = each.on_face
            forces[rows] += values @ (each.matrix @ (values.T @ motions[rows]))
        return forces

    return product


def carried_mass(bore: Surface, insert: Body) -> RigidInsert:
    mesh = insert.mesh
    rigid = rigid_motions(mesh.nodes - bore.centroid).reshape(6, -1).T
    inertia = rigid.T @ along_each_axis(mass_matrix(mesh, insert.material), rigid)
    return RigidInsert(mean_motion(bore), inertia)


def mass_inertia(mass: Mass, face: Surface) -> Floats:
    """(6, 6) about the face's centroid, in t and mm."""
    return _of_points(mass, face, np.eye(3)) / 1000


def mass_softening(mass: Mass, face: Surface, field: Floats) -> Floats:
    """(6, 6). A mass on a lever tips its face, and one that spins pulls harder as it moves out."""
    moments = lever_moments(face, mass.points, mass.pulls(field))
    return _of_points(mass, face, field[:, :3]) - turning_stiffness(moments)


def lever_moments(face: Surface, points: Floats, forces: Floats) -> Floats:
    """(3, 3): each lever ⊗ force, of forces that act on a face through a rigid arm.

    Their traction already turns with the face, as if they acted there, so that part is taken off.
    """
    on_face = linear_traction(face, resultant(points, forces)) * face.areas[:, None]
    return np.asarray(
        (points - face.centroid).T @ forces - (face.points - face.centroid).T @ on_face
    )


def _of_points(mass: Mass, face: Surface, per_kilogram: Floats) -> Floats:
    """(6, 6), from the force on a kilogram for each unit of its motion."""
    motions = rigid_motions(mass.points - face.centroid)
    each = mass.mass / len(mass.points)
    return np.asarray(each * np.einsum("ipa,ab,jpb->ij", motions, per_kilogram, motions))


def pin_stiffness(face: Surface, centre: Floats, forces: Floats) -> Floats:
    """Keeps the force of a pin or a spring at its centre, as the face turns.

    If the `forces` on the part kept their nodes instead, a strut would seem shorter by its eyes,
    and a press fit would seem to clamp it.
    """
    nodes = face.node_indices
    return turning_stiffness(-(face.nodes[nodes] - centre).T @ forces[nodes])


def spring_softening(faces: Sequence[Surface], centre: Floats, couples: Floats) -> Floats:
    """(12, 12), from the couple of a spring's force for each millimetre that it travels.

    The spring's axes take the mean turn of both faces, which gives Haringx's buckling load.
    """
    first, second = (rigid_motions((centre - face.centroid)[None])[:, 0] for face in faces)
    travels, turns = np.r_[-first, second], np.tile(np.eye(6)[:, 3:], (2, 1)) / 2
    works = turns @ couples @ travels.T
    return np.asarray(works + works.T)


def turning_stiffness(stress: Floats) -> Floats:
    """(6, 6) of a rigid body under dead loads. Its ∫ σ dV is the sum of each lever ⊗ force."""
    matrix = np.zeros((6, 6))
    matrix[3:, 3:] = np.trace(stress) * np.eye(3) - (stress + stress.T) / 2
    return matrix


def mean_motion(face: Surface) -> csr_array:
    """(6, unknown)"""
    tractions = (linear_traction(face, unit) for unit in about(-face.centroid, np.eye(6)))
    return csr_array(np.array([face.nodal_forces(each).ravel() for each in tractions]))
