"""What every reader makes of its file."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError

TETS = ("tetra", "tetra10")
MARKERS = {"vertex": 1, "line": 2, "line3": 2, "triangle": 3, "triangle6": 3}  # their corners


@dataclass
class Contents:
    """In the file's own unit. Nodes are counted from 0, and ordered as VTK orders them."""

    nodes: Floats
    tets: list[Indices]  # blocks of (element, 4) or (element, 10); a missing mid-side node is −1
    surfaces: dict[str, Indices] = field(default_factory=dict)  # (triangle, 3) each
    node_sets: dict[str, Indices] = field(default_factory=dict)
    # Triangles and lines that only mark the faces and edges of the solid, by their type's name.
    markers: list[tuple[str, Indices]] = field(default_factory=list)
    regions: int = 1  # of different materials or properties
    unused: Counter[str] = field(default_factory=Counter)
    constraints: Counter[str] = field(default_factory=Counter)  # ties, rigid elements and the like
    notes: list[str] = field(default_factory=list)
    written: Floats | None = None  # the coordinates in the file, if the nodes have been moved since


class Numbering:
    """Finds nodes or elements by the numbers that a deck gives them, and refuses repeats."""

    def __init__(self, what: str, numbers: ArrayLike) -> None:
        self._what = what
        self._numbers, self._places, counts = np.unique(
            np.asarray(numbers, dtype=np.intp), return_index=True, return_counts=True
        )
        if np.any(counts > 1):
            twice = self._numbers[counts.argmax()]
            raise InputError(f"{what} {twice} is defined twice. Renumber the mesh.")

    def __call__(self, numbers: ArrayLike) -> Indices:
        wanted = np.asarray(numbers, dtype=np.intp)
        if len(missing := wanted[~np.isin(wanted, self._numbers)]):
            raise InputError(
                f"{self._what} {missing[0]} is used but never defined. Export the whole mesh."
            )
        return self._places[np.searchsorted(self._numbers, wanted)]


def distinct_nodes(what: str, numbers: ArrayLike, points: Floats) -> tuple[Floats, Numbering]:
    """A node may be defined again, but only at the same place."""
    numbers = np.asarray(numbers, dtype=np.intp)
    _, first, which = np.unique(numbers, return_index=True, return_inverse=True)
    is_kept = (points != points[first[which]]).any(axis=1)
    is_kept[first] = True
    return points[is_kept], Numbering(what, numbers[is_kept])


def from_blocks(nodes: Floats, blocks: list[tuple[str, Indices]]) -> Contents:
    """Each block has the name of its elements' type."""
    contents, others = Contents(nodes, []), Counter[str]()
    for name, cells in blocks:
        if name in TETS:
            contents.tets.append(cells)
        elif name in MARKERS:
            contents.markers.append((name, cells[:, : MARKERS[name]]))
        else:
            others[name] += len(cells)
    if others:
        refuse_elements(others)
    return contents


def refuse_elements(counts: Mapping[str, int]) -> NoReturn:
    listed = ", ".join(f"{name} ({count})" for name, count in counts.items())
    raise InputError(
        f"these elements cannot be used: {listed}. "
        "Mesh the part with 4-node or 10-node tetrahedra alone, or give its CAD file."
    )


def joined(blocks: Iterable[Indices], columns: int) -> Indices:
    return np.concatenate([np.zeros((0, columns), np.intp), *(b[:, :columns] for b in blocks)])
