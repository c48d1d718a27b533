"""Reads a deck's parts and instances into one mesh.

meshio's reader knows neither instances nor surfaces, and does not say what it skips.
"""

import copy
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from bogiefem.core.errors import InputError
from bogiefem.meshes.files.abaqus.groups import with_groups
from bogiefem.meshes.files.abaqus.keywords import Keyword, keywords
from bogiefem.meshes.files.abaqus.scope import Scope
from bogiefem.meshes.files.abaqus.syntax import CHANGE_THE_MESH, CONSTRAINTS, key
from bogiefem.meshes.files.contents import Contents, refuse_elements
from bogiefem.meshes.files.deck_text import DeckFiles, real

_SILENT = ("HEADING", "PREPRINT", "END STEP")
_BLOCKS = ("PART", "ASSEMBLY", "INSTANCE")
_Placed = dict[str, tuple[Scope, Keyword]]  # parts or instances, by the keys of their names


class _Deck:
    def __init__(self) -> None:
        self.top = self.scope = Scope()
        self.parts: _Placed = {}
        self.instances: _Placed = {}
        self.open_blocks: list[str] = []
        self.unused, self.constraints, self.materials = Counter[str](), Counter[str](), set[str]()

    def take(self, keyword: Keyword) -> None:
        name = keyword.name
        if name in CHANGE_THE_MESH:
            keyword.refuse("is not followed. Export the deck with all nodes and elements in place")
        elif name.removeprefix("END ") in _BLOCKS:
            self._open_or_close(keyword)
        elif name in CONSTRAINTS:
            self.constraints[f"*{name}"] += 1
        elif not name:
            if numbers := [place for place, line in keyword.lines if line[0].isdecimal()]:
                raise InputError(f"{numbers[0]}: these data have no keyword. Add it above them.")
            self.unused.update("lines without a keyword" for _ in keyword.lines)
        elif not self.scope.take(keyword) and name not in _SILENT:
            self.unused[f"*{name}"] += 1
            if name == "SOLID SECTION":
                self.materials.add(key(keyword.options.get("MATERIAL", "")))

    def _open_or_close(self, keyword: Keyword) -> None:
        name = keyword.name
        if keyword.lines and name != "INSTANCE":
            keyword.refuse("is followed by data without a keyword. Add it above them")
        if name.startswith("END "):
            if not self.open_blocks or self.open_blocks.pop() != name[4:]:
                keyword.refuse(f"has no *{name[4:]} to end. Export the deck again")
            self.scope = self.top
            return
        if self.scope is not self.top:
            keyword.refuse(f"comes before *END {self.open_blocks[-1]}. Add that")
        self.open_blocks.append(name)
        if name == "ASSEMBLY":
            return
        if self.top.frame:
            keyword.refuse("follows a *SYSTEM outside it. Move that inside, or end it")
        if name == "PART":
            self.scope, known = Scope(), self.parts
        elif part := self.parts.get(key(keyword.required("PART"))):
            self.scope, known = copy.deepcopy(part[0]), self.instances
            self.scope.frame = None
        else:
            keyword.refuse("has no part. Export it again")
        if (label := key(keyword.required("NAME"))) in known:
            keyword.refuse("has the name of an earlier one. Rename it")
        known[label] = self.scope, keyword


def read(file: Path) -> Contents:
    deck = _Deck()
    for keyword in keywords(DeckFiles(file)):
        deck.take(keyword)
    if deck.open_blocks:
        raise InputError("the file is cut short. Copy or export it again.")
    placed = deck.instances or deck.parts
    scopes = {"": deck.top} | {name: scope for name, (scope, _) in placed.items()}
    bodies = [name for name, scope in scopes.items() if scope.tets]
    if len(bodies) > 1:
        raise InputError(
            f"the deck has {len(bodies)} meshed instances, which share no nodes: "
            f"{', '.join(name or 'the assembly' for name in bodies)}. "
            "Export one of them, or merge them into one part."
        )
    name = bodies[0] if bodies else ""
    for other, scope in scopes.items():
        if other != name:
            for kind, rows in scope.elements:
                scope.refused[kind] += len(rows)
            if other or scope.node_numbers:
                deck.unused[f"the instance {other}" if other else "the assembly's nodes"] = 1
        if scope.refused:
            refuse_elements(scope.refused)
    if deck.instances:
        used = {key(keyword.options["PART"]) for _, keyword in deck.instances.values()}
        deck.unused.update(f"the part {p} (no instance)" for p in deck.parts if p not in used)

    written = placed[name][1].options["NAME"].replace('"', "") if name else ""
    contents = with_groups(scopes[name], deck.top, written, placed)
    contents.unused += deck.unused
    contents.constraints, contents.regions = deck.constraints, len(deck.materials)
    if name:
        _place(contents, placed[name][1])
    return contents


def _place(contents: Contents, instance: Keyword) -> None:
    """First a shift, and then a turn about the line through two points."""
    rows = instance.rows(lambda fields: np.array([real(text) for text in fields]))
    if len(rows) > 2 or any(len(row) > 3 for row in rows[:1]):
        instance.refuse("has a position that cannot be read. Give a shift, and then a turn")
    if rows:
        contents.nodes = contents.nodes + np.pad(rows[0], (0, 3 - len(rows[0])))
    if len(rows) == 2 and (len(rows[1]) != 7 or rows[1][6]):
        if len(rows[1]) != 7 or not (axis := rows[1][3:6] - rows[1][:3]).any():
            instance.refuse("has a turn that cannot be read. Give two points and an angle")
        turn = Rotation.from_rotvec(rows[1][6] * axis / np.linalg.norm(axis), degrees=True)
        contents.nodes = rows[1][:3] + turn.apply(contents.nodes - rows[1][:3])
