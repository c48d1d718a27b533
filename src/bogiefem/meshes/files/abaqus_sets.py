"""The sets and surfaces of an Abaqus deck."""

from collections import defaultdict

from bogiefem.meshes.files.keywords import Keyword

SIDES = {"S1": [0, 1, 2], "S2": [0, 1, 3], "S3": [1, 2, 3], "S4": [0, 2, 3]}  # their corners


class Sets:
    """By their names in capitals. A set may be given in several pieces, and may name others."""

    def __init__(self) -> None:
        self.nodes: dict[str, list[int]] = {}
        self.elements: dict[str, list[int]] = {}
        self.unusable: list[str] = []

    def take(self, keyword: Keyword) -> list[tuple[str, str, list[int]]]:
        """Returns a surface's element sides: its name, the side, and the elements."""
        kind, options = keyword.name, keyword.options
        if kind == "SURFACE":
            return self._take_surface(keyword, options.get("NAME", "").upper())
        known, key = (self.nodes, "NSET") if kind[0] == "N" else (self.elements, "ELSET")

        def members(fields: list[str]) -> list[int]:
            if "GENERATE" in options:
                first, last, step = (*map(int, fields), 1)[:3]
                return list(range(first, min(last, first + 10**8) + 1, step))
            return [
                n for text in fields[: 1 if kind == "NODE" else None] for n in _named(text, known)
            ]

        if name := options.get(key, "").upper():
            found = [number for row in keyword.rows(members) for number in row]
            known.setdefault(name, []).extend(found)
        return []

    def _take_surface(self, keyword: Keyword, name: str) -> list[tuple[str, str, list[int]]]:
        kind, rows = keyword.options.get("TYPE", "ELEMENT").upper(), keyword.rows(list[str])
        by_side: dict[str, list[int]] = defaultdict(list)
        try:
            if kind == "NODE":
                self.nodes[name] = [n for row in rows for n in _named(row[0], self.nodes)]
                return []
            for elements, side in rows:
                by_side[side.upper()] += _named(elements, self.elements)
        except ValueError:  # it is of another instance, or not made of element sides
            by_side.clear()
        if not by_side or not by_side.keys() <= SIDES.keys():
            self.unusable.append(name)
            return []
        return [(name, side, elements) for side, elements in by_side.items()]


def _named(text: str, sets: dict[str, list[int]]) -> list[int]:
    return sets[text.upper()] if text.upper() in sets else [int(text)] if text else []
