"""A support that holds a face on average, and so leaves no singular stress at its rim."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal, Self, get_args

import numpy as np
from pydantic import Field, SerializeAsAny, model_validator

from bogiefem.loadcases.restraints import MeanRestraint, Restraint
from bogiefem.loadcases.rigid import about
from bogiefem.loadcases.supports import Displacement, Elastic, Fixed, Pinned, Sliding, Support
from bogiefem.loadcases.tractions import linear_traction
from bogiefem.tables import one_of

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh

Motion = Literal["x", "y", "z", "rx", "ry", "rz"]
MOTIONS: tuple[Motion, ...] = get_args(Motion)


class Held(Support):
    """Stops the face's mean shift along some axes, and its mean turn about some."""

    kind: Literal["held"] = "held"
    motions: Annotated[tuple[Motion, ...], Field(min_length=1)] = MOTIONS

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        if len(set(self.motions)) < len(self.motions):
            raise ValueError("a motion is listed twice. Remove one")
        return self

    def on_mesh(self, mesh: Mesh) -> Restraint:
        face = mesh.face(self.on)
        units = np.diag(np.repeat([1, np.sqrt(face.area)], 3))  # rows of a like size
        held = units[[MOTIONS.index(motion) for motion in self.motions]]
        tractions = [linear_traction(face, about(-face.centroid, unit)) for unit in held]
        return MeanRestraint(self.on, face, np.array(tractions), np.zeros(len(held)))


AnySupport = Annotated[
    SerializeAsAny[Support], one_of([Fixed, Sliding, Pinned, Elastic, Displacement, Held])
]
