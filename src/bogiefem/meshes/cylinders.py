"""Recognises a cylinder in a meshed face."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats

_ROUNDNESS = 1e-3  # of the radius
_MOST_STEPS = 8


@dataclass(frozen=True, eq=False)
class CylinderFit:
    centre: Floats  # on the axis, level with the face's centroid
    axis: Floats
    radius: float
    radius_error: float = 0  # that rounded coordinates may leave [mm]

    def along(self, points: Floats) -> Floats:
        return (points - self.centre) @ self.axis

    def off_axis(self, points: Floats) -> Floats:
        """From the axis to the points [mm]."""
        return _off_axis(points, self.centre, self.axis)

    def radial(self, points: Floats) -> Floats:
        """Unit vectors from the axis to the points."""
        offsets = self.off_axis(points)
        return np.asarray(offsets / np.linalg.norm(offsets, axis=1, keepdims=True))

    def is_same_as(self, other: "CylinderFit") -> bool:
        ends = other.centre + np.outer([-other.radius, other.radius], other.axis)
        apart = np.linalg.norm(self.off_axis(ends), axis=1).max()
        allowed = 10 * _ROUNDNESS * self.radius + self.radius_error + other.radius_error
        return bool(max(apart, abs(self.radius - other.radius)) < allowed)

    def passes_through(self, points: Floats, rounding: float) -> bool:
        misses = np.abs(np.linalg.norm(self.off_axis(points), axis=1) - self.radius)
        return bool(misses.max() <= _ROUNDNESS * self.radius + 2 * rounding)


def fit_cylinder(
    nodes: Floats, normals: Floats, centroid: Floats, rounding: float = 0, *, faceted: bool = False
) -> CylinderFit | None:
    """The cylinder on which a face's nodes lie, or None. `normals` sample the face anywhere."""
    # A cylinder's normals fan out in one plane, and its axis is square to that plane.
    spreads, directions = np.linalg.eigh(normals.T @ normals / len(normals))
    if spreads[0] > (0.1 * spreads[1] if faceted else 1e-3) or spreads[1] < 1e-4:
        return None
    first_axis, across = directions[:, 0], directions[:, 1:]
    points = nodes - centroid
    flat = points @ across
    rise = float(np.ptp(flat[:, 1]))  # of an arc over its chord
    if rise <= 4 * rounding:
        return None
    *circle, _ = np.linalg.lstsq(np.c_[2 * flat, np.ones(len(flat))], np.sum(flat**2, axis=1))[0]

    def cylinder(unknowns: Floats) -> tuple[Floats, Floats]:
        axis = first_axis + across @ unknowns[2:]
        return across @ unknowns[:2], axis / np.linalg.norm(axis)

    def radii(unknowns: Floats) -> Floats:
        return np.asarray(np.linalg.norm(_off_axis(points, *cylinder(unknowns)), axis=1))

    def misses(unknowns: Floats) -> Floats:
        found = radii(unknowns)
        return np.asarray(found - found.mean())

    # Gauss and Newton's method: the start is close, and SciPy's takes ten times as long.
    best, nudges = np.array([*circle, 0, 0]), 1e-7 * np.diag([np.ptp(flat), np.ptp(flat), 1, 1])
    for _ in range(_MOST_STEPS):
        left = misses(best)
        slopes = np.stack([misses(best + nudge) - left for nudge in nudges], axis=1)
        step = np.linalg.lstsq(slopes, -left, rcond=1e-7)[0]
        best = best + step @ nudges
        if np.abs(step).max() < 1:  # which leaves an error of its square
            break
    radius = float(radii(best).mean())
    if not np.ptp(radii(best)) <= _ROUNDNESS * radius + 2 * rounding:
        return None
    point, axis = cylinder(best)
    axis = axis * np.sign(axis[np.argmax(np.abs(axis))])
    return CylinderFit(
        centroid + point - axis * (point @ axis), axis, radius, radius * rounding / rise
    )


def _off_axis(points: Floats, centre: Floats, axis: Floats) -> Floats:
    offsets = points - centre
    return offsets - np.outer(offsets @ axis, axis)
