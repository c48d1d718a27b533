"""What the labels in a picture of the loading say, and where they point."""

import math
from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number, format_point
from bogiefem.loadcases.loads import (
    Acceleration,
    Bearing,
    Force,
    Load,
    Moment,
    Pressure,
    Rotation,
    Temperature,
)
from bogiefem.views.drawing.facets import Facets


def described(load: Load) -> str:
    match load:
        case Force() | Bearing():
            return f"{load.kind} {format_number(math.hypot(*load.force) / 1000, 3)} kN"
        case Moment():
            return f"moment {format_number(math.hypot(*load.moment) / 1000, 3)} N·m"
        case Pressure():
            size = f"{format_number(load.pressure, 3)} MPa"
            return "pressure that varies" if load.gradient else f"pressure {size}"
        case Rotation():
            return f"rotation {format_number(load.speed, 4)} rpm"
        case Temperature():
            return f"temperature {load.change:+.4g} K" + f" in {load.body}" * bool(load.body)
        case Acceleration():
            return f"{format_point(np.array(load.acceleration))} m/s²"
    return load.kind


def anchor(face: Facets) -> Floats:
    """The face's own point that is nearest to its middle."""
    middle = (face.points.min(axis=0) + face.points.max(axis=0)) / 2
    return np.asarray(face.points[np.linalg.norm(face.points - middle, axis=1).argmin()])


def rim_point(nodes: Floats) -> Floats:
    return np.asarray(nodes[(nodes @ (0, -1, 0.3)).argmax()])


def label(name: str, roles: Sequence[str]) -> str:
    return "\n".join([name if len(name) <= 32 else name[:31] + "…", *roles])
