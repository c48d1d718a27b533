"""Takes a file's or a script's solids apart into bodies. Runs in gmsh's process."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import format_point
from bogiefem.geometry.assembly import faces
from bogiefem.geometry.assembly.table import BodyTable
from bogiefem.geometry.assembly.touching import Touch, touches_among
from bogiefem.geometry.blueprint import Blueprint, Solids
from bogiefem.geometry.cad import bodies, brep, topology
from bogiefem.geometry.kernel import gmsh, occ

MOST_BODIES = 200


@dataclass(frozen=True)
class BodyShape:
    stored: bytes  # as BREP
    groups: dict[str, list[int]]  # the faces that a script has named
    notes: list[str]
    label: str  # the name of its first solid, if that has one

    def build(self) -> list[str]:
        gmsh().model.removePhysicalGroups()  # of the bodies that were built before it
        _, own = brep.load(self.stored)
        faces.add_groups(self.groups, {face: number for number, face in enumerate(own, 1)})
        return self.notes


@dataclass(frozen=True)
class Layout:
    shapes: dict[str, BodyShape]
    touches: tuple[Touch, ...]
    notes: list[str]


def take_apart(blueprint: Blueprint, tables: Sequence[BodyTable] | None) -> Layout:
    """Without `tables` each solid is a body, and has its number for a name."""
    gmsh()  # a script expects it to be running
    if blueprint.bodies:
        shapes = {name: _built(body) for name, body in blueprint.bodies.items()}
        return Layout(shapes, _touches(shapes), [])
    solids, notes = _build_solids(blueprint)
    if tables is None:
        tables = [BodyTable(name=str(n), solid=n) for n in range(1, len(solids) + 1)]
    if len(tables) > MOST_BODIES:
        raise InputError(
            f"there are {len(tables)} bodies, and the limit is {MOST_BODIES}. "
            "Export those that matter, or pick some with part.solid (--solid)."
        )
    chosen = _chosen(tables, solids)
    if unused := [solid for solid in solids if not any(solid in own for own in chosen.values())]:
        labels = ", ".join(bodies.label(solid, solids) for solid in unused)
        notes = [*notes, f"These solids are in no body, and are left out: {labels}."]
    groups = faces.named_groups(2)
    named = {face for members in groups.values() for face in members}
    stored = {
        name: (brep.of(own), faces.signatures([f for f in _faces_of(own) if f in named]))
        for name, own in chosen.items()
    }
    shapes = {}
    for name, (content, signatures) in stored.items():
        with naming(f"body '{name}'"):
            names = [solids[solid] for solid in chosen[name]]
            content, own_notes = _as_one_solid(content, names, blueprint)
        old = faces.same_faces(_alone(content), signatures)
        lost = signatures.keys() - old.values()
        own_groups = {
            group: [new for new in old if old[new] in members]
            for group, members in groups.items()
            if lost.isdisjoint(members)
        }
        if dropped := ", ".join(group for group in groups if group not in own_groups):
            own_notes.append(f"Fusing has changed the faces of {dropped}, which are left out.")
        own_notes = [f"{name}: {note}" for note in own_notes]
        shapes[name] = BodyShape(content, own_groups, own_notes, names[0])
    return Layout(shapes, _touches(shapes), notes)


def _build_solids(blueprint: Blueprint) -> tuple[Solids, list[str]]:
    if blueprint.build_solids:
        return blueprint.build_solids()
    notes = blueprint.build() or []
    occ().synchronize()
    names = {solid: name for name, own in faces.named_groups(3).items() for solid in own}
    solids = {s: names.get(s) or gmsh().model.getEntityName(3, s) for s in topology.tags(3)}
    if not solids:
        raise InputError("the part has no solid. Build one with gmsh.model.occ.")
    return solids, notes


def _built(body: Blueprint) -> BodyShape:
    gmsh().clear()
    notes = body.build() or []
    return BodyShape(brep.of(topology.tags(3)), {}, notes, "")


def _chosen(tables: Sequence[BodyTable], solids: Solids) -> dict[str, list[int]]:
    chosen: dict[str, list[int]] = {}
    for table in tables:
        with naming(f"body '{table.name}'"):
            own = _solids_of(table, solids)
            for other, taken in chosen.items():
                for solid in set(own) & set(taken):
                    label = bodies.label(solid, solids)
                    raise InputError(f"the solid {label} is in '{other}' already. Choose another.")
        chosen[table.name] = own
    return chosen


def _solids_of(table: BodyTable, solids: Solids) -> list[int]:
    if table.solid is not None:
        return bodies.chosen_solids(solids, table.solid)
    if table.near is None:
        problem = "give a point `near` that lies inside it, or its `solid`"
    else:
        found = [solid for solid in solids if gmsh().model.isInside(3, solid, table.near)]
        if len(found) == 1:
            return found
        where = f"{len(found)} solids" if found else "no solid"
        problem = f"{format_point(table.near)} lies in {where}. Move it, or give the `solid`"
    raise InputError(f"{problem}:\n{bodies.listed(list(solids), solids)}")


def _faces_of(solids: list[int]) -> list[int]:
    return [face for solid in solids for face in topology.faces_of(solid)]


def _alone(stored: bytes) -> list[int]:
    """Leaves only that in gmsh's model. Returns its faces."""
    gmsh().clear()
    return brep.load(stored)[1]


def _as_one_solid(stored: bytes, names: list[str], blueprint: Blueprint) -> tuple[bytes, list[str]]:
    _alone(stored)
    notes = bodies.keep(dict(zip(topology.tags(3), names, strict=True)), None, bond=True)
    notes += (blueprint.mend() if blueprint.mend else None) or []
    return brep.of(topology.tags(3)), notes


def _touches(shapes: Mapping[str, BodyShape]) -> tuple[Touch, ...]:
    gmsh().clear()
    return tuple(touches_among({name: brep.load(each.stored) for name, each in shapes.items()}))
