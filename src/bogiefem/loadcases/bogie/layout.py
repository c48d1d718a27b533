"""Refuses a frame whose faces do not lie as their roles say: its loads would be wrong."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import format_point
from bogiefem.forces.bogie.model import Bogie
from bogiefem.forces.bogie.roles import CORNERS, AtEachWheel, OnEachSide, Roles

if TYPE_CHECKING:
    from bogiefem.meshes.mesh import Mesh

# These are judgements.
_OFF_AXLE, _OFF_SPACING = 0.15, 0.05  # shares by which the seats may be further apart, or closer
_OFF_CENTRE, _STOP_OFF_CENTRE, _MOTOR_REACH = 0.1, 0.25, 0.4  # of the wheelbase
_FACING = 0.5  # of a face's mean normal: with less, as in a bore, it faces no way
_METRES = 5  # mm: a point so near the origin was given in metres
_AXES = "The frame must have x forwards, y to the left and z up."


def require_layout(bogie: Bogie, roles: Roles, mesh: Mesh) -> None:
    with naming("forces.faces"):
        along, across = _spacings("primary", roles.primary, mesh)
        for key, found, slack in (
            ("wheelbase", along, _OFF_AXLE),
            ("spring_spacing", across, _OFF_SPACING),
        ):
            if abs(found / getattr(bogie, key) - 1) > slack:
                raise InputError(
                    f"the primary seats are {found:.5g} mm apart, but forces.{key} is "
                    f"{getattr(bogie, key):g} mm. Correct that, or the faces. {_AXES}"
                )
        if roles.guides:
            _spacings("guides", roles.guides, mesh)
        left, right = (mesh.face(name).centroid for _, name in roles.secondary)
        if left[1] <= right[1]:
            raise InputError(f"secondary.left does not lie to the left of secondary.right. {_AXES}")
        middle = np.mean([mesh.face(name).centroid for _, name in roles.primary], axis=0)
        _require_central("secondary", roles.secondary, mesh, middle, _OFF_CENTRE * along)
        _require_central("stops", roles.stops, mesh, middle, _STOP_OFF_CENTRE * along)
        _require_motors_at_their_faces(roles, mesh, _MOTOR_REACH * along)
        for role, faces, axis, ways in (
            ("primary", roles.primary, 2, (-1,) * 4),
            ("secondary", roles.secondary, 2, (1, 1)),
            ("stops", roles.stops, 1, (-1, 1) if len({n for _, n in roles.stops}) > 1 else (0, 0)),
        ):
            for (key, name), way in zip(faces, ways, strict=True):
                face = mesh.face(name)
                if way * (face.areas @ face.normals)[axis] < -_FACING * face.area:
                    raise InputError(
                        f"{role}.{key} faces towards {'−+'[way < 0]}{'xyz'[axis]}, so its load "
                        f"would pull on it. Name the face that is pushed. {_AXES}"
                    )


def _require_central(role: str, faces: OnEachSide, mesh: Mesh, middle: Floats, most: float) -> None:
    centres = np.array([mesh.face(name).centroid for _, name in faces])
    off = max(np.abs(centres[:, 0] - middle[0]).max(), abs(centres[:, 1].mean() - middle[1]))
    if off > most:
        places = " and ".join(map(format_point, centres))
        raise InputError(
            f"the faces of `{role}` have their centres at {places}, which is {off:.0f} mm off the "
            "middle between the primary seats. Name the faces that the body bears on."
        )


def _require_motors_at_their_faces(roles: Roles, mesh: Mesh, most: float) -> None:
    for motor in roles.motors:
        apart = {m.on: math.dist(mesh.face(m.on).centroid, motor.at) for m in roles.motors}
        is_in_metres = 0 < np.abs(motor.at).max() < _METRES
        if is_in_metres or apart[motor.on] > min(most, 2 * min(apart.values())):
            raise InputError(
                f"the motor on '{motor.on}' has its centre of gravity at {format_point(motor.at)}, "
                f"which is {apart[motor.on]:.0f} mm from that face. Give `at` in mm, in the "
                "frame's coordinates, and name the motor's own face."
            )


def _spacings(role: str, faces: AtEachWheel, mesh: Mesh) -> tuple[float, float]:
    """Along x and y [mm]."""
    centres = np.array([mesh.face(name).centroid[:2] for _, name in faces])
    signs = np.array([CORNERS[key] for key, _ in faces])
    offsets = signs * (centres - centres.mean(axis=0))
    for (key, name), own in zip(faces, offsets, strict=True):
        if (own <= offsets.mean(axis=0) / 2).any() or (own <= 0).any():
            place = format_point(mesh.face(name).centroid)
            raise InputError(f"{role}.{key}, at {place}, is not in that corner. {_AXES}")
    along, across = 2 * offsets.mean(axis=0)
    return float(along), float(across)
