"""The nodes of Nastran bulk data, in the basic coordinate system."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, naming
from bogiefem.meshes.files.contents import Contents, Numbering, distinct_nodes
from bogiefem.meshes.files.deck_text import real
from bogiefem.meshes.files.frames import Frame, from_cylindrical, from_spherical
from bogiefem.meshes.files.nastran.cards import Card

GRID_CARDS = ("GRID", "GRDSET", "CORD2R", "CORD2C", "CORD2S")
_TO_RECTANGULAR = {"CORD2C": from_cylindrical, "CORD2S": from_spherical}


@contextmanager
def reading(card: Card) -> Iterator[None]:
    try:
        yield
    except (ValueError, IndexError):
        raise InputError(
            f"{card.place}: this {card.name} cannot be read. Check its fields, or export it again."
        ) from None


def grids(cards: list[Card], unused: Counter[str]) -> tuple[Contents, Numbering]:
    """Contents with only the nodes, and their numbering. The cards are of `GRID_CARDS`."""
    systems: dict[int, Card] = {}
    defaults, numbers, points, given_in = set[int](), [], [], []
    for card in cards:
        fields = card.fields
        with reading(card):
            if card.name.startswith("CORD"):
                first = systems.setdefault(int(fields[0]), card)
                if (first.name, first.fields) != (card.name, fields):
                    raise InputError(
                        f"{card.place}: system {fields[0]} is defined twice. Renumber."
                    )
                continue
            # Whole numbers follow the coordinates, so anything else there has slipped out of place.
            _, held, *_ = (int(text or 0) for text in [*fields[5:8], "", ""])
            if len(fields) < 5 or any(fields[8:]):
                raise ValueError
            if held:
                unused[f"the constraints on {card.name}"] = 1
            if card.name == "GRDSET":
                defaults.add(int(fields[1] or 0))
            else:
                numbers.append(int(fields[0]))
                given_in.append(int(fields[1] or -1))
                points.append([real(text) for text in fields[2:5]])
    if len(defaults) > 1:
        raise InputError("there are several GRDSET cards. Keep one.")
    written, system_of = np.reshape(points, (-1, 3)), np.array(given_in, dtype=np.intp)
    system_of[system_of == -1] = max(defaults, default=0)
    placed = written.copy()
    for system in np.unique(system_of).tolist():
        placed[system_of == system] = _in_basic(written[system_of == system], system, systems)
    nodes, node_at = distinct_nodes("GRID", numbers, placed)
    return Contents(nodes, [], written=written), node_at


def _in_basic(points: Floats, system: int, systems: dict[int, Card]) -> Floats:
    if not system:
        return points
    if (card := systems.get(system)) is None:
        raise InputError(
            f"the coordinate system {system} is not defined by CORD2R, CORD2C or CORD2S, or is "
            "defined in itself. Export the nodes in the basic system."
        )
    with reading(card):
        within = int(card.fields[1] or 0)
        corners = np.reshape([real(text) for text in card.fields[2:11]], (3, 3))
    others = {number: other for number, other in systems.items() if number != system}
    origin, on_z, in_xz = _in_basic(corners, within, others)
    with naming(card.place):
        frame = Frame.of(origin, on_z - origin, in_xz - origin)
    return frame.to_global(_TO_RECTANGULAR.get(card.name, np.asarray)(points))
