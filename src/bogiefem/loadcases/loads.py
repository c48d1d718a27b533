"""The loads that a case can hold. Each turns itself into forces at the nodes."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, SerializeAsAny, model_validator

from bogiefem.core import tables
from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.tables import (
    Direction,
    Name,
    Point,
    SignedForce,
    SignedMoment,
    SignedStress,
    Table,
    Unit,
    Vector,
)
from bogiefem.geometry.selectors import Patch
from bogiefem.loadcases import tractions
from bogiefem.loadcases.rigid import about, about_origin, resultant
from bogiefem.materials import Material

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh

_FACETING = 2e-4  # of all its forces: what the facets of a whole ring leave uncancelled


@dataclass(frozen=True, eq=False)
class NodalLoad:
    forces: Floats  # (node, 3) [N]
    asked: Floats  # the force, and the moment about the origin, that they must add up to
    faceting: float = 0  # how much of that is only the mesh's doing [N]
    linear_on: str = ""  # the face, if they are a linear traction on it
    strain: float = 0  # that the body would have in every direction, if it were free
    bears_on: str = ""  # the face, if they are the pressure of a pin


class Load(Table, ABC):
    kind: str
    _magnitudes: ClassVar[tuple[str, ...]]  # the keys that it is proportional to

    @abstractmethod
    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad: ...

    def times(self, factor: float) -> Self:
        scaled: dict[str, object] = {}
        for key in self._magnitudes:
            if isinstance(value := getattr(self, key), tuple):
                scaled[key] = tuple(factor * component + 0.0 for component in value)
            elif value is not None:
                scaled[key] = factor * value
        return self.model_copy(update=scaled)


class FaceLoad(Load, ABC):
    on: Name
    patch: Patch | None = None


class BodyLoad(Load, ABC):
    """It pulls on every kilogram of the part, of its bushes and pins, and of any masses."""

    @property
    @abstractmethod
    def field(self) -> Floats:
        """(3, 4): the pull as a `linear_field` [N/kg]."""


def linear_field(coefficients: Floats, points: Floats) -> Floats:
    """Its values at the points, from its slopes along x, y and z and its value at the origin."""
    return np.asarray(points @ coefficients[..., :3].T + coefficients[..., 3])


def _with_faceting(mesh: Mesh, forces: Floats, asked: Floats, total: float) -> NodalLoad:
    """For forces of that `total` size [N], which may be meant to cancel."""
    left = np.linalg.norm(about(mesh.centroid, asked) / np.repeat([1, mesh.extent], 3))
    return NodalLoad(forces, asked, float(left * (left < _FACETING * total)))


def _spread_linearly(mesh: Mesh, on: str, asked: Floats) -> NodalLoad:
    face = mesh.face(on)
    return NodalLoad(face.nodal_forces(tractions.linear_traction(face, asked)), asked, linear_on=on)


class Force(FaceLoad):
    """Spread evenly over the face or, with `at`, as if it acted at that point."""

    kind: Literal["force"] = "force"
    force: Vector[SignedForce]
    at: Point | None = None
    _magnitudes: ClassVar = ("force",)

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        at = mesh.face(self.on).centroid if self.at is None else np.array(self.at)
        return _spread_linearly(mesh, self.on, about_origin(np.array(self.force), at))


class Moment(FaceLoad):
    kind: Literal["moment"] = "moment"
    moment: Vector[SignedMoment]
    _magnitudes: ClassVar = ("moment",)

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        return _spread_linearly(mesh, self.on, np.r_[0, 0, 0, self.moment])


class Pressure(FaceLoad):
    """Positive pushes on the face. With a `gradient`, it has that value `at` a point."""

    kind: Literal["pressure"] = "pressure"
    pressure: SignedStress
    gradient: Vector[Annotated[float, Unit("MPa/mm")]] | None = None
    at: Point | None = None
    _magnitudes: ClassVar = ("pressure", "gradient")

    @model_validator(mode="after")
    def _a_gradient_starts_at_a_point(self) -> Self:
        if (self.gradient is None) != (self.at is None):
            raise ValueError(
                "a pressure that varies needs its `gradient`, and the point `at` which it has "
                "the value `pressure`. Give both, or neither"
            )
        return self

    @property
    def field(self) -> Floats:
        """As a `linear_field` [MPa]."""
        gradient, at = np.array([self.gradient or (0.0, 0.0, 0.0), self.at or (0.0, 0.0, 0.0)])
        return np.append(gradient, self.pressure - gradient @ at)

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        face = mesh.face(self.on)
        pressures = linear_field(self.field, face.points)
        traction = -pressures[:, None] * face.normals
        asked = tractions.traction_resultant(face, traction)
        total = float(np.abs(pressures) @ face.areas)
        return _with_faceting(mesh, face.nodal_forces(traction), asked, total)


class Bearing(FaceLoad):
    """A pin in a bore, or a ring on a seat: it pushes on half the cylinder and never pulls."""

    kind: Literal["bearing"] = "bearing"
    force: Vector[SignedForce]
    _magnitudes: ClassVar = ("force",)

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        face, cylinder = mesh.face(self.on), mesh.cylinder(self.on)
        asked = about_origin(np.array(self.force), cylinder.centre)
        forces = face.nodal_forces(tractions.cosine_traction(face, cylinder, asked))
        return NodalLoad(forces, asked, bears_on=self.on)


class Acceleration(BodyLoad):
    """Pulls every kilogram of the part its way, as gravity does: weight is [0, 0, -9.81]."""

    kind: Literal["acceleration"] = "acceleration"
    acceleration: Vector[tables.Acceleration]
    _magnitudes: ClassVar = ("acceleration",)

    @property
    def field(self) -> Floats:
        return np.column_stack([np.zeros((3, 3)), self.acceleration])

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        per_volume = material.mass(1) * np.array(self.acceleration)
        asked = about_origin(mesh.volume * per_volume, mesh.centroid)
        return NodalLoad(np.outer(mesh.nodal_volumes, per_volume), asked)


class Rotation(BodyLoad):
    """The centrifugal force of a steady spin."""

    kind: Literal["rotation"] = "rotation"
    speed: Annotated[float, Unit("rpm"), Field(ge=0)]
    axis: Direction
    through: Point

    @property
    def unit_axis(self) -> Floats:
        return np.array(self.axis) / math.hypot(*self.axis)

    @property
    def field(self) -> Floats:
        axis = self.unit_axis
        slopes = (math.tau * self.speed / 60) ** 2 / 1000 * (np.eye(3) - np.outer(axis, axis))
        return np.column_stack([slopes, -slopes @ self.through])

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        forces, total = np.zeros_like(mesh.nodes), 0.0
        for part in mesh.integration:
            pulls = linear_field(self.field, part.values @ mesh.nodes[part.tets])
            pulls *= material.mass(1) * part.volumes[..., None]
            np.add.at(forces, part.tets, part.values.T @ pulls)
            total += np.linalg.norm(pulls, axis=2).sum()
        # That of a rigid body: the pull at its centroid, and a moment if it is out of balance.
        at_centroid = material.mass(mesh.volume) * linear_field(self.field, mesh.centroid)
        moment = resultant(mesh.nodes - mesh.centroid, forces)[3:]
        asked = about_origin(at_centroid, mesh.centroid) + np.r_[0, 0, 0, moment]
        return _with_faceting(mesh, forces, asked, total)

    def times(self, factor: float) -> Self:
        """The force grows with the square of the speed."""
        if factor < 0:
            raise InputError("a rotation cannot pull inwards. Give its case a positive factor.")
        return self.model_copy(update={"speed": self.speed * math.sqrt(factor)})


class Temperature(Load):
    """An even change from the temperature at which the part has no stress."""

    kind: Literal["temperature"] = "temperature"
    change: Annotated[float, Unit("K")]
    body: Name | None = None  # by default all of them, with the bushes and pins
    _magnitudes: ClassVar = ("change",)

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        """It has no resultant."""
        if material.expansion is None:
            raise InputError(
                "the material's thermal expansion is not known. Give it in K⁻¹, as in "
                "expansion = 12e-6."
            )
        strain = material.expansion * self.change
        return NodalLoad(np.zeros_like(mesh.nodes), np.zeros(6), strain=strain)


_KINDS = Force, Moment, Pressure, Bearing, Acceleration, Rotation, Temperature
AnyLoad = Annotated[SerializeAsAny[Load], tables.one_of(_KINDS)]
