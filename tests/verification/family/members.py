"""Draws the family. A member lies along z, with its notch at z = 0; x is across it, or the radius.

The kinds of body are fixed, and shapes and loads are dealt evenly, so no seed leaves one out.
"""

import math
from dataclasses import dataclass

import numpy as np

REPORTED_SEED = 2  # tune on any other
_PLANE = ("N", "M", "NM")
# Body, what is modelled of it, how many, and their loads: tension N, bending M, torque T and
# inner pressure p. A slice is in plane strain.
_ROUNDED = (
    ("plate", "slice", 10, _PLANE),
    ("shaft", "sector", 4, ("N",)),
    ("tube", "sector", 8, ("N", "p", "Np")),
    ("shaft", "half", 3, ("M", "NM")),
    ("tube", "half", 2, ("M", "NMp")),
    ("shaft", "whole", 3, ("T", "MT", "NMT")),
    ("tube", "whole", 2, ("T", "MT")),
)
_SHARP = (
    ("bar", "whole", 4, _PLANE),
    ("plate", "whole", 4, _PLANE),
    ("shaft", "whole", 4, ("N", "M", "T", "NMT")),
    ("tube", "whole", 4, ("N", "M", "T", "NMT")),
)
# Of the wall. The more of a ring is modelled, the more elements a tight radius costs.
_LEAST_RADIUS = {"slice": 0.01, "sector": 0.01, "half": 0.04, "whole": 0.15}


@dataclass(frozen=True)
class Notch:
    shape: str  # U, V, slot, shoulder or arc
    depth: float
    radius: float
    flank: float = 0  # of a V, from the square [rad]
    floor: float = 0  # the width of a slot's flat bottom


@dataclass(frozen=True)
class Member:
    body: str
    model: str
    inner: float  # the least x
    outer: float
    length: float  # from the notch to each end
    notch: Notch
    sides: tuple[str, ...]  # that are notched: inner, outer or both
    extent: float  # along y, or the angle round z [rad]
    force: float = 0  # on the whole body; it acts along the middle of the unnotched section
    moment: float = 0  # stretches the side of greater x
    torque: float = 0
    pressure: float = 0
    utilisation: float = 1  # the reference over the allowable stress
    number: int = 0

    @property
    def is_round(self):
        return self.body in ("shaft", "tube")

    @property
    def is_sharp(self):
        return self.notch.radius == 0

    def __str__(self):
        notch = self.notch
        if self.is_round:
            size = f"Ø{2 * self.outer:.1f}" + (f"/{2 * self.inner:.1f}" if self.inner else "")
        else:
            size = f"{self.outer - self.inner:.1f}×{self.extent:.1f}"
        side = "opposed" if len(self.sides) == 2 else self.sides[0]
        shape = {"V": f"V{math.degrees(2 * notch.flank):.0f}°", "slot": f"slot{notch.floor:.2g}"}
        loads = zip("NMTp", (self.force, self.moment, self.torque, self.pressure), strict=True)
        return (
            f"{self.body} {size} {self.model}, {side} {shape.get(notch.shape, notch.shape)} "
            f"t={notch.depth:.2g} r={notch.radius:.2g}, {''.join(k for k, v in loads if v)}"
        )


def draw(seed):
    rng, members = np.random.default_rng(seed), []
    for kinds, shapes in (
        (_ROUNDED, ("arc", "U", "V", "slot", "shoulder")),
        (_SHARP, ("V", "slot", "shoulder")),
    ):
        rows = [
            (body, model, loads, side)
            for body, model, count, choices in kinds
            for loads, side in zip(
                _deal(rng, choices, count), _deal(rng, _sides_of(body), count), strict=True
            )
        ]
        dealt = _deal(rng, shapes, len(rows)), _deal(rng, (True, False), len(rows))
        for row, shape, is_overloaded in zip(rows, *dealt, strict=True):
            utilisation = rng.uniform(1.005, 1.08) if is_overloaded else rng.uniform(0.5, 0.95)
            drawn = _dimensions(rng, *row, shape, is_sharp=kinds is _SHARP)
            members.append(Member(**drawn, utilisation=utilisation, number=len(members)))
    return members


def _deal(rng, choices, count):
    return [choices[i % len(choices)] for i in rng.permutation(count)]


def _sides_of(body):
    other = {"shaft": ("outer",), "tube": ("inner",)}.get(body, ("inner", "outer"))
    return ("outer",), other


def _log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _dimensions(rng, body, model, loads, sides, shape, is_sharp):
    wall = rng.uniform(8, 30)
    if body in ("shaft", "tube"):
        inner = wall * rng.uniform(1, 6 if model == "sector" else 2.5) if body == "tube" else 0
        outer = inner + wall
        sector = rng.uniform(0.15, 0.25) * wall / outer
        extent = {"sector": sector, "half": math.pi, "whole": 2 * math.pi}[model]
        length = 3 * math.sqrt(outer * wall)  # a tube's bending dies away over this
        area = math.pi * (outer**2 - inner**2)
        modulus = math.pi * (outer**4 - inner**4) / (4 * outer)
    else:
        inner, outer, length = -wall / 2, wall / 2, 2 * wall
        # A whole plate is notched in its edge or grooved across its face.
        breadths = (0.6, 1.5) if body == "bar" else ((0.2, 0.4), (2, 3))[rng.integers(2)]
        extent = wall * rng.uniform(*((0.08, 0.15) if model == "slice" else breadths))
        area, modulus = wall * extent, extent * wall**2 / 6

    notch = _notch(rng, shape, wall, len(sides), 0 if is_sharp else _LEAST_RADIUS[model])
    stress = {load: rng.uniform(30, 100) * (load in loads) for load in "NMTp"}  # nominal
    return {
        "body": body,
        "model": model,
        "inner": inner,
        "outer": outer,
        "length": length,
        "notch": notch,
        "sides": sides,
        "extent": extent,
        "force": stress["N"] * area,
        "moment": stress["M"] * modulus,
        "torque": stress["T"] * 2 * modulus / math.sqrt(3),
        "pressure": stress["p"] * (outer**2 - inner**2) / (outer**2 + inner**2),
    }


def _notch(rng, shape, wall, count, least_radius):
    if shape == "arc":
        radius = wall * _log_uniform(rng, max(least_radius, 0.05), 0.5)
        return Notch(shape, radius * _log_uniform(rng, 0.01, 0.2), radius)
    deepest = 0.4 if count == 1 else 0.3
    depth = wall * _log_uniform(rng, max(0.04, 1.5 * least_radius), deepest)
    radius = _log_uniform(rng, least_radius * wall, 0.9 * depth) if least_radius else 0
    flank = math.radians(rng.uniform(15, 60)) if shape == "V" else 0
    floor = wall * _log_uniform(rng, 0.05, 0.8) if shape == "slot" else 0
    return Notch(shape, depth, radius, flank, floor)
