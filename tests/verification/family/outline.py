"""A member's section in the x–z plane, which both the solid and the reference are made from."""

import math
from typing import NamedTuple


class Curve(NamedTuple):
    """It ends where the next one starts, and is an arc if it has a centre."""

    side: str  # bottom, outer, top or inner: anticlockwise
    start: tuple[float, float]
    centre: tuple[float, float] | None = None


def outline(member):
    def side(name, x, inwards):
        cut = _profile(member.notch) if name in member.sides else []
        last = cut[-1][0][0] if cut else 0
        corners = [((0, -member.length), None), *cut, ((last, member.length), None)]
        return [[p and (x + inwards * p[0], p[1]) for p in corner] for corner in corners]

    outer, inner = side("outer", member.outer, -1), side("inner", member.inner, 1)
    return [
        Curve("bottom", inner[0][0]),
        *(Curve("outer", *corner) for corner in outer[:-1]),
        Curve("top", outer[-1][0]),
        *(Curve("inner", inner[i][0], inner[i - 1][1]) for i in range(len(inner) - 1, 0, -1)),
    ]


def _profile(notch):
    """Corners as (depth, z), each with the centre of the arc that follows it, if one does."""
    depth, radius, flank = notch.depth, notch.radius, notch.flank
    if notch.shape == "arc":
        half = math.sqrt(depth * (2 * radius - depth))
        return [((0, -half), (depth - radius, 0)), ((0, half), None)]

    half = notch.floor / 2
    tangent = depth - radius * (1 - math.sin(flank)), half + radius * math.cos(flank)
    mouth = tangent[1] + tangent[0] * math.tan(flank)
    corners = [((0, -mouth), None)]
    if radius:
        corners.append(((tangent[0], -tangent[1]), (depth - radius, -half)))
    if notch.shape == "shoulder":
        return [*corners, ((depth, 0), None)]
    if half:
        corners.append(((depth, -half), None))
    corners.append(((depth, half), (depth - radius, half) if radius else None))
    if radius:
        corners.append((tangent, None))
    return [*corners, ((0, mouth), None)]
