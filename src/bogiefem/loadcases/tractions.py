"""Traction distributions that spread a force over a face."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.formatting import format_point
from bogiefem.loadcases.rigid import about, resultant, rigid_motions

if TYPE_CHECKING:
    from bogiefem.meshes.cylinders import CylinderFit
    from bogiefem.meshes.surface import Surface

_LARGEST_CORRECTION = 0.02  # of a bearing load; quadrature alone needs far less


def linear_traction(
    face: Surface, wanted: Floats, at: Floats | None = None, weights: Floats | float = 1
) -> Floats:
    """The traction whose force and moment about the origin are `wanted`.

    It varies linearly over the face, as in beam theory, and does not stiffen it. It is given at the
    face's integration points, or `at` others. With `weights`, it has that resultant times those.
    """
    motions = rigid_motions(face.points - face.centroid)
    inertia = np.einsum("ipa,jpa,p->ij", motions, motions, weights * face.areas)
    motions = motions if at is None else rigid_motions(at - face.centroid)
    return np.tensordot(np.linalg.solve(inertia, about(face.centroid, wanted)), motions, axes=1)


def traction_resultant(face: Surface, traction: Floats) -> Floats:
    return resultant(face.points, traction * face.areas[:, None])


def pin_tractions(face: Surface) -> Floats:
    """(6, point, 3) on a whole cylinder: two across, one along, two that tilt, one that twists."""
    cylinder = face.cylinder
    assert cylinder is not None
    radial, along = cylinder.radial(face.points), cylinder.along(face.points)
    across = np.linalg.svd(cylinder.axis[None])[2][1:]
    sideways = (across @ radial.T)[..., None] * radial
    tilts = sideways * (along / np.abs(along).max())[:, None]
    axial, twist = np.broadcast_to(cylinder.axis, radial.shape), np.cross(cylinder.axis, radial)
    return np.array([*sideways, axial, *tilts, twist]) / face.area


def cosine_traction(face: Surface, cylinder: CylinderFit, wanted: Floats) -> Floats:
    """A pressure that peaks in line with the force and falls to zero 90° either side of it."""
    force, size = wanted[:3], np.linalg.norm(wanted[:3])
    if size == 0:
        return np.zeros_like(face.points)
    if abs(force @ cylinder.axis) > 1e-3 * size:
        raise InputError(
            f"a bearing load must be square to its cylinder's axis, {format_point(cylinder.axis)}. "
            'Give the axial part as a separate load of kind "force".'
        )
    traction = np.maximum(-face.normals @ force, 0)[:, None] * -face.normals
    along_force = traction_resultant(face, traction)[:3] @ force / size**2
    # Half a cylinder under this pressure gives a quarter of its area; a sliver of one, nothing.
    if along_force > 0.01 * face.area:
        traction /= along_force
        missing = wanted - traction_resultant(face, traction)
        correction = linear_traction(face, missing)
        if np.linalg.norm(correction, axis=1) @ face.areas <= _LARGEST_CORRECTION * size:
            return traction + correction
    raise InputError(
        "the face cannot take a bearing load in that direction, as too little of the cylinder "
        "lies there. Name the whole bore or seat. If a plane of symmetry cuts it along the force, "
        "model both sides of that plane."
    )
