"""Proposes a connection wherever two bodies touch."""

import contextlib
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.core.errors import InputError
from bogiefem.geometry.assembly.layout import Layout
from bogiefem.geometry.assembly.touching import Touch
from bogiefem.loadcases.connections.facing import facing
from bogiefem.loadcases.connections.pressing import contact_on
from bogiefem.loadcases.connections.tables import Touching
from bogiefem.meshes.faces.listing import ListedFace
from bogiefem.meshes.mesh import Mesh

_NEAR = 0.02  # of a face's size: its distance from where the bodies touch
_CLOSE = 0.1  # mm: the gap of two faces that are drawn as a fit


@dataclass(frozen=True, eq=False)
class Proposal:
    bodies: tuple[str, str]
    kind: str  # empty for bodies that overlap, or meet only along an edge
    faces: tuple[int, ...]  # places in the listed ones


def proposals(mesh: Mesh, layout: Layout, listed: Sequence[ListedFace]) -> Iterator[Proposal]:
    """Flat faces that lie on each other are bonded. A seat, or faces that are tangent, touch."""
    places = {patch: n for n, face in enumerate(listed) for patch in face.surface.patches.tolist()}
    for touch in layout.touches:
        first, second = (mesh.bodies[name].first_patch for name in touch.bodies)
        pairs = sorted({(places[a + first], places[b + second]) for a, b in touch.shared})
        pairs = [pair for pair in pairs if _close_area(mesh, listed, pair) or not touch.overlap]
        for pair in pairs:
            is_seat = all(listed[place].surface.is_closed_ring for place in pair)
            yield Proposal(touch.bodies, "contact" if is_seat else "bonded", pair)
        if not pairs or touch.overlap:
            areas = {
                p: _close_area(mesh, listed, p) for p in _near(touch, listed) if p not in pairs
            }
            if any(areas.values()):
                yield Proposal(touch.bodies, "contact", max(areas, key=areas.__getitem__))
            else:
                yield Proposal(touch.bodies, "", ())


def _near(touch: Touch, listed: Sequence[ListedFace]) -> Iterator[tuple[int, ...]]:
    def is_near(face: ListedFace) -> bool:
        reach = _CLOSE + _NEAR * face.surface.area**0.5
        return bool(face.surface.distance_to(np.array(touch.at)) < reach)

    own = ([n for n, f in enumerate(listed) if f.body == b and is_near(f)] for b in touch.bodies)
    return itertools.product(*own)


def _close_area(mesh: Mesh, listed: Sequence[ListedFace], pair: tuple[int, ...]) -> float:
    """In which two faces may touch [mm²]. Zero if a contact between them would be refused."""
    with contextlib.suppress(InputError):
        found = facing(mesh, listed[pair[0]].surface, listed[pair[1]].surface)
        contact_on(found, Touching(name="any", between=("one", "other")), ["max"], (0, 1))
        return float(found.areas @ (1 / (1 + np.abs(found.gaps) / _CLOSE)))
    return 0
