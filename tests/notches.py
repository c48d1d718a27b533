"""Studies of notched strips and shafts along z, for the tests of corners and small features."""

import math

from helpers import study

STRUCTURAL = {"singular": "structural"}


def on_ends(kind, value, ends=("top", "bottom")):
    """Loads that balance."""
    opposite = value if kind == "pressure" else [-component for component in value]
    pairs = zip(ends, (value, opposite), strict=True)
    return [{"on": end, "kind": kind, kind: load} for end, load in pairs]


def _ends(outline):
    heights = [point[1] for point in outline]
    return {"top": {"plane": {"z": max(heights)}}, "bottom": {"plane": {"z": min(heights)}}}


def strip(outline, depth, faces=None, **rest):
    faces = _ends(outline) | (faces or {})
    return study("swept", {"outline": outline, "depth": depth}, faces=faces, **rest)


def turned(outline, degrees=360, faces=None, supports=(), **rest):
    """Less than a full turn is a sector between two planes of symmetry."""
    normal = [-math.sin(math.radians(degrees)), math.cos(math.radians(degrees)), 0]
    cuts = {"first": {"y": 0}, "second": {"point": [0, 0, 0], "normal": normal}}
    cuts = {name: {"plane": plane} for name, plane in cuts.items() if degrees < 360}
    return study(
        "swept",
        {"outline": outline, "degrees": degrees},
        faces=_ends(outline) | cuts | (faces or {}),
        supports=[*supports, *({"on": name, "kind": "sliding"} for name in cuts)],
        **rest,
    )


def notched(width, notch, inner=0, length=25):
    """The outline from x = `inner` to `width`, with the points of a notch in its outer side."""
    return [[inner, -length], [width, -length], *notch, [width, length], [inner, length]]


def groove(width, depth, height):
    corners = (width, -1), (width - depth, -1), (width - depth, 1), (width, 1)
    return [[x, side * height / 2] for x, side in corners]


def vee(width, depth, height):
    return [[width, -height / 2], [width - depth, 0], [width, height / 2]]


def arc(width, depth, radius):
    half = math.sqrt(depth * (2 * radius - depth))
    return [[width, -half], [width, half, width - depth + radius, 0]]
