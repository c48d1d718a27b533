"""A solid of revolution about y, from sections that follow each other from y = 0."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from bogiefem.forces.shaft.hand_values import ShaftSection
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Edge, Outline
from bogiefem.geometry.selectors import Selector

_NO_ROOM = (
    "the shaft's fillets do not fit. Each must be smaller than its step is high and than its "
    "sections are long, and large enough to show on a shallow taper. Change part.fillet or the "
    "section's own."
)


@dataclass(frozen=True)
class _Side:
    """A straight piece of the profile, in y and radius."""

    name: str
    start: complex
    end: complex
    fillet: float  # at its start, if that is an inside corner


def turned_blueprint(sections: Sequence[ShaftSection], fillet: float) -> Blueprint:
    """Its faces are start, end, and outside_N, bore_N and shoulder_N where section N has them."""
    for number, (before, after) in enumerate(itertools.pairwise(sections), 1):
        outers, bores = zip(before.at(1), after.at(0), strict=True)
        problem = f"the walls of sections {number} and {number + 1} do not meet"
        require_room((min(outers) - max(bores)) / 2, problem, "Reduce a bore")
    sides = [side for side in _sides(sections, fillet) if abs(side.end - side.start) > 1e-9]
    profile = _profile(sides)
    faces = {
        side.name: Selector(near=(-middle.imag, middle.real, 0))
        for side in sides
        for middle in _straight_middles(profile)
        if side.name and middle.imag > 0 and _lies_between(middle, side.start, side.end)
    }
    rims = [section.at(end) for section in sections for end in (0, 1)]
    # A wall bends over about √(radius · thickness), and its elements may be nearly as long.
    size = 0.8 * min(math.sqrt(outer * (outer - bore)) / 2 for outer, bore in rims)
    thickness = max((outer - bore) / 2 if bore else outer for outer, bore in rims)
    return Blueprint(partial(_build, profile), faces, mesh_size=size, thickness=thickness)


def _sides(sections: Sequence[ShaftSection], fillet: float) -> Iterator[_Side]:
    """Anticlockwise: along the bore, and back along the outside."""
    stations = [0, *itertools.accumulate(section.length for section in sections)]
    radii = [fillet if s.fillet is None else s.fillet for s in sections] + [0]

    def point(section: int, end: int, is_bore: bool) -> complex:
        return complex(stations[section + end], sections[section].at(end)[is_bore] / 2)

    last = len(sections) - 1
    for n in range(last + 1):
        yield _Side(f"bore_{n + 1}", point(n, 0, True), point(n, 1, True), radii[n])
        onwards = point(n + 1, 0, True) if n < last else point(n, 1, False)
        yield _Side("" if n < last else "end", point(n, 1, True), onwards, radii[n + 1])
    for n in range(last, -1, -1):
        yield _Side(f"outside_{n + 1}", point(n, 1, False), point(n, 0, False), radii[n + 1])
        onwards = point(n - 1, 1, False) if n else point(0, 0, True)
        yield _Side(f"shoulder_{n + 1}" if n else "start", point(n, 0, False), onwards, radii[n])


def _profile(sides: Sequence[_Side]) -> Outline:
    """Sections in line with each other keep their own faces, to take supports and loads."""
    corners, in_line = [], []
    for before, side in zip((sides[-1], *sides), sides, strict=False):
        turn = (side.end - side.start) / (before.end - before.start)
        if abs(turn.imag) > 1e-9 * abs(turn):
            corners.append((side.start, side.fillet if turn.imag < 0 else 0))
        elif side.start.imag > 0:
            in_line.append(side.start)
    outline, edges = sketch.polygon(corners, _NO_ROOM), []
    for edge, following in zip(outline, (*outline[1:], outline[0]), strict=True):
        splits = [
            p for p in in_line if not edge.via and _lies_between(p, edge.start, following.start)
        ]
        edges += [edge, *map(Edge, sorted(splits, key=lambda point: abs(point - edge.start)))]
    return tuple(edges)


def _straight_middles(profile: Outline) -> Iterator[complex]:
    for edge, following in zip(profile, (*profile[1:], profile[0]), strict=True):
        if edge.via is None:
            yield (edge.start + following.start) / 2


def _lies_between(point: complex, start: complex, end: complex) -> bool:
    share = (point - start) / (end - start)
    return abs(share.imag) < 1e-9 and 1e-9 < share.real < 1 - 1e-9


def _build(profile: Outline) -> None:
    solids.turned(profile)
