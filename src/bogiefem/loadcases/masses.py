"""The [[masses]] of a study: rigid bodies that hang on faces, and lend the part no stiffness."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from bogiefem.core import tables
from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, naming
from bogiefem.core.tables import Name, Point, Table, Unit, Vector
from bogiefem.loadcases.loads import Force, Load, Moment, linear_field
from bogiefem.loadcases.rigid import resultant

if TYPE_CHECKING:
    from bogiefem.loadcases.symmetry import Plane
    from bogiefem.meshes.mesh import Mesh

_TYPED_DIGITS = 0.01  # by which a flat body's greatest inertia may exceed the sum of the others
_ROUNDING = 1e-9
_ON_PLANE = 0.005  # of the part's extent


class Mass(Table):
    name: Name
    on: Annotated[tuple[Name, ...], Field(min_length=1)]
    mass: tables.Mass
    at: Point  # its centre of gravity
    inertia: Vector[Annotated[float, Unit("kg·m²"), Field(ge=0)]] | None = None  # about that

    @field_validator("on", mode="before")
    @classmethod
    def _one_face_or_several(cls, written: Any) -> Any:
        return [written] if isinstance(written, str) else written

    @model_validator(mode="after")
    def _a_body_can_have_that_inertia(self) -> Self:
        if self.inertia and 2 * max(self.inertia) > (1 + _TYPED_DIGITS / 2) * sum(self.inertia):
            raise ValueError(
                "no body has one moment of inertia above the sum of the other two. Give all three, "
                "about x, y and z through the centre of gravity"
            )
        return self

    @property
    def points(self) -> Floats:
        """Six equal masses there have its centre of gravity and its inertia [mm]."""
        inertia = 1e6 * np.array(self.inertia or (0.0, 0.0, 0.0))
        offsets = np.diag(np.sqrt(3 * np.maximum(inertia.sum() / 2 - inertia, 0) / self.mass))
        return np.asarray(self.at + np.concatenate([offsets, -offsets]))

    def require_whole(self, planes: Iterable[Plane], extent: float) -> None:
        """Its other half would take the moment with which it bears on the faces of this one."""
        for plane in planes:
            height = (self.at - plane.face.centroid) @ plane.normal
            if abs(height) < _ON_PLANE * extent:
                raise InputError(
                    f"mass '{self.name}' has its centre in the plane of '{plane.name}'. A mass "
                    "that a plane of symmetry cuts cannot be modelled: model the whole part."
                )

    def pulls(self, field: Floats) -> Floats:
        """On each of its `points` [N], in the field of a case's body loads."""
        return self.mass / len(self.points) * linear_field(field, self.points)

    def loads(self, field: Floats) -> Iterator[Load]:
        """On the face that has its name."""
        pulls, offsets = self.pulls(field), self.points - self.at
        six, rounding = resultant(offsets, pulls), _ROUNDING * np.abs(pulls).sum()
        force, moment = np.split(
            six * (np.abs(six) > rounding * np.repeat([1, np.ptp(offsets)], 3)), 2
        )
        if force.any():
            yield Force(on=self.name, force=tuple(force.tolist()), at=self.at)
        if moment.any():
            yield Moment(on=self.name, moment=tuple(moment.tolist()))


def with_faces_of(masses: Iterable[Mass], mesh: Mesh) -> Mesh:
    """All the faces that a mass hangs on make one more, which has its name."""
    faces = dict(mesh.faces)
    for mass in masses:
        with naming(f"mass '{mass.name}'"):
            if mass.name in faces and mass.on != (mass.name,):
                raise InputError("a face has that name too. Rename one of them.")
            parts = [mesh.face(name) for name in mass.on]
        triangles = np.concatenate([part.triangles for part in parts])
        patches = np.concatenate([part.patches for part in parts])
        kept = np.unique(triangles, axis=0, return_index=True)[1]
        faces.setdefault(
            mass.name, replace(parts[0], triangles=triangles[kept], patches=patches[kept])
        )
    return mesh if len(faces) == len(mesh.faces) else mesh.with_faces(faces)
