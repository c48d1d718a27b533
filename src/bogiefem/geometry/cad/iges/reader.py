"""Lists the solids and faces of an IGES file, and refuses the entities that would be skipped."""

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.contents import Contents
from bogiefem.geometry.cad.iges import records
from bogiefem.geometry.cad.iges.header import Header
from bogiefem.geometry.cad.iges.header import read as read_header
from bogiefem.geometry.cad.iges.model import BODIES, INSTANCE, SOLID, SUBFIGURE, Model, is_unbounded
from bogiefem.geometry.cad.iges.records import Entity

_NOT_READ = {
    **dict.fromkeys((150, 152, 154, 156, 158, 160, 162, 164, 168), "a CSG primitive"),
    **dict.fromkeys((180, 182), "a Boolean tree"),
    **dict.fromkeys((412, 414), "an array of subfigures"),
    136: "a finite element",
    184: "a solid assembly",
    416: "a reference to another file",
    420: "a network subfigure",
    430: "a solid instance",
}
# Curves, points, annotations, views, properties and the parts of a B-rep.
_NO_BODIES = {
    *(0, 100, 102, 104, 106, 110, 112, 116, 123, 124, 125, 126, 130, 132, 134, 138, 141, 142),
    *(146, 148, 202, 204, 206, 208, 210, 212, 213, 214, 216, 218, 220, 222, 228, 230),
    *(302, 304, 306, 310, 312, 314, 316, 320, 322, 404, 406, 410, 418, 422, 502, 504, 508),
}


def read(text: str, given_unit: float | None) -> Contents:
    try:
        section, entities = records.read(text)
        header = read_header(section, given_unit)
        return _contents(Model(entities, header.delimiters), header)
    except (ValueError, IndexError, KeyError):
        raise InputError(
            "the file is damaged: a number or a pointer is not one. Export the part again."
        ) from None


def _check(model: Model) -> None:
    for entity in model.entities.values():
        is_geometry = entity.status[4:6] == "00"
        is_known = entity.type in BODIES or entity.type in _NO_BODIES
        if entity.type in _NOT_READ or (is_geometry and not is_known):
            raise InputError(
                f"entity D{entity.number} is {_NOT_READ.get(entity.type, 'of an unknown kind')} "
                f"(type {entity.type}), which is not read. Export the part as trimmed surfaces or "
                "a manifold solid in one file, or as STEP."
            )
        if model.is_cut_short(entity):
            raise InputError(
                f"the file is damaged: entity D{entity.number} lacks some of its numbers. "
                "Export the part again."
            )


def _paths(model: Model) -> list[tuple[Entity, ...]]:
    """To each solid and loose face, in the order in which OpenCASCADE brings them."""
    entities = model.entities.values()
    held = {member.number for entity in entities for member in model.members(entity)}
    held |= {number for entity in entities for number in model.carriers(entity)}
    found: dict[tuple[int, ...], tuple[Entity, ...]] = {}
    for entity in entities:
        is_part_of_another = entity.number in held or entity.status[2:4] in ("01", "03")
        if not is_part_of_another and entity.type != SUBFIGURE:
            for path in model.leaves(entity, ()):
                # A face may be in several groups, but only an instance makes another of it.
                key = tuple(e.number for e in path if e.type == INSTANCE or e is path[-1])
                found.setdefault(key, path)
    return list(found.values())


def _contents(model: Model, header: Header) -> Contents:
    _check(model)
    entities, paths = dict(model.entities), []
    for path in _paths(model):
        if is_unbounded(path[-1]):  # a datum plane, which would become an endless face
            entities[path[-1].number] = _as_point(path[-1], header.delimiters)
        else:
            paths.append(path)
    holders = {entity.number: entity for path in paths for entity in path}
    names = {number: model.name(entity) for number, entity in holders.items()}

    def name(path: tuple[Entity, ...]) -> str:
        return next((names[e.number] for e in reversed(path) if names[e.number]), "")

    solids = [path for path in paths if path[-1].type == SOLID]
    notes = list(header.notes)
    if blanked := sum(any(e.status[:2] == "01" for e in path) for path in paths):
        notes.append(
            f"{blanked} faces or solids are hidden in the file, and are read as any other."
        )
    return Contents(
        records.write(header.fields, entities, header.delimiters),
        header.scale,
        solids=[name(path) for path in solids],
        loose_faces=[name(path) for path in paths if path[-1].type != SOLID],
        voids=sum(model.voids(path[-1]) for path in solids),
        notes=notes,
    )


def _as_point(entity: Entity, delimiters: str) -> Entity:
    directory = f"{116:8}{entity.directory[8:72]}{116:8}".ljust(144)
    parameters = delimiters[0].join(["116", "0.", "0.", "0."]) + delimiters[1]
    return Entity(entity.number, directory, parameters)
