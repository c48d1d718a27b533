"""Puts together again the faces of a mesh file that its groups, or its facets, have divided."""

import numpy as np

from bogiefem.meshes.cylinders import CylinderFit
from bogiefem.meshes.surface import FLAT, Surface, united

_COARSER = 1.5  # a facet that is wider than the face's own by more than this is a flat on it


def with_the_rest(face: Surface, patches: list[Surface]) -> Surface:
    """The face, and the inferred patches in which its plane or its cylinder goes on."""
    if face.from_cad or (face.flat_normal is None and not face.cylinder):
        return face
    whole = face
    others = [patch for patch in patches if patch.patches[0] not in face.patches]
    while True:
        has_edge = np.zeros(len(face.nodes), dtype=bool)
        has_edge[whole.triangles[:, 3:]] = True
        more = [p for p in others if has_edge[p.triangles[:, 3:]].any() and _goes_on(face, p)]
        if not more:
            return whole
        whole, others = united([whole, *more]), [p for p in others if p not in more]


def _goes_on(face: Surface, patch: Surface) -> bool:
    if face.flat_normal is not None or not (fit := face.cylinder):
        return patch.flat_normal is not None and united([face, patch]).flat_normal is not None
    if not fit.passes_through(patch.nodes[np.unique(patch.triangles[:, :3])], patch.rounding):
        return False
    return _tilt(patch, fit) <= _COARSER * _tilt(face, fit) + FLAT


def _tilt(face: Surface, fit: CylinderFit) -> float:
    """The sine of the greatest angle between the face's normals and the cylinder's."""
    return float(np.linalg.norm(np.cross(fit.radial(face.points), face.normals), axis=1).max())
