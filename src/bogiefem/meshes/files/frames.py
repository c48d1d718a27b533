"""The local coordinate systems in which a deck may give its nodes."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError


@dataclass(frozen=True, eq=False)
class Frame:
    origin: Floats = field(default_factory=lambda: np.zeros(3))
    axes: Floats = field(default_factory=lambda: np.eye(3))  # one a row

    @classmethod
    def of(cls, origin: Floats, z: Floats, towards_x: Floats) -> Self:
        y = np.cross(z, towards_x)
        if not np.linalg.norm(y) > 1e-9 * np.linalg.norm(z) * np.linalg.norm(towards_x):
            raise InputError("the coordinate system's points lie on one line. Correct them.")
        axes = np.array([np.cross(y, z), y, z])
        return cls(origin, axes / np.linalg.norm(axes, axis=1, keepdims=True))

    def to_global(self, points: Floats) -> Floats:
        return np.asarray(self.origin + points @ self.axes)


def from_cylindrical(points: Floats) -> Floats:
    """Of rows of radius, angle in degrees, and height."""
    radius, angle, height = points.T
    turn = np.radians(angle)
    return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height])


def from_spherical(points: Floats) -> Floats:
    """Of rows of radius, angle from the z axis, and angle about it, in degrees."""
    radius, polar, around = points.T
    across, height = radius * np.sin(np.radians(polar)), radius * np.cos(np.radians(polar))
    return from_cylindrical(np.c_[across, around, height])
