"""Nastran bulk data.

meshio's reader drops the elements that it does not know, and ignores coordinate systems.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bogiefem.errors import InputError
from bogiefem.meshes.files.contents import Contents, Numbering, refuse_elements
from bogiefem.meshes.files.includes import deck_lines

_ELEMENT = re.compile(
    r"C(HEXA|PENTA|PYRA|QUAD|TRIA|TRAX|SHEAR|BAR$|BEAM|BEND|ROD|ONROD|TUBE|BUSH|ELAS|GAP|WELD|FAST)"
)
_MARKERS = {"CTRIA3": 3, "CTRIA6": 3, "CBAR": 2, "CROD": 2}  # their corners
_Card = tuple[str, str, list[str]]  # its place, its name and its fields


def read(file: Path) -> Contents:
    """Triangles without a property card mark faces, which are named by that property's number."""
    numbers, points, unused = [], [], Counter[str]()
    elements: dict[tuple[str, int, int], list[list[int]]] = defaultdict(list)
    properties, others = set(), Counter[str]()
    for place, name, fields in _cards(file, unused):
        try:
            if name in ("GRID", "GRDSET") and int(fields[1] or 0):
                raise InputError(
                    f"{place}: {name} is in the coordinate system {fields[1]}. "
                    "Export the nodes in the basic system."
                )
            if name == "GRID":
                numbers.append(int(fields[0]))
                points.append([_real(text) for text in fields[2:5]])
            elif name == "CTETRA" or name in _MARKERS:
                nodes = [int(text) for text in fields[2 : 2 + _MARKERS.get(name, 10)] if text]
                if len(nodes) not in ((4, 10) if name == "CTETRA" else (_MARKERS[name],)):
                    raise ValueError
                elements[name, int(fields[1] or 0), len(nodes)].append(nodes)
            elif _ELEMENT.match(name):
                others[name] += 1
            else:
                unused[name] += 1
                if name in ("PSHELL", "PCOMP", "PBAR", "PBARL", "PROD"):
                    properties.add(int(fields[0]))
        except ValueError:
            raise InputError(f"{place}: this {name} cannot be read. Export it again.") from None

    place_of = Numbering("GRID", numbers)
    contents = Contents(np.array(points), [], unused=unused)
    for (name, prop, _), rows in elements.items():
        if name == "CTETRA":
            contents.tets.append(place_of(rows))
        elif prop in properties:
            others[name] += len(rows)
        else:
            contents.markers.append((name, place_of(rows)))
            if _MARKERS[name] == 3:
                contents.surfaces[str(prop)] = place_of(rows)
    if others:
        refuse_elements(others)
    contents.regions = len({prop for name, prop, _ in elements if name == "CTETRA"})
    return contents


def _cards(file: Path, unused: Counter[str]) -> Iterator[_Card]:
    lines = [
        (place, line.partition("$")[0].rstrip().upper().expandtabs())
        for place, line in deck_lines(file)
    ]
    lines = [(place, line) for place, line in lines if line]
    start = next((i + 1 for i, (_, line) in enumerate(lines) if line.split()[0] == "BEGIN"), 0)
    if start > 1:
        unused["the executive and case control"] = 1
    card: _Card | None = None
    for place, line in lines[start:]:
        head, fields = _fields(line)
        if card and (not head or head[0] in "+*"):
            card[2].extend(fields)
            continue
        if card:
            yield card[0], card[1], card[2] + [""] * 4
        if head.startswith("ENDDATA"):
            return
        card = place, head.rstrip("*"), fields
    # Half a list of elements can still be a valid mesh, of another part.
    raise InputError("ENDDATA is missing, so the file may be cut short. If it is whole, add that.")


def _fields(line: str) -> tuple[str, list[str]]:
    """The first field, and the data fields: eight, or four of double width."""
    head, *free = (text.strip() for text in line.split(","))
    head = head if free else line[:8].strip()
    count = 4 if "*" in head else 8
    if len(free) > count + 1:  # a free line may run on
        return head, [text for text in free if not re.match(r"\+\D|\+$", text)]
    if free:
        return head, (free + [""] * count)[:count]
    width = 64 // count
    return head, [line[start : start + width].strip() for start in range(8, 72, width)]


def _real(text: str) -> float:
    """Nastran may leave out the E of an exponent: 1.5-3."""
    return float(re.sub(r"(?<=[\d.])([+-])", r"E\1", text.replace("D", "E")) or 0)
