"""How the entities of an IGES file point to each other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.iges.fields import string
from bogiefem.geometry.cad.iges.records import Entity, parameters_of

_PLANE, SOLID, SUBFIGURE, _GROUP, _PROPERTY, INSTANCE, _SHELL = 108, 186, 308, 402, 406, 408, 514
_FACES = {_PLANE, 114, 118, 120, 122, 128, 140, 143, 144, 190, 192, 194, 196, 198, 510}
BODIES = _FACES | {SOLID, SUBFIGURE, _GROUP, INSTANCE, _SHELL}
_GROUP_FORMS, _HOLES_FORM, _NAME_FORM = (1, 7, 14, 15), 9, 15
_SURFACE_FIELD = {140: 5, 143: 2, 144: 1, 510: 1}
_DEEPEST = 100


@dataclass(frozen=True)
class Model:
    entities: dict[int, Entity]
    delimiters: str

    def fields(self, entity: Entity) -> list[str]:
        return parameters_of(entity, self.delimiters)

    def members(self, entity: Entity) -> list[Entity]:
        if entity.type == INSTANCE:
            pointers = self.fields(entity)[1:2]
        elif entity.type == SUBFIGURE:
            pointers = _counted(self.fields(entity), 3)
        elif entity.type == _GROUP and entity.form in _GROUP_FORMS:
            pointers = _counted(self.fields(entity), 1)
        elif entity.type == _SHELL:
            pointers = _counted(self.fields(entity), 1, step=2)
        else:
            return []
        return [self.entities[int(pointer)] for pointer in pointers if int(pointer or 0)]

    def carriers(self, entity: Entity) -> list[int]:
        """The surfaces and shells that it is made of, which not every writer marks as such."""
        if entity.type == SOLID:
            pointers = self.fields(entity)[1:2] + _counted(self.fields(entity), 3, step=2)
        elif entity.type in _SURFACE_FIELD:
            pointers = [self.fields(entity)[_SURFACE_FIELD[entity.type]]]
        elif (entity.type, entity.form) == (_GROUP, _HOLES_FORM):
            fields = self.fields(entity)
            pointers = fields[4 : 4 + int(fields[2])]
        else:
            return []
        return [self.entities[int(pointer)].number for pointer in pointers]

    def is_cut_short(self, entity: Entity) -> bool:
        """Of a B-spline, on which OpenCASCADE would crash."""
        directions = {126: 1, 128: 2}.get(entity.type)
        if not directions:
            return False
        head = entity.parameters.split(self.delimiters[0], 2 * directions + 1)
        points = [int(index) + 1 for index in head[1 : 1 + directions]]
        degrees = [int(degree) for degree in head[1 + directions : 1 + 2 * directions]]
        needed = sum(points) + sum(degrees) + 4 * math.prod(points) + 6 * directions
        return entity.parameters.count(self.delimiters[0]) < needed

    def name(self, entity: Entity) -> str:
        if entity.type == SUBFIGURE:
            return string(self.fields(entity)[2])
        if entity.type not in (SOLID, _GROUP):
            return ""
        fields = self.fields(entity)
        end = 4 + 2 * self.voids(entity) if entity.type == SOLID else 2 + int(fields[1])
        for pointer in _counted(fields, end + 1 + len(_counted(fields, end))):
            linked = self.entities.get(int(pointer or 0))
            if linked and (linked.type, linked.form) == (_PROPERTY, _NAME_FORM):
                return string(self.fields(linked)[2])
        return entity.field(16).strip()

    def voids(self, solid: Entity) -> int:
        return len(_counted(self.fields(solid), 3, step=2))

    def leaves(self, entity: Entity, path: tuple[Entity, ...]) -> Iterator[tuple[Entity, ...]]:
        """The way down to each solid and loose face."""
        if len(path) > _DEEPEST:
            raise InputError(f"group D{entity.number} contains itself. Export the part again.")
        if entity.type == SOLID or entity.type in _FACES:
            yield (*path, entity)
        for member in self.members(entity):
            yield from self.leaves(member, (*path, entity))


def is_unbounded(entity: Entity) -> bool:
    return entity.type in range(190, 200) or (entity.type, entity.form) == (_PLANE, 0)


def _counted(fields: list[str], at: int, step: int = 1) -> list[str]:
    """The list whose length stands in field `at`."""
    count = int(fields[at] or 0) if at < len(fields) else 0
    return fields[at + 1 : at + 1 + count * step : step]
