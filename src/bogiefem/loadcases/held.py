"""A support that holds a face on average, and so leaves no singular stress at its rim."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal, Self, get_args

import numpy as np
from pydantic import Field, SerializeAsAny, model_validator

from bogiefem.core.tables import one_of
from bogiefem.loadcases.restraints import MeanRestraint, Restraint
from bogiefem.loadcases.rigid import about, rigid_motions, symmetric_motions
from bogiefem.loadcases.supports import Displacement, Elastic, Fixed, Pinned, Sliding, Support
from bogiefem.loadcases.symmetry import planes_of
from bogiefem.loadcases.tractions import linear_traction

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

    def on_mesh(self, mesh: Mesh, supports: Sequence[Support] = ()) -> Restraint:
        """On a face that planes of symmetry cut, only the symmetric motions are means of the whole.

        The planes stop the others. Held on a part of the face, those would stop it from swelling.
        """
        face = mesh.face(self.on)
        units = np.diag(np.repeat([1, np.sqrt(face.area)], 3))  # rows of a like size
        chosen = [MOTIONS.index(motion) for motion in self.motions]
        planes = planes_of(mesh, supports)
        normals = [plane.normal for plane in planes if plane.is_bounding and plane.cuts(face)]
        if not normals:
            held = [linear_traction(face, about(-face.centroid, unit)) for unit in units[chosen]]
            return MeanRestraint(self.on, face, np.array(held), np.zeros(len(held)))
        mixes = symmetric_motions(np.array(normals), chosen)
        motions = rigid_motions((face.points - face.centroid) / np.sqrt(face.area))[chosen]
        tractions = np.tensordot(mixes, motions, axes=1) / face.area
        return MeanRestraint(self.on, face, tractions, np.zeros(len(tractions)))


AnySupport = Annotated[
    SerializeAsAny[Support], one_of([Fixed, Sliding, Pinned, Elastic, Displacement, Held])
]
