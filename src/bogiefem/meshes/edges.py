"""The edges of a mesh's skin, and the angles at which its triangles meet there."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bogiefem.arrays import Floats, Indices, Mask
from bogiefem.meshes.surface import Surface

SHARP = np.sin(np.radians(10))  # well above the kink that curved facets leave at a tangent edge


@dataclass(frozen=True, eq=False)
class SkinEdges:
    """An edge has two sides. What is given for a side holds at the edge's middle."""

    nodes: Indices  # (edge, 3): its two ends and its middle
    triangles: Indices  # (edge, side, 6)
    patches: Indices  # (edge, 2): its CAD faces, which are the same on every mesh
    normals: Floats  # (edge, side, 3)
    tangents: Floats  # (edge, side, 3): in the side's face, away from the edge
    lengths: Floats

    @classmethod
    def of(cls, skin: Surface) -> Self:
        # Every mid-edge node of a closed skin belongs to just two triangles.
        triangles, sides = np.divmod(np.argsort(skin.triangles[:, 3:], axis=None).reshape(-1, 2), 3)
        normals = skin.normals_at_nodes[triangles, sides + 3]
        first, side = triangles[:, :1], sides[:, :1]
        nodes = skin.triangles[first, np.c_[side, (side + 1) % 3, side + 3]]
        along = skin.nodes[nodes[:, 1]] - skin.nodes[nodes[:, 0]]
        lengths = np.linalg.norm(along, axis=1)
        anticlockwise = (along / lengths[:, None])[:, None] * [[1], [-1]]
        tangents = np.cross(normals, anticlockwise)
        # Without CAD faces to go by, a corner may lie between any two triangles.
        patches = np.sort(skin.patches[triangles] if skin.from_cad else triangles, axis=1)
        return cls(nodes, skin.triangles[triangles], patches, normals, tangents, lengths)

    def __getitem__(self, chosen: Mask | Indices) -> "SkinEdges":
        return SkinEdges(*(array[chosen] for array in vars(self).values()))

    @property
    def is_between_faces(self) -> Mask:
        return np.asarray(self.patches[:, 0] != self.patches[:, 1])

    @property
    def bends(self) -> Floats:
        """The sine of the angle by which the surface turns: positive at an inside corner."""
        return np.asarray(np.sum(self.normals[:, 0] * self.tangents[:, 1], axis=1))

    @property
    def cosines(self) -> Floats:
        return np.asarray(np.sum(self.normals[:, 0] * self.normals[:, 1], axis=1))

    @property
    def is_sharp_inside(self) -> Mask:
        is_slit = (self.bends > 0) & (self.cosines < 0)
        return np.asarray(self.is_between_faces & ((self.bends > SHARP) | is_slit))
