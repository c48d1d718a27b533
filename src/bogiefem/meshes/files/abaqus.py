"""Abaqus and CalculiX decks.

meshio's reader knows neither instances nor surfaces, and does not say what it skips.
"""

import copy
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from bogiefem.errors import InputError
from bogiefem.meshes.files.abaqus_scope import Scope
from bogiefem.meshes.files.contents import Contents
from bogiefem.meshes.files.keywords import Keyword, keywords

_FRAMES = ("HEADING", "PREPRINT", "ASSEMBLY", "END ASSEMBLY", "END STEP")
_MAKE_OR_MOVE_THE_MESH = ("SYSTEM", "NMAP", "NGEN", "NFILL", "NCOPY", "ELGEN", "ELCOPY", "IMPORT")


def read(file: Path) -> Contents:
    scope = top = Scope()
    parts: dict[str, Scope] = {}
    instances: dict[str, tuple[Scope, Keyword | None]] = {}
    unused, materials, is_open = Counter[str](), set[str](), False
    for keyword in keywords(file):
        name, options = keyword.name, keyword.options
        label = options.get("NAME", "").upper()
        if (name in _MAKE_OR_MOVE_THE_MESH and keyword.lines) or (
            name in ("NODE", "ELEMENT")
            and ("INPUT" in options or options.get("SYSTEM", "R") != "R")
        ):
            raise InputError(
                f"{keyword.place}: this *{name} cannot be followed. "
                "Export the deck with every node and element written out in global coordinates."
            )
        if name == "PART":
            scope = parts[label] = Scope()
        elif name == "INSTANCE":
            if (part := parts.get(options.get("PART", "").upper())) is None:
                raise InputError(f"{keyword.place}: the instance has no part. Export it again.")
            scope = copy.deepcopy(part)
            instances[label] = scope, keyword
        elif name in ("END PART", "END INSTANCE"):
            scope = top
        elif not scope.take(keyword) and name not in _FRAMES:
            unused[f"*{name}"] += 1
            if name == "SOLID SECTION":
                materials.add(options.get("MATERIAL", ""))
        is_open = name == "ASSEMBLY" or (is_open and name != "END ASSEMBLY")
    if is_open or scope is not top:
        raise InputError("the file is cut short. Copy or export it again.")

    placed = instances or {name: (part, None) for name, part in parts.items()}
    bodies = {name: each for name, each in {"": (top, None), **placed}.items() if each[0].has_solid}
    if len(bodies) > 1:
        raise InputError(
            f"the deck has {len(bodies)} meshed instances, which share no nodes: "
            f"{', '.join(bodies)}. Export one of them, or merge them into one part."
        )
    name, (body, instance) = next(iter(bodies.items()), ("", (top, None)))
    for other, (each, _) in {"": (top, None), **placed}.items():
        each.require_tetrahedra()
        if other and each is not body:
            unused[f"the instance {other}"] = 1
    if body is not top:
        unused += body.adopt_sets(top, name)
    contents = body.contents()
    contents.unused += unused
    contents.regions = len(materials)
    if instance is not None:
        _place(contents, instance)
    return contents


def _place(contents: Contents, instance: Keyword) -> None:
    """First a shift, and then a turn about the line through two points."""
    rows = instance.rows(lambda fields: np.array([float(text or 0) for text in fields]))
    if [len(row) for row in rows] not in ([], [3], [3, 7]):
        raise InputError(f"{instance.place}: the instance's position cannot be read. Correct it.")
    if rows:
        contents.nodes += rows[0]
    if len(rows) == 2 and rows[1][6]:
        start, axis, angle = rows[1][:3], rows[1][3:6] - rows[1][:3], rows[1][6]
        turn = Rotation.from_rotvec(angle * axis / np.linalg.norm(axis), degrees=True)
        contents.nodes = start + turn.apply(contents.nodes - start)
