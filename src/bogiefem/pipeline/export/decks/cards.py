"""The lines of a deck. Nodes and elements count from 1, through one body after another."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.loadcases.model import Body
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.mesh import Mesh
from bogiefem.pipeline.export.decks.constraints import Constraints, Equation

Lines = Iterator[str]

# Force and stretch. The kink lies just beyond rest, so that the first iteration has a support.
_PUSHES_ONLY = ("-1.0e6,-1.0e6", "1.0e-9,1.0e-9", "1.0e-3,1.0e6")
_FAR = 1e6  # the length of such a spring, which no shortening reaches


def comment(text: str) -> str:
    return "** " + text.encode("ascii", "replace").decode()[:120]


def number(value: float) -> str:
    return f"{value:.12e}"  # CalculiX reads no more than 20 characters


def unknown(index: int) -> str:
    return f"{index // 3 + 1},{index % 3 + 1}"


def body(solid: Body, positions: Floats, name: str, first_node: int, first_element: int) -> Lines:
    mesh, material = solid.mesh, solid.material
    yield from _nodes(positions, first_node, name)
    yield f"*ELEMENT,TYPE=C3D10,ELSET={name}"
    for element, nodes in enumerate((mesh.tets + first_node).tolist(), first_element):
        yield ",".join(map(str, (element, *nodes)))
    for place, (label, face) in enumerate(mesh.faces.items(), 1):
        yield f"*NSET,NSET={name}_{place}_{re.sub(r'[^A-Za-z0-9]+', '_', label)[:50]}"
        yield from _in_rows(map(str, face.node_indices + first_node), 12)
    yield from (f"*MATERIAL,NAME={name}", "*ELASTIC", f"{number(material.E)},{number(material.nu)}")
    if any(case.strain for case in solid.cases):
        yield from ("*EXPANSION", number(material.expansion or 0))
    yield from ("*DENSITY", number(material.mass(1) / 1000))
    yield f"*SOLID SECTION,ELSET={name},MATERIAL={name}"


def supports(constraints: Constraints, first_node: int, first_element: int) -> Lines:
    """One more node carries each spring, and one the right side of each equation that has one."""
    springs, carriers = (
        constraints.springs + constraints.pushers,
        _carriers(constraints, first_node),
    )
    count = len(springs) + len(carriers)
    if count:
        yield from _nodes(np.zeros((count, 3)), first_node, "SUPPORTS")
    lines = [f"{first_element + i},{first_node + i}" for i in range(len(springs))]
    if constraints.springs:
        yield from ("*ELEMENT,TYPE=SPRING1,ELSET=SPRINGS", *lines[: len(constraints.springs)])
        yield from ("*SPRING,ELSET=SPRINGS", "1", "1.0")
    if constraints.pushers:  # of CalculiX 2.20's springs, only an axial one can be nonlinear
        yield from _nodes(np.array([[-_FAR, 0, 0]]), first_node + count, "GROUND")
        yield from ("*BOUNDARY", "GROUND,1,3", "*ELEMENT,TYPE=SPRINGA,ELSET=PUSHERS")
        yield from (f"{line},{first_node + count}" for line in lines[len(constraints.springs) :])
        yield from ("*SPRING,ELSET=PUSHERS,NONLINEAR", "", *_PUSHES_ONLY)
    for node, spring in enumerate(springs, first_node):
        constant = [f"{carriers[spring]},1,-1.0"] if spring in carriers else []
        yield from _equation(
            [f"{node},1,-1.0", *_terms(spring.unknowns, spring.weights), *constant]
        )
    for equation in constraints.rigid:
        if len(equation.unknowns) > 1:
            constant = [f"{carriers[equation]},1,-1.0"] if equation in carriers else []
            yield from _equation([*_terms(equation.unknowns, equation.weights), *constant])


def boundary(constraints: Constraints, first_node: int, case: int, displacements: Floats) -> Lines:
    """Within a step. `first_node` is that given to `supports`."""
    rigid, springs = constraints.rigid, len(constraints.springs + constraints.pushers)
    held = {int(e.unknowns[0]): e.values[case] for e in rigid if len(e.unknowns) == 1}
    held |= {int(index): displacements[index] for index in constraints.steadied}
    held |= {3 * (first_node - 1 + i) + axis: 0 for i in range(springs) for axis in (1, 2)}
    held |= {
        3 * (node - 1): e.values[case] for e, node in _carriers(constraints, first_node).items()
    }
    if held:
        yield "*BOUNDARY"
        yield from (f"{unknown(i)},{i % 3 + 1},{number(value)}" for i, value in held.items())


def loads(forces: Floats) -> Lines:
    yield "*CLOAD,OP=NEW"
    loaded = np.flatnonzero(np.abs(forces) > 1e-12 * np.abs(forces).max())
    yield from _terms(loaded, forces[loaded]) if len(loaded) else ["1,1,0.0"]


def surface(name: str, mesh: Mesh, triangles: Indices) -> Lines:
    def keys(sides: Indices) -> Indices:
        return np.asarray(np.sort(sides[..., 3:], axis=-1)[..., :2] @ [len(mesh.nodes), 1])

    yield f"*SURFACE,NAME={name},TYPE=ELEMENT"
    for element, side in np.argwhere(np.isin(keys(mesh.tets[:, SIDES]), keys(triangles))):
        yield f"{element + 1},S{side + 1}"


def _carriers(constraints: Constraints, first_node: int) -> dict[Equation, int]:
    moved = [each for each in constraints.rigid if len(each.unknowns) > 1] + constraints.pushers
    first = first_node + len(constraints.springs + constraints.pushers)
    return {e: node for node, e in enumerate((each for each in moved if each.values.any()), first)}


def _nodes(positions: Floats, first: int, name: str) -> Lines:
    yield f"*NODE,NSET={name}"
    for node, position in enumerate(positions.tolist(), first):
        yield ",".join((str(node), *map(number, position)))


def _terms(unknowns: Indices, weights: Floats) -> list[str]:
    pairs = zip(unknowns.tolist(), weights.tolist(), strict=True)
    return [f"{unknown(index)},{number(weight)}" for index, weight in pairs]


def _equation(terms: list[str]) -> Lines:
    yield from ("*EQUATION", str(len(terms)))
    yield from _in_rows(terms, 4)


def _in_rows(items: Iterable[str], width: int) -> Lines:
    listed = list(items)
    return (",".join(listed[start : start + width]) for start in range(0, len(listed), width))
