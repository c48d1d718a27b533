"""The nodes and elements of one part of an Abaqus deck, or of a deck without parts."""

import re
from collections import Counter

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError, naming
from bogiefem.meshes.files.abaqus.keywords import Keyword
from bogiefem.meshes.files.abaqus.syntax import key
from bogiefem.meshes.files.contents import Contents, Numbering, distinct_nodes, joined
from bogiefem.meshes.files.deck_text import real
from bogiefem.meshes.files.frames import Frame, from_cylindrical

_TET = re.compile(r"D?C3D(4|10)[A-Z]*")  # with D, of a model of heat transfer
# gmsh, meshio and others write a solid's faces and edges as these: their nodes, and which of
# them are corners.
TRIANGLES = {
    kind: (int(kind[-1]), [1, 2, 3]) for kind in ("CPS3", "CPS6", "R3D3", "SFM3D3", "SFM3D6")
}
LINES = {"T3D2": (2, [1, 2]), "T3D3": (3, [1, 3])}
MARKERS = TRIANGLES | LINES


class Scope:
    def __init__(self) -> None:
        self.node_numbers: list[int] = []
        self.elements: list[tuple[str, Indices]] = []  # a row is its number and its nodes
        self.refused = Counter[str]()
        self.frame: Frame | None = None
        # The sets are read last, once it is known whose members they name.
        self.blocks: list[tuple[Keyword, list[int]]] = []  # of nodes or elements, with the numbers
        self.sets: list[Keyword] = []
        self.sections: list[Keyword] = []
        self._written: list[Floats] = []
        self._points: list[Floats] = []

    @property
    def tets(self) -> list[Indices]:
        return [rows for kind, rows in self.elements if kind not in MARKERS]

    def take(self, keyword: Keyword) -> bool:
        """Whether the keyword is about the mesh."""
        if keyword.name == "NODE":
            self._take_nodes(keyword)
        elif keyword.name == "SYSTEM":
            self.frame = _frame(keyword)
        elif keyword.name == "ELEMENT":
            self._take_elements(keyword)
        elif keyword.name in ("NSET", "ELSET", "SURFACE"):
            self.sets.append(keyword)
        else:
            # Surface elements have no stiffness, though they have a section. Rebar would give some.
            if keyword.name == "REBAR LAYER":
                keyword.refuse("is not followed. Export the solid alone")
            if keyword.name.endswith("SECTION") and keyword.name != "SURFACE SECTION":
                self.sections.append(keyword)
            return False
        return True

    def contents(self) -> tuple[Contents, Numbering]:
        """Without the sets, and with the numbering of the nodes."""
        nodes, node_at = distinct_nodes("node", self.node_numbers, _stacked(self._points))
        Numbering("element", joined((rows for _, rows in self.elements), 1).ravel())
        contents = Contents(nodes, [node_at(rows[:, 1:]) for rows in self.tets])
        contents.written = _stacked(self._written)
        for kind, rows in self.elements:
            if kind in MARKERS:
                contents.markers.append((kind, node_at(rows[:, MARKERS[kind][1]])))
        return contents, node_at

    def _take_nodes(self, keyword: Keyword) -> None:
        if not (system := keyword.choice("SYSTEM", ("RECTANGULAR", "CYLINDRICAL"))):
            keyword.refuse(f"has SYSTEM={keyword.options['SYSTEM']}. Export it with R or C")
        rows = keyword.rows(_node)
        numbers, written = [n for n, _ in rows], np.reshape([point for _, point in rows], (-1, 3))
        points = from_cylindrical(written) if system == "CYLINDRICAL" else written
        self.node_numbers += numbers
        self._written.append(written)
        self._points.append(self.frame.to_global(points) if self.frame else points)
        self._keep(keyword, numbers)

    def _take_elements(self, keyword: Keyword) -> None:
        kind = key(keyword.required("TYPE"))
        tet = _TET.fullmatch(kind)
        if not tet and kind not in MARKERS:
            self.refused[kind] += sum(not line.endswith(",") for _, line in keyword.lines) or 1
            return
        width, numbers = 1 + (int(tet[1]) if tet else MARKERS[kind][0]), list[int]()

        def add(fields: list[str]) -> None:
            """An element may run on over several lines, but the next one starts on its own."""
            if len(numbers) % width + len(fields) > width:
                raise InputError(f"a {kind} has {width - 1} nodes. Correct this or the one before.")
            numbers.extend(map(int, fields))

        keyword.rows(add)
        if len(numbers) % width:
            raise InputError(f"{keyword.place}: the elements are cut short. Export them again.")
        if numbers:
            self.elements.append((kind, np.array(numbers, dtype=np.intp).reshape(-1, width)))
        self._keep(keyword, numbers[::width])

    def _keep(self, keyword: Keyword, numbers: list[int]) -> None:
        keyword.lines = []
        self.blocks.append((keyword, numbers))


def _node(fields: list[str]) -> tuple[int, list[float]]:
    """A shell's normal may follow the coordinates. Whole numbers there are decimal commas."""
    if len(fields) > 7 or (len(fields) > 4 and "." not in "".join(fields)):
        raise InputError("a node has three coordinates. Write them with decimal points.")
    return int(fields[0]), [real(text) for text in (*fields[1:], "", "", "")[:3]]


def _frame(system: Keyword) -> Frame | None:
    """From its origin, a point on its x axis and one in its xy plane, as far as they are given."""
    rows = system.rows(lambda fields: [real(text) for text in fields if fields != [""]])
    if (shape := [len(row) for row in rows if row]) not in ([], [3], [6], [6, 3], [9]):
        system.refuse("cannot be read. Give three coordinates for each of its points")
    if not shape:
        return None
    origin, *points = np.concatenate(rows).reshape(-1, 3)
    if not points:
        return Frame(origin)
    x = points[0] - origin
    z = np.cross(x, points[1] - origin) if len(points) == 2 else np.eye(3)[2]
    with naming(system.place):
        return Frame.of(origin, z, x)


def _stacked(blocks: list[Floats]) -> Floats:
    return np.concatenate([np.zeros((0, 3)), *blocks])
