"""The nodes and elements of gmsh's format 2.

Each element names its own group, which gmsh would widen to the element's whole face. meshio takes
a node that is not defined for another one.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.files.contents import refuse_elements

# gmsh's types: their names and nodes.
TYPES = {
    1: ("line", 2),
    2: ("triangle", 3),
    3: ("quad", 4),
    4: ("tetra", 4),
    5: ("hexahedron", 8),
    6: ("wedge", 6),
    7: ("pyramid", 5),
    8: ("line3", 3),
    9: ("triangle6", 6),
    10: ("quad9", 9),
    11: ("tetra10", 10),
    12: ("hexahedron27", 27),
    15: ("vertex", 1),
    16: ("quad8", 8),
    17: ("hexahedron20", 20),
}
Groups = dict[tuple[int, int], Indices]  # the elements' nodes, by type and physical group


def nodes_of(section: bytes, order: str | None) -> tuple[Indices, Floats]:
    """`order` is that of a binary file's bytes. A damaged section raises ValueError."""
    count, _, data = section.partition(b"\n")
    if order:
        rows = np.frombuffer(data, f"{order}i4, (3,){order}f8")
        numbers, points = rows["f0"], rows["f1"]
    else:
        lines = [line.split() for line in data.splitlines()]
        numbers = np.array([int(number) for number, _, _, _ in lines], dtype=np.intp)
        points = np.reshape([list(map(float, line[1:])) for line in lines], (-1, 3))
    if len(numbers) != int(count):
        raise ValueError(f"it has {len(numbers)} of {int(count)} nodes")
    return numbers.astype(np.intp), points.astype(float)


def without_parameters(section: bytes, order: str | None) -> bytes:
    """$ParametricNodes as $Nodes.

    After its point a node has its entity's dimension and number, then u on a curve, u, v on a face.
    """
    count, _, data = section.partition(b"\n")
    if not order:
        return b"\n".join([count, *(b" ".join(line.split()[:4]) for line in data.splitlines())])
    nodes, start, plain = [], 0, 4 + 3 * 8  # bytes
    while start < len(data):
        nodes.append(data[start : start + plain])
        dimension = int(np.frombuffer(data, f"{order}i4", 1, start + plain)[0])
        start += plain + 2 * 4 + 8 * (dimension if dimension in (1, 2) else 0)
    return count + b"\n" + b"".join(nodes)


def elements_of(section: bytes, order: str | None) -> Groups:
    count, _, data = section.partition(b"\n")
    groups: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    rows = _binary(data, order) if order else (map(int, x.split()) for x in data.splitlines())
    for number, kind, tags, *rest in rows:
        if len(rest) != tags + _node_count(kind):
            raise ValueError(f"element {number} has a wrong number of nodes")
        groups[kind, rest[0] if tags else 0].append(rest[tags:])
    if (found := sum(map(len, groups.values()))) != int(count):
        raise ValueError(f"it has {found} of {int(count)} elements")
    return {each: np.array(cells, dtype=np.intp) for each, cells in groups.items()}


def _binary(data: bytes, order: str) -> Iterator[list[int]]:
    """The rows as a text file has them."""
    numbers, start = np.frombuffer(data, f"{order}i4"), 0
    while start < len(numbers):
        kind, count, tags = numbers[start : start + 3].tolist()
        if count < 0 or tags < 0:
            raise ValueError("a block of elements has a negative size")
        width = 1 + tags + _node_count(kind)
        block = numbers[start + 3 : start + 3 + count * width].reshape(count, width)
        yield from ([number, kind, tags, *rest] for number, *rest in block.tolist())
        start += 3 + block.size


def _node_count(kind: int) -> int:
    if kind not in TYPES:
        refuse_elements({f"gmsh's type {kind}": 1})
    return TYPES[kind][1]
