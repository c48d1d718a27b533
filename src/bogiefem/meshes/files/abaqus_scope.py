"""The nodes, elements and sets of one part of an Abaqus deck, or of a deck without parts."""

import re
from collections import Counter, defaultdict

import numpy as np

from bogiefem.arrays import Indices
from bogiefem.errors import InputError
from bogiefem.meshes.files.abaqus_sets import SIDES, Sets
from bogiefem.meshes.files.contents import Contents, Numbering, joined, refuse_elements
from bogiefem.meshes.files.keywords import Keyword

_TET = re.compile(r"C3D(4|10)[A-Z]*")
# gmsh writes a solid's faces and edges as these: their nodes, and how many of them are corners.
_MARKERS = {"CPS3": (3, 3), "CPS6": (6, 3), "T3D2": (2, 2), "T3D3": (3, 2)}


class Scope:
    def __init__(self) -> None:
        self._nodes: list[tuple[int, list[float]]] = []
        self._elements: list[tuple[str, Indices]] = []  # a row is its number and its nodes
        self._refused = Counter[str]()
        self._sets: list[Keyword] = []  # read last, once it is known whose members they name

    @property
    def has_solid(self) -> bool:
        return any(_TET.fullmatch(kind) for kind, _ in self._elements)

    def take(self, keyword: Keyword) -> bool:
        """Whether the keyword is about the mesh."""
        if keyword.name == "NODE":
            self._nodes += keyword.rows(_node)
        elif keyword.name == "ELEMENT":
            self._take_elements(keyword)
        elif keyword.name not in ("NSET", "ELSET", "SURFACE"):
            return False
        self._sets.append(keyword)
        return True

    def require_tetrahedra(self) -> None:
        if self._refused:
            refuse_elements(self._refused)

    def adopt_sets(self, assembly: "Scope", instance: str) -> Counter[str]:
        """Takes the assembly's sets of this instance. Returns the others."""
        others, prefix = Counter[str](), re.compile(rf"(?<![^\s,]){re.escape(instance)}\.", re.I)
        for keyword in assembly._sets:
            is_ours = keyword.options.get("INSTANCE", "").upper() == instance
            if (
                is_ours
                or keyword.name == "SURFACE"
                or any(prefix.search(x) for _, x in keyword.lines)
            ):
                keyword.lines = [(place, prefix.sub("", line)) for place, line in keyword.lines]
                self._sets.append(keyword)
            else:
                others[f"*{keyword.name} {keyword.options.get(keyword.name, '')}".strip()] += 1
        return others

    def contents(self) -> Contents:
        node_at = Numbering("node", [number for number, _ in self._nodes])
        contents = Contents(np.array([point for _, point in self._nodes]), [])
        tets, triangles = [], []
        for kind, rows in self._elements:
            if kind not in _MARKERS:
                contents.tets.append(node_at(rows[:, 1:]))
                tets.append(rows)
            elif _MARKERS[kind][1] == 3:
                contents.markers.append((kind, node_at(rows[:, 1:4])))
                triangles.append(rows)
            else:
                contents.markers.append((kind, node_at(rows[:, [1, -1]])))
        solid, marks = joined(tets, 5), joined(triangles, 4)
        tet_at, sets, names = Numbering("element", solid[:, 0]), Sets(), dict[str, str]()
        sides: dict[str, list[Indices]] = defaultdict(list)
        for keyword in self._sets:
            for option in ("NSET", "ELSET", "NAME"):
                names.setdefault(
                    keyword.options.get(option, "").upper(), keyword.options.get(option, "")
                )
            for name, side, elements in sets.take(keyword):
                sides[name].append(solid[tet_at(elements), 1:][:, SIDES[side]])
        for name, members in sets.elements.items():
            if (is_marked := np.isin(marks[:, 0], members)).any() and name not in sides:
                sides[name].append(marks[is_marked, 1:])
        contents.surfaces = {names[n]: node_at(joined(found, 3)) for n, found in sides.items()}
        contents.node_sets = {names[n]: node_at(members) for n, members in sets.nodes.items()}
        contents.unused.update(f"*SURFACE {names[name]}" for name in sets.unusable)
        for name in sets.unusable:
            contents.surfaces.pop(names[name], None)
        return contents

    def _take_elements(self, keyword: Keyword) -> None:
        kind = keyword.options.get("TYPE", "").upper()
        tet = _TET.fullmatch(kind)
        if not tet and kind not in _MARKERS:
            self._refused[kind] += sum(not line.endswith(",") for _, line in keyword.lines) or 1
            return
        width = 1 + (int(tet[1]) if tet else _MARKERS[kind][0])
        # An element may run on over several lines.
        numbers = [n for row in keyword.rows(lambda fields: list(map(int, fields))) for n in row]
        if len(numbers) % width:
            raise InputError(f"{keyword.place}: the elements are cut short. Export them again.")
        rows = np.array(numbers, dtype=np.intp).reshape(-1, width)
        keyword.lines = [(keyword.place, ",".join(map(str, rows[:, 0].tolist())))][: len(rows)]
        self._elements.append((kind, rows))


def _node(fields: list[str]) -> tuple[int, list[float]]:
    return int(fields[0]), [float(text or 0) for text in (*fields[1:], "", "", "")[:3]]
