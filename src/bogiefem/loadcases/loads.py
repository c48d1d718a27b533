"""The loads that a case can hold. Each turns itself into forces at the nodes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import SerializeAsAny

from bogiefem.core import tables
from bogiefem.core.arrays import Floats
from bogiefem.core.tables import Name, Point, SignedForce, SignedMoment, SignedStress, Table, Vector
from bogiefem.loadcases import tractions
from bogiefem.loadcases.rigid import about, about_origin
from bogiefem.materials import Material

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh

_FACETING = 2e-4  # of pressure times area: what the facets of a whole ring leave uncancelled


@dataclass(frozen=True, eq=False)
class NodalLoad:
    forces: Floats  # (node, 3) [N]
    asked: Floats  # the force, and the moment about the origin, that they must add up to
    faceting: float = 0  # how much of that is only the mesh's doing [N]
    linear_on: str = ""  # the face, if they are a linear traction on it


class Load(Table, ABC):
    kind: str

    @abstractmethod
    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad: ...


def _spread_linearly(mesh: Mesh, on: str, asked: Floats) -> NodalLoad:
    face = mesh.face(on)
    return NodalLoad(face.nodal_forces(tractions.linear_traction(face, asked)), asked, linear_on=on)


class Force(Load):
    """Spread evenly over the face or, with `at`, as if it acted at that point."""

    kind: Literal["force"] = "force"
    on: Name
    force: Vector[SignedForce]
    at: Point | None = None

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        at = mesh.face(self.on).centroid if self.at is None else np.array(self.at)
        return _spread_linearly(mesh, self.on, about_origin(np.array(self.force), at))


class Moment(Load):
    kind: Literal["moment"] = "moment"
    on: Name
    moment: Vector[SignedMoment]

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        return _spread_linearly(mesh, self.on, np.r_[0, 0, 0, self.moment])


class Pressure(Load):
    """Positive pushes on the face."""

    kind: Literal["pressure"] = "pressure"
    on: Name
    pressure: SignedStress

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        face = mesh.face(self.on)
        traction = -self.pressure * face.normals
        asked = tractions.traction_resultant(face, traction)
        left = np.linalg.norm(about(mesh.centroid, asked) / np.repeat([1, mesh.extent], 3))
        cancels = left < _FACETING * abs(self.pressure) * face.area
        return NodalLoad(face.nodal_forces(traction), asked, float(left * cancels))


class Bearing(Load):
    """A pin in a bore, or a ring on a seat: it pushes on half the cylinder and never pulls."""

    kind: Literal["bearing"] = "bearing"
    on: Name
    force: Vector[SignedForce]

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        face, cylinder = mesh.face(self.on), mesh.cylinder(self.on)
        asked = about_origin(np.array(self.force), cylinder.centre)
        return NodalLoad(face.nodal_forces(tractions.cosine_traction(face, cylinder, asked)), asked)


class Acceleration(Load):
    """Pulls every kilogram of the part its way, as gravity does: weight is [0, 0, -9.81]."""

    kind: Literal["acceleration"] = "acceleration"
    acceleration: Vector[tables.Acceleration]

    def on_mesh(self, mesh: Mesh, material: Material) -> NodalLoad:
        per_volume = material.mass(1) * np.array(self.acceleration)
        asked = about_origin(mesh.volume * per_volume, mesh.centroid)
        return NodalLoad(np.outer(mesh.nodal_volumes, per_volume), asked)


AnyLoad = Annotated[
    SerializeAsAny[Load], tables.one_of([Force, Moment, Pressure, Bearing, Acceleration])
]
