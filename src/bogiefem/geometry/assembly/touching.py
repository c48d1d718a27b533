"""Finds the bodies in gmsh's model that touch or overlap."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from bogiefem.geometry.assembly import faces
from bogiefem.geometry.kernel import occ
from bogiefem.geometry.selectors import Triple

# Bodies that are nearer than the lesser of these touch, as the two halves of a fit do.
_TOUCHING, _TOUCHING_SHARE = 0.1, 2e-3  # mm, and of the smaller body's extent
_ROUNDING = 1e-7  # of its volume


@dataclass(frozen=True)
class Touch:
    bodies: tuple[str, str]
    at: Triple
    distance: float  # [mm]
    overlap: float  # [mm³]
    # The area that a face of each shares with the other [mm²]. A body's faces count from 1.
    shared: dict[tuple[int, int], float]


def touches_among(bodies: Mapping[str, tuple[list[int], list[int]]]) -> Iterator[Touch]:
    """Each body is given as its one solid and its faces."""
    boxes = {name: faces.box_of(3, solids[0]) for name, (solids, _) in bodies.items()}
    for pair in itertools.combinations(bodies, 2):
        lows, highs = np.stack([boxes[name] for name in pair], axis=1)
        reach = min(_TOUCHING, _TOUCHING_SHARE * np.linalg.norm(highs - lows, axis=1).min())
        if np.any(lows.max(axis=0) - highs.min(axis=0) > reach):
            continue
        ((first,), own), ((second,), others) = (bodies[name] for name in pair)
        distance, *points = occ().getDistance(3, first, 3, second)
        if distance > reach:
            continue
        overlap = faces.common_size([(3, first)], [(3, second)])
        is_rounding = overlap < _ROUNDING * min(occ().getMass(3, s) for s in (first, second))
        shared = {
            (own.index(face) + 1, others.index(other) + 1): area
            for face, other, area in faces.shared_areas(own, others)
        }
        yield Touch(pair, tuple(points[:3]), distance, 0 if is_rounding else overlap, shared)
