"""The flat faces that are held along their normal only, as a plane of symmetry is."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.rigid import ALIGNED
from bogiefem.loadcases.supports import Displacement, Sliding, Support

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh
    from bogiefem.meshes.surface import Surface


@dataclass(frozen=True, eq=False)
class Plane:
    name: str  # of its support's face
    face: Surface
    normal: Floats

    @property
    def is_bounding(self) -> bool:
        """Whether the whole part lies behind it."""
        heights = (self.face.nodes - self.face.centroid) @ self.normal
        return bool(heights.max() < -ALIGNED * heights.min())

    def cuts(self, face: Surface) -> bool:
        """Whether that face has an edge in it, and so goes on in its mirror image."""
        shared = np.isin(face.node_indices, self.face.node_indices)
        return bool(np.count_nonzero(shared) >= 3 and not shared.all())


def planes_of(mesh: Mesh, supports: Iterable[Support]) -> list[Plane]:
    planes = []
    for support in supports:
        if support.on not in mesh.faces or not isinstance(support, Sliding | Displacement):
            continue
        if support.may_lift:
            continue
        face = mesh.face(support.on)
        for patch in [face] if face.flat_normal is not None else face.by_patch().values():
            if (normal := patch.flat_normal) is not None and _holds_only(support, normal):
                planes.append(Plane(support.on, patch, normal))
    return planes


def _holds_only(support: Sliding | Displacement, normal: Floats) -> bool:
    if isinstance(support, Sliding):
        return True
    wanted = tuple(0 if abs(share) > 1 - ALIGNED else None for share in normal)
    return support.edge_with is None and (support.x, support.y, support.z) == wanted
