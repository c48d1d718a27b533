"""Finds the triangles that lie in a plane, and never takes a ragged part of a flat face."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.meshes.faces.descriptions import describe
from bogiefem.meshes.surface import FLAT, Surface

_NEARLY = 10  # times the tolerance
_PARALLEL, _ROUGHLY_PARALLEL = np.cos(2 * FLAT), np.cos(np.radians(5))
_MOST_FRINGE = 0.25  # of the area in the plane: what may be nearly in it, where a curve sets in


def in_plane(
    patches: list[Surface], point: Floats, normal: Floats, tolerance: float
) -> list[Surface]:
    """`tolerance` is for exact coordinates. A file's rounding comes on top of it."""
    found, doubtful, levels, fringes = [], [], {}, {}
    for patch in patches:
        allowed = tolerance + patch.rounding
        heights = (patch.nodes[patch.triangles] - point) @ normal
        farthest = np.abs(heights).max(axis=1)
        is_in, is_near = farthest <= allowed, farthest <= _NEARLY * allowed
        is_exactly_parallel = np.ptp(heights) <= tolerance
        if is_in.all():
            found.append(patch)
            if is_exactly_parallel:
                levels[patch] = float(farthest.max())
        elif is_exactly_parallel or not is_near.any():
            continue
        elif (own := patch.flat_normal) is not None and abs(own @ normal) > _PARALLEL:
            if not patch.from_cad and is_near.all() and np.abs(heights).min() <= allowed:
                found.append(patch)
            elif is_near.all() or is_in.any():
                doubtful.append(patch)
        elif patch.from_cad:
            continue
        elif is_near.all() and abs(patch.areas @ patch.normals @ normal) > (
            _ROUGHLY_PARALLEL * patch.area
        ):
            doubtful.append(patch)
        elif is_in.any() and own is None:
            # An inferred patch may run on from the plane into a curve, or only touch the plane.
            inside, near = patch.where(is_in), patch.where(is_near)
            if near.area <= (1 + _MOST_FRINGE) * inside.area:
                found.append(inside)
            elif not patch.cylinder:
                fringes[patch] = near.area
    if fringes and sum(fringes.values()) > _MOST_FRINGE * sum(patch.area for patch in found):
        doubtful += fringes
    if doubtful:
        raise InputError(
            f"the face {describe(doubtful[0])} lies only partly or nearly in that plane. "
            "Give the point and the normal with more digits, or choose the face with near or box."
        )
    # Where a face's digits show that it is off the plane that another is in, it is a step.
    nearest = min(levels.values(), default=0)
    return [patch for patch in found if levels.get(patch, 0) <= nearest + tolerance]
