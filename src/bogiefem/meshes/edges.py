"""The edges of a mesh's skin, and the angles at which its triangles meet there."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.meshes.surface import Surface

SHARP_TURN = np.radians(10)  # well above the kink that curved facets leave at a tangent edge
SHARP = np.sin(SHARP_TURN)


@dataclass(frozen=True, eq=False)
class SkinEdges:
    """An edge has two sides. What is given for a side holds at the edge's middle."""

    nodes: Indices  # (edge, 3): its two ends and its middle
    sides: Indices  # (edge, side): the skin's triangles
    patches: Indices  # (edge, 2): its CAD faces, which are the same on every mesh
    normals: Floats  # (edge, side, 3)
    tangents: Floats  # (edge, side, 3): in the side's face, away from the edge
    gapes: Floats  # how far each side's triangle stands out from the other's, added up [mm]
    chords: Floats  # (edge, 3): from end to end
    curvatures: Floats  # (edge, 3): towards the centre of the circle that it lies on [1/mm]

    @classmethod
    def of(cls, skin: Surface) -> Self:
        # Every mid-edge node of a closed skin belongs to just two triangles.
        triangles, sides = np.divmod(np.argsort(skin.triangles[:, 3:], axis=None).reshape(-1, 2), 3)
        normals = skin.normals_at_nodes[triangles, sides + 3]
        first, side = triangles[:, :1], sides[:, :1]
        nodes = skin.triangles[first, np.c_[side, (side + 1) % 3, side + 3]]
        start, end, middle = skin.nodes[nodes.T]
        lengths = np.linalg.norm(end - start, axis=1, keepdims=True)
        along = (end - start) / lengths
        tangents = np.cross(normals, along[:, None] * [[1], [-1]])
        sags = np.cross(along, np.cross((start + end) / 2 - middle, along))
        curvatures = 2 * sags / (lengths**2 / 4 + np.sum(sags**2, axis=1, keepdims=True))
        apices = skin.nodes[skin.triangles[triangles, (sides + 2) % 3]] - middle[:, None]
        gapes = np.sum(apices * normals[:, ::-1], axis=(1, 2))
        # Without CAD faces to go by, a corner may lie between any two triangles.
        patches = np.sort(skin.patches[triangles] if skin.from_cad else triangles, axis=1)
        return cls(nodes, triangles, patches, normals, tangents, gapes, end - start, curvatures)

    def __getitem__(self, chosen: Mask | Indices) -> "SkinEdges":
        arrays = (getattr(self, field.name) for field in fields(self))
        return SkinEdges(*(array[chosen] for array in arrays))

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.chords, axis=1))

    @cached_property
    def angles(self) -> Floats:
        """That the material fills [rad]: above π at an inside corner."""
        turns = np.arctan2(self.bends, self.cosines)
        # At a cusp the normals cannot tell a slit from a knife's edge.
        is_cusp = (np.abs(self.bends) < SHARP) & (self.cosines < 0)
        return np.asarray(np.pi + np.where(is_cusp, np.copysign(turns, self.gapes), turns))

    @cached_property
    def frames(self) -> Floats:
        """(edge, 3, 3): unit vectors into the middle of the material, across, and along."""
        along, half = self.chords / self.lengths[:, None], self.angles[:, None] / 2
        inwards = np.cos(half) * self.tangents[:, 0] - np.sin(half) * self.normals[:, 0]
        return np.stack([inwards, np.cross(along, inwards), along], axis=1)

    def in_space(self, edges: Indices, flat: Complexes) -> Floats:
        """Vectors in the planes square to these edges, from their parts inwards and across."""
        frames = self.frames[edges]
        return np.asarray(flat.real[:, None] * frames[:, 0] + flat.imag[:, None] * frames[:, 1])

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
