"""A round wire wound about z, and the straight rod that is meshed in its stead."""

import math
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.geometry.kernel import occ

_POINTS_A_TURN = 36  # of the spline that the wire is swept along


@dataclass(frozen=True)
class Helix:
    """Right-handed, rising from (radius, 0, 0). Lengths in mm."""

    wire_diameter: float
    radius: float
    pitch: float
    turns: float

    @property
    def height(self) -> float:
        return self.pitch * self.turns

    @property
    def length_of_a_turn(self) -> float:
        return math.hypot(math.tau * self.radius, self.pitch)

    def frames(self, turns: Floats) -> tuple[Floats, Floats]:
        """The wire's centre after so many turns, and its axes: outwards, forwards and upwards."""
        cos, sin = np.cos(math.tau * turns), np.sin(math.tau * turns)
        outwards = np.c_[cos, sin, np.zeros_like(turns)]
        forwards = np.c_[-sin, cos, np.full_like(turns, self.pitch / (math.tau * self.radius))]
        forwards /= np.linalg.norm(forwards, axis=1, keepdims=True)
        centres = self.radius * outwards + np.outer(self.pitch * turns, (0, 0, 1))
        return centres, np.stack([outwards, forwards, np.cross(outwards, forwards)], axis=1)

    def turns_at(self, points: Floats) -> Floats:
        """Of the wire's cross-section through each point in it."""
        turns = np.arctan2(points[:, 1], points[:, 0]) / math.tau
        turns += np.round(points[:, 2] / self.pitch - turns)
        for _ in range(30):
            centres, axes = self.frames(turns)
            turns += np.sum((points - centres) * axes[:, 1], axis=1) / self.length_of_a_turn
        return np.asarray(turns)

    def build(self) -> None:
        centres, axes = self.frames(np.linspace(0, self.turns, int(_POINTS_A_TURN * self.turns)))
        points = [occ().addPoint(*centre) for centre in centres]
        path = occ().addSpline(points)
        radius = self.wire_diameter / 2
        section = occ().addDisk(*centres[0], radius, radius, zAxis=axes[0, 1], xAxis=axes[0, 0])
        occ().addPipe([(2, section)], occ().addWire([path]), "Frenet")
        occ().remove([(2, section), (1, path), *((0, point) for point in points)], recursive=True)


@dataclass(frozen=True)
class Rod:
    """Lies along y. It is `stretch` times shorter than the wire, so the elements get long."""

    helix: Helix
    stretch: float

    def build(self) -> None:
        occ().addCylinder(0, 0, 0, 0, self._a_turn * self.helix.turns, 0, self._radius)

    def to_part(self, points: Floats) -> Floats:
        centres, axes = self.helix.frames(points[:, 1] / self._a_turn)
        return np.asarray(centres + points[:, :1] * axes[:, 0] + points[:, 2:] * axes[:, 2])

    def from_part(self, points: Floats) -> Floats:
        turns = self.helix.turns_at(points)
        centres, axes = self.helix.frames(turns)
        local = np.einsum("pab,pb->pa", axes, points - centres)
        return np.asarray(np.c_[local[:, 0], turns * self._a_turn, local[:, 2]])

    @property
    def _radius(self) -> float:
        return self.helix.wire_diameter / 2

    @property
    def _a_turn(self) -> float:
        return self.helix.length_of_a_turn / self.stretch
