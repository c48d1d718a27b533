"""Places where elastic stress has no finite value, so that a peak there measures only the mesh."""

import numpy as np

from bogiefem.arrays import Floats, Indices, Mask
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.meshes.surface import Surface

_SHARP = np.sin(np.radians(10))  # well above the kink that curved facets leave at a tangent edge


def singular_nodes(model: Model) -> Mask:
    """The nodes of all elements that touch a sharp inside corner or the rim of a held face."""
    mesh = model.mesh
    edges = _FaceEdges(mesh.skin)
    is_singular = edges.is_sharp_inside
    for restraint in model.restraints:
        if isinstance(restraint, NodalRestraint):
            is_singular |= edges.held_rim(restraint)
    on_edge = np.zeros(len(mesh.nodes), dtype=bool)
    on_edge[edges.nodes[is_singular]] = True
    near = np.zeros_like(on_edge)
    near[mesh.tets[on_edge[mesh.tets].any(axis=1)]] = True
    return near


class _FaceEdges:
    """The mesh edges along which two CAD faces meet, each with the triangles on its two sides."""

    def __init__(self, skin: Surface) -> None:
        # Every mid-edge node of a closed skin belongs to just two triangles.
        triangles, sides = np.divmod(np.argsort(skin.triangles[:, 3:], axis=None).reshape(-1, 2), 3)
        between_faces = skin.patches[triangles[:, 0]] != skin.patches[triangles[:, 1]]
        triangles, sides = triangles[between_faces], sides[between_faces]
        self._triangle_nodes: Indices = skin.triangles[triangles]  # (edge, 2, 6)
        self._normals: Floats = skin.normals_at_nodes[triangles, sides + 3]  # (edge, 2, 3)
        first, side = triangles[:, :1], sides[:, :1]
        self.nodes: Indices = skin.triangles[first, np.c_[side, (side + 1) % 3, side + 3]]
        along = skin.nodes[self.nodes[:, 1]] - skin.nodes[self.nodes[:, 0]]
        along /= np.linalg.norm(along, axis=1, keepdims=True)
        # The sine of the angle by which the surface turns: positive at an inside corner.
        self._bend: Floats = np.sum(
            np.cross(self._normals[:, 1], self._normals[:, 0]) * along, axis=1
        )
        self._cosine: Floats = np.sum(self._normals[:, 0] * self._normals[:, 1], axis=1)
        self._node_count = len(skin.nodes)

    @property
    def is_sharp_inside(self) -> Mask:
        is_slit = (self._bend > 0) & (self._cosine < 0)
        return np.asarray((self._bend > _SHARP) | is_slit)

    def held_rim(self, restraint: NodalRestraint) -> Mask:
        """A rim is harmless only where a face slides and meets its neighbour squarely or keenly."""
        is_held = np.asarray(np.isin(self._triangle_nodes, restraint.nodes).all(axis=2))
        normal = self._normals[np.arange(len(is_held)), is_held.argmax(axis=1)]
        span = restraint.spans(self._node_count)[self.nodes[:, 2]]
        along_normal = np.einsum("ea,eab,eb->e", normal, span, normal)
        slides = along_normal > 0.97 * np.trace(span, axis1=1, axis2=2)
        return np.asarray((is_held[:, 0] != is_held[:, 1]) & ~(slides & (self._cosine < _SHARP)))
