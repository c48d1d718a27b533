"""Says what a face is, in a few words."""

import numpy as np

from bogiefem.core.formatting import format_point
from bogiefem.meshes.surface import Surface


def kind_of_face(face: Surface) -> str:
    if face.flat_normal is not None:
        return "plane"
    if face.cylinder:
        is_hollow = face.is_hollow_cylinder
        if face.is_closed_ring:
            return "bore" if is_hollow else "cylinder"
        return "fillet" if is_hollow else "round"
    return "curved"


def size_of(face: Surface) -> str:
    """A cylinder's diameter and length, or else the sides of the box round the face [mm]."""
    points = face.nodes[face.node_indices]
    if face.flat_normal is None and (cylinder := face.cylinder):
        return f"Ø{2 * cylinder.radius:.5g} × {np.ptp(cylinder.along(points)):.4g}"
    sides = np.ptp(points, axis=0)
    return " × ".join(f"{side:.4g}" for side in sides if side > 1e-4 * sides.max())


def describe(face: Surface) -> str:
    return f"{kind_of_face(face)} {size_of(face)} at {format_point(face.centroid)}"
