"""The supports that a study can hold. Each turns itself into a restraint on the mesh."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, TypeAdapter, field_validator, model_validator

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.core.tables import Coordinate, Name, Stiffness, Table, Unit, Vector
from bogiefem.geometry.selectors import Patch
from bogiefem.loadcases.restraints import (
    BedRestraint,
    MeanRestraint,
    NodalRestraint,
    Restraint,
    sprung_directions,
)
from bogiefem.loadcases.tractions import pin_tractions

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh
    from bogiefem.meshes.surface import Surface

_AxisStiffnesses = Vector[Annotated[float, Unit("N/mm"), Field(ge=0)]]


class Support(Table, ABC):
    kind: str
    on: Name
    patch: Patch | None = None

    @property
    def may_lift(self) -> bool:
        return bool(getattr(self, "lifts", False))

    @abstractmethod
    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        """`supports` are all those of the model, for a kind that heeds planes of symmetry."""


class Fixed(Support):
    kind: Literal["fixed"] = "fixed"

    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        return Displacement(on=self.on, x=0, y=0, z=0).on_mesh(mesh)


class Displacement(Support):
    """Moves the face by the components that are given, and leaves the others free."""

    kind: Literal["displacement"] = "displacement"
    x: Coordinate | None = None
    y: Coordinate | None = None
    z: Coordinate | None = None
    edge_with: Name | None = None  # another face: only the edge that the two share is held

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if (self.x, self.y, self.z) == (None, None, None):
            raise ValueError("give the displacement as x, y or z; the others stay free")
        return self

    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        nodes = mesh.face(self.on).node_indices
        if self.edge_with is not None:
            nodes = np.intersect1d(nodes, mesh.face(self.edge_with).node_indices)
            if len(nodes) < 3:
                raise InputError(f"it shares no edge with '{self.edge_with}'. Name a neighbour.")
        given = {axis: v for axis, v in enumerate((self.x, self.y, self.z)) if v is not None}
        return NodalRestraint(
            self.on,
            np.tile(nodes, len(given)),
            np.repeat(np.eye(3)[list(given)], len(nodes), axis=0),
            np.repeat(list(given.values()), len(nodes)),
        )


class Sliding(Support):
    """No motion along the normal, and no friction. On a flat face this is a plane of symmetry."""

    kind: Literal["sliding"] = "sliding"
    lifts: StrictBool | None = None  # it pushes and never pulls

    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        if self.lifts:
            from bogiefem.loadcases.lifting import on_bed

            return on_bed(self.on, mesh.face(self.on))
        nodes: list[Indices] = []
        normals: list[Floats] = []
        face = mesh.face(self.on)
        # The facets of a coarse bore would each pass for a flat face.
        for patch in [face] if not face.from_cad and face.cylinder else face.by_patch().values():
            nodes.append(patch.node_indices)
            # Normals taken from facets would lock a face that should slide, so they must be exact.
            if (normal := patch.flat_normal) is not None:
                normals.append(np.tile(normal, (len(nodes[-1]), 1)))
            elif cylinder := patch.cylinder:
                normals.append(cylinder.radial(mesh.nodes[nodes[-1]]))
            else:
                raise InputError(
                    f"a sliding support needs flat or cylindrical faces, and the one at "
                    f"{format_point(patch.centroid)} is neither. Use another kind of support."
                )
        held = np.concatenate(nodes)
        return NodalRestraint(self.on, held, np.concatenate(normals), np.zeros(len(held)))


class Pinned(Support):
    """A bore on a pin: free to turn about its axis and, with `swivel`, to tilt."""

    kind: Literal["pinned"] = "pinned"
    swivel: StrictBool = False

    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        face, _ = mesh.face(self.on), mesh.cylinder(self.on)
        if not face.is_closed_ring:
            raise InputError(
                "a pinned support needs a whole cylinder. Name all the faces round it."
            )
        rows = pin_tractions(face)[: 3 if self.swivel else 5]
        return MeanRestraint(self.on, face, rows, np.zeros(len(rows)), only_pushes=True)


class Elastic(Support):
    """A bed of springs under the face: one total rate along its normal, or one for each axis.

    With `swivel` it is one spring that presses evenly, however the face tilts or bends.
    With `suspension` that spring's travel is not counted as deflection.
    """

    kind: Literal["elastic"] = "elastic"
    stiffness: float | tuple[float, float, float]
    swivel: StrictBool = False
    suspension: StrictBool = False
    lifts: StrictBool | None = None  # it pushes and never pulls

    @field_validator("stiffness", mode="before")
    @classmethod
    def _one_rate_or_three(cls, written: Any) -> Any:
        form: Any = _AxisStiffnesses if isinstance(written, list | tuple) else Stiffness
        rates = TypeAdapter[Any](form).validate_python(written)
        if not np.any(rates):
            raise ValueError("the springs have no stiffness. Give a rate in N/mm")
        return rates

    @model_validator(mode="after")
    def _a_suspension_is_one_spring(self) -> Self:
        if self.suspension and not self.swivel:
            raise ValueError("a suspension is one spring, not a bed. Also set swivel = true")
        if self.lifts and isinstance(self.stiffness, tuple):
            raise ValueError(
                "a support that lifts acts along the face's normal alone. Give it one stiffness, "
                "and hold the part sideways by another support"
            )
        return self

    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        face = mesh.face(self.on)
        if self.lifts and not isinstance(self.stiffness, tuple):
            return self._lifting(face, self.stiffness)
        if isinstance(self.stiffness, tuple):
            rates = np.diag(self.stiffness)
        elif (normal := face.flat_normal) is not None:
            rates = self.stiffness * np.outer(normal, normal)
        else:
            raise InputError("the face is not flat, so give the stiffness as [x, y, z].")
        if not self.swivel:
            return BedRestraint(self.on, face, rates)
        stiffnesses, directions = sprung_directions(rates)
        tractions = np.repeat(directions[:, None], len(face.points), axis=1) / face.area
        return MeanRestraint(
            self.on, face, tractions, 1 / stiffnesses, is_suspension=self.suspension
        )

    def _lifting(self, face: Surface, rate: float) -> Restraint:
        from bogiefem.loadcases.lifting import on_bed, on_one_spring

        if face.flat_normal is None:
            raise InputError('the face is not flat. For a curved one that lifts, use "sliding".')
        if self.swivel:
            return on_one_spring(self.on, face, rate, is_suspension=self.suspension)
        return on_bed(self.on, face, rate)
