"""The node sets and element sets of one part, or of the assembly, of an Abaqus deck."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from bogiefem.core.errors import InputError
from bogiefem.meshes.files.abaqus.keywords import Keyword
from bogiefem.meshes.files.abaqus.scope import Scope
from bogiefem.meshes.files.abaqus.syntax import key
from bogiefem.meshes.files.contents import joined


class Sets:
    """The members are those of the meshed body. A set may come in pieces, and may name others.

    The assembly's sets have `part`, the sets of the body's `instance`, and names of their own.
    """

    def __init__(
        self,
        scope: Scope,
        body: Scope,
        instances: Collection[str],
        part: "Sets | None" = None,
        instance: str = "",
    ) -> None:
        self.members: dict[str, dict[str, list[int]]] = {"NSET": {}, "ELSET": {}}
        self.names: dict[tuple[str, str], str] = {}  # as first written, by keyword and key
        self.named: set[str] = set()  # the element sets that something refers to
        self.unused = Counter[str]()
        self.part, self.instance = part, instance
        self._body, self._instances = body, instances
        elements = joined((rows for _, rows in body.elements), 1).ravel()
        self._numbers = {"NSET": np.unique(body.node_numbers), "ELSET": np.sort(elements)}
        for keyword, numbers in scope.blocks:
            if (kind := "NSET" if keyword.name == "NODE" else "ELSET") in keyword.options:
                self._add(keyword, kind, [None] if part else [numbers])
        for kind in ("ELSET", "NSET"):
            for keyword in scope.sets:
                if keyword.name == kind:
                    self._add(keyword, kind, self._pieces(keyword))

    def define(self, keyword: Keyword, kind: str, option: str) -> str:
        """The key of the name that this option gives."""
        written = keyword.required(option)
        first = self.names.setdefault((kind, key(written)), written)
        if '"' in first + written and first.strip('"') != written.strip('"'):
            keyword.refuse(f"is named {written}, which may or may not be {first}. Rename one")
        return key(written)

    def find(self, kind: str, text: str, instance: str = "") -> list[int] | None:
        """What a number or a name stands for, or None if that is not of the body."""
        name = key(text)
        if name in self.members[kind] and not instance:
            self.named.update([name] if kind == "ELSET" else [])
            return self.members[kind][name]
        if not instance:
            instance, name = self.split(name)
        if instance and instance not in self._instances:
            raise InputError(f"there is no instance {instance}. Correct the name.")
        if self.part and instance == self.instance:
            is_own = name in self.members[kind] and name not in self.part.members[kind]
            return (self if is_own else self.part).find(kind, name)
        if instance or (self.part and name.isdecimal()):
            return None
        if not name.isdecimal():
            if "<" in name:
                raise ValueError  # which names the placeholder of *PARAMETER
            raise InputError(f"no *{kind} {text} is defined before this line. Define it.")
        return [int(name)]

    def split(self, name: str) -> tuple[str, str]:
        """The instance in front of a name, if there is one, and the rest."""
        for instance in self._instances:
            _, found, rest = f".{name}".partition(f".{instance}.")
            if found:
                return instance, rest
        return "", name

    def _add(self, keyword: Keyword, kind: str, pieces: list[list[int] | None]) -> None:
        members = self.members[kind].setdefault(self.define(keyword, kind, kind), [])
        members += [number for piece in pieces for number in piece or ()]
        if None in pieces:
            self.unused[f"*{kind} {keyword.options[kind]} (where it is not on the solid)"] = 1

    def _pieces(self, keyword: Keyword) -> list[list[int] | None]:
        kind, instance = keyword.name, key(keyword.options.get("INSTANCE", ""))
        if kind == "NSET" and "ELSET" in keyword.options:
            if keyword.lines:
                keyword.refuse("has both ELSET and data lines. Make two of it")
            keyword.lines = [(keyword.place, keyword.options["ELSET"])]
            return keyword.rows(lambda row: self._nodes_of(self.find("ELSET", row[0], instance)))
        if "GENERATE" in keyword.options:
            return keyword.rows(lambda fields: self._generated(keyword, fields, instance))
        rows = keyword.rows(lambda row: [self.find(kind, text, instance) for text in row if text])
        return [piece for row in rows for piece in row]

    def _generated(self, keyword: Keyword, fields: list[str], instance: str) -> list[int] | None:
        if not 2 <= len(fields) <= 3:
            raise ValueError
        ends = [self.find(keyword.name, text, instance) for text in fields[:2]]
        if ends[0] is None or ends[1] is None:
            return None
        (first,), (last,), step = ends[0], ends[1], int(fields[2]) if fields[2:] else 1
        if last < first or step < 1:
            raise ValueError
        known = self._numbers[keyword.name]
        found = known[np.searchsorted(known, first) : np.searchsorted(known, last, "right")]
        found = found[(found - first) % step == 0]
        if len(found) <= (last - first) // step:
            self.unused[f"undefined numbers in *{keyword.name} {keyword.options[keyword.name]}"] = 1
        return list(map(int, found))

    def _nodes_of(self, elements: list[int] | None) -> list[int] | None:
        if elements is None:
            return None
        blocks = (rows[np.isin(rows[:, 0], elements), 1:] for _, rows in self._body.elements)
        return [int(node) for block in blocks for node in np.unique(block)]
