"""A spring between two faces. It acts at one point, on a rigid arm from each face's mean motion."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.loadcases.connections.tables import Spring
from bogiefem.loadcases.restraints import MeanRestraint
from bogiefem.loadcases.rigid import about
from bogiefem.loadcases.symmetry import Plane
from bogiefem.loadcases.tractions import linear_traction, pin_tractions, traction_resultant
from bogiefem.meshes.faces.selection import whole_cylinders
from bogiefem.meshes.mesh import Mesh, Submesh
from bogiefem.meshes.surface import Surface

_WRAPS = 0.55  # the length of a cylinder's mean normal, which is 0.64 for half of one


@dataclass(frozen=True, eq=False)
class SpringConnection:
    """Each row is one of its stretches, as in a `MeanRestraint`."""

    name: str
    between: tuple[int, int]  # places in the model's bodies
    centre: Floats
    ends: tuple[MeanRestraint, MeanRestraint]  # each named as its face is
    axes: Floats  # one a row
    rates: Floats  # along them [N/mm]

    @property
    def compliances(self) -> Floats:
        return self.ends[0].compliances

    @property
    def only_pushes(self) -> bool:
        return any(end.only_pushes for end in self.ends)

    def within(self, body: Submesh) -> "SpringConnection":
        return replace(self, ends=(self.ends[0].within(body), self.ends[1].within(body)))

    def nodal_patterns(self) -> Floats:
        return np.asarray(self.ends[0].nodal_patterns() + self.ends[1].nodal_patterns())

    def couples(self, force: Floats) -> Floats:
        """(3, 3): of the force on its first body, for each mm of travel along x, y and z [N].

        Between two axes with one rate the force follows the travel, and has no lever.
        """
        stiffer = np.maximum(self.rates - self.rates[:, None], 0) / np.maximum(self.rates, 1e-300)
        return np.asarray(
            np.cross(self.axes, stiffer * (self.axes @ force) @ self.axes).T @ self.axes
        )

    def release_pull(self, amplitudes: Floats) -> Floats:
        """As a pin's, but for the little that the facets leave of its resultant."""
        forces = np.zeros_like(self.ends[0].face.nodes)
        for end in self.ends:
            if end.only_pushes:
                face, pushes = end.face, end.pushes(amplitudes)
                pushes -= linear_traction(face, traction_resultant(face, pushes))
                forces += face.nodal_forces(pushes)
        return forces.ravel()


def spring_on(mesh: Mesh, spring: Spring, between: tuple[int, int]) -> SpringConnection:
    faces = [mesh.face(name) for name in spring.between]
    for name, face in zip(spring.between, faces, strict=True):
        if not _is_ring(face) and any(map(_wraps, whole_cylinders([*face.by_patch().values()]))):
            raise InputError(
                f"the face '{name}' holds several bores or seats, or one that is not whole, and "
                "the spring would pull on them where it should bear. Name one whole bore for each "
                "spring, or a flat face."
            )
    centre = np.mean([f.centroid for f in faces], axis=0) if spring.at is None else spring.at
    centre, is_sprung = np.array(centre), spring.rates > 0
    scales = np.repeat([1, np.sqrt(faces[0].area)], 3)  # for rows of a like size
    units = about(-centre, scales[:, None] * np.kron(np.eye(2), spring.frame))[is_sprung]
    compliances = scales[is_sprung] ** 2 / spring.rates[is_sprung]
    first, second = (
        MeanRestraint(name, face, _tractions(face, sign * units), compliances, _is_ring(face))
        for name, face, sign in zip(spring.between, faces, (1, -1), strict=True)
    )
    return SpringConnection(
        spring.name, between, centre, (first, second), spring.frame, spring.rates[:3]
    )


def require_whole_spring(mesh: Mesh, spring: Spring, planes: Sequence[Plane]) -> None:
    """Cut, it would act beside its centre, and it is unclear whose rates are meant."""
    for name in set(spring.between) & mesh.faces.keys():
        if cutting := [plane.name for plane in planes if plane.cuts(mesh.face(name))]:
            raise InputError(
                f"connection '{spring.name}': its face '{name}' ends in the plane of the support "
                f"on '{cutting[0]}', which cuts the spring as symmetry would. Model the whole "
                "assembly, or use another kind of support."
            )


def _is_ring(face: Surface) -> bool:
    return face.cylinder is not None and face.is_closed_ring


def _wraps(cylinder: Surface) -> bool:
    return bool(np.linalg.norm(cylinder.areas @ cylinder.normals) < _WRAPS * cylinder.area)


def _tractions(face: Surface, resultants: Floats) -> Floats:
    """A whole bore or seat bears as on a pin, with up to twice a linear traction's stress."""
    if not _is_ring(face):
        return np.array([linear_traction(face, each) for each in resultants])
    patterns = pin_tractions(face)
    own = np.array([traction_resultant(face, pattern) for pattern in patterns])
    return np.tensordot(np.linalg.solve(own.T, resultants.T).T, patterns, axes=1)
