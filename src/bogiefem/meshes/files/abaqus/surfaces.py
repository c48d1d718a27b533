"""The surfaces of one part, or of the assembly, of an Abaqus deck."""

import functools
import operator
from collections import defaultdict

import numpy as np

from bogiefem.core.arrays import Indices
from bogiefem.core.errors import InputError
from bogiefem.meshes.files.abaqus.keywords import Keyword
from bogiefem.meshes.files.abaqus.scope import LINES, TRIANGLES, Scope
from bogiefem.meshes.files.abaqus.sets import Sets
from bogiefem.meshes.files.abaqus.syntax import key
from bogiefem.meshes.files.contents import joined
from bogiefem.meshes.topology import number_triples

_SIDES = {"S1": [1, 2, 3], "S2": [1, 2, 4], "S3": [2, 3, 4], "S4": [1, 3, 4]}  # their corners
_COMBINE = {"UNION": operator.or_, "INTERSECTION": operator.and_, "DIFFERENCE": operator.sub}
Facets = set[tuple[int, ...]]  # the sorted numbers of three corners, or that of one node


class _UnusableError(Exception):
    """Says why a surface gives no face. The rest of the deck is still good."""


class Surfaces:
    """The assembly's surfaces have `part`, those of the body's instance."""

    def __init__(self, scope: Scope, body: Scope, sets: Sets, part: "Surfaces | None") -> None:
        self.sets, self._part = sets, part
        self.facets: dict[str, Facets] = {}
        self.unusable: dict[str, str] = {}  # with the reason
        self.extended: list[str] = []  # defined again, which to CalculiX adds to them
        self.triangles = joined((r for kind, r in body.elements if kind in TRIANGLES), 4)
        self._tets = joined(body.tets, 5)
        self._lines = joined((r for k, r in body.elements if k in LINES), 1)
        for keyword in scope.sets:
            if keyword.name == "SURFACE":
                self._take(keyword)

    def _take(self, keyword: Keyword) -> None:
        name = self.sets.define(keyword, "SURFACE", "NAME")
        if name in self.facets:
            self.extended.append(name)
        facets = self.facets.setdefault(name, set())
        try:
            facets |= self._read(keyword)
            if len(set(map(len, facets))) > 1:
                raise _UnusableError("of both nodes and elements")
        except _UnusableError as reason:
            self.unusable[name] = str(reason)

    def _read(self, keyword: Keyword) -> Facets:
        rows = keyword.rows(list[str])
        if "CROP" in keyword.options:
            raise _UnusableError("CROP is not followed")
        if "COMBINE" in keyword.options:
            how = keyword.choice("COMBINE", _COMBINE)
            operands = [self._named(key(text)) for row in rows for text in row if text]
            if not how or not operands or (how != "UNION" and len(operands) != 2):
                keyword.refuse("needs a UNION of surfaces, or an INTERSECTION or DIFFERENCE of two")
            if len({len(facet) for each in operands for facet in each}) > 1:
                raise _UnusableError("of both nodes and elements")
            return functools.reduce(_COMBINE[how], operands)
        if not (kind := keyword.choice("TYPE", ("ELEMENT", "NODE"))):
            raise _UnusableError(f"TYPE={keyword.options['TYPE']}")
        if kind == "NODE":
            return {(node,) for row in rows for node in self._members("NSET", row[0])}
        by_side: dict[str, list[int]] = defaultdict(list)
        for elements, *side in rows:
            by_side[key(",".join(side))] += self._members("ELSET", elements)
        found = joined((self._sides(side, np.array(each)) for side, each in by_side.items()), 3)
        return set(map(tuple, np.sort(found).tolist()))

    def _members(self, kind: str, text: str) -> list[int]:
        try:
            members = self.sets.find(kind, text)
        except (InputError, ValueError):
            raise _UnusableError(f"{text or 'its set'} is not defined") from None
        if members is None:
            raise _UnusableError("not on the solid")
        return members

    def _named(self, name: str) -> Facets:
        if name in self.facets and name not in self.unusable:
            return self.facets[name]
        instance, rest = self.sets.split(name)
        if self._part and instance == self.sets.instance:
            return self._part._named(rest)
        raise _UnusableError(f"{name} cannot be used")

    def _sides(self, side: str, elements: Indices) -> Indices:
        """Without a side's name, those sides that are on the outside."""
        is_chosen = np.isin(self._tets[:, 0], elements)
        marks = self.triangles[np.isin(self.triangles[:, 0], elements)]
        known = np.r_[self._tets[is_chosen, 0], marks[:, 0], self._lines[:, 0]]
        if len(missing := np.setdiff1d(elements, known)):
            raise InputError(
                f"element {missing[0]} is used but never defined. Export the whole mesh."
            )
        if np.isin(self._lines, elements).any():
            raise _UnusableError("of line elements")
        if side in _SIDES and not len(marks):
            return self._tets[is_chosen][:, _SIDES[side]]
        if side in ("SPOS", "SNEG") and not is_chosen.any():
            return marks[:, 1:]
        if side:
            raise _UnusableError(f"{side} is no side of its elements")
        sides = self._tets[:, list(_SIDES.values())].reshape(-1, 3)
        ids = number_triples(np.unique(sides, return_inverse=True)[1].reshape(-1, 3))
        is_free = (np.bincount(ids)[ids] == 1) & np.repeat(is_chosen, 4)
        return np.concatenate([sides[is_free], marks[:, 1:]])
