"""Lists the solids and faces of a STEP file, and refuses the bodies that would be skipped."""

import re

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.contents import Contents
from bogiefem.geometry.cad.step.assembly import Assembly
from bogiefem.geometry.cad.step.records import Records
from bogiefem.geometry.cad.step.units import millimetres

_SOLIDS = "MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP"
_SURFACES = "(SHELL|FACE)_BASED_SURFACE_MODEL"
_FACETS = r"TESSELLATED_(SOLID|SHELL)|\w*TRIANGULATED_(FACE|SURFACE_SET)"
_NOT_READ = (
    r"CSG_SOLID|SOLID_REPLICA|\w+_(AREA|FACE|DISK)_SOLID\w*|BLOCK|SPHERE|TORUS|"
    r"RIGHT_(CIRCULAR_CONE|CIRCULAR_CYLINDER|ANGULAR_WEDGE)"
)
_PLACEMENTS = "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION|SHAPE_REPRESENTATION_RELATIONSHIP"
_EXACT = "Export the part from CAD as an exact solid (B-rep)."


def read(text: str) -> Contents:
    records = Records(text)
    solids, surfaces = records.of(_SOLIDS), records.of(_SURFACES)
    items = {n: records.references(n) for n in records.of(r"\w*SHAPE_REPRESENTATION")}
    for number in records.of("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"):
        del items[number]
    shown = {item: shape for shape, listed in items.items() for item in listed}
    if unread := [number for number in records.of(_NOT_READ) if number in shown]:
        raise InputError(
            f"{records.label(unread[0])} is a kind of solid that is not read. {_EXACT}"
        )
    facets = [number for number in records.of(_FACETS) if number in shown]
    if facets and not solids and not surfaces:
        raise InputError(
            f"this is a faceted file: {records.label(facets[0])} has triangles, and no exact "
            f"faces. {_EXACT}"
        )
    shapes = {shown[number] for number in solids + surfaces if number in shown}
    # OpenCASCADE would go on without a face, or leave a component at the origin.
    if missing := records.missing([*solids, *shapes, *records.of(_PLACEMENTS)]):
        raise InputError(f"the file is damaged: #{min(missing)} is missing. Export the part again.")

    _check_shells(records, solids)
    assembly = Assembly(records, items)
    notes = assembly.check_components({*solids, *surfaces, *facets})
    units = {shape: millimetres(records, shape) for shape in items if items[shape]}
    if any(units[shape] is None for shape in shapes):
        notes.append("The file states no unit, so mm were taken. For another, give part.scale.")
    exact = {*solids, *records.of("(OPEN|CLOSED)_SHELL|ADVANCED_FACE")}
    faceted = {
        records.label(number): _box(records, number) * (units[shown[number]] or 1)
        for number in facets
        if exact.isdisjoint(records.references(number))  # or else it is that body's picture
    }
    for shape, listed in items.items():
        if not set(facets).isdisjoint(listed):  # gmsh crashes on a face without a surface
            kept = ",".join(f"#{item}" for item in listed[:-1] if item not in facets)
            records.replace(shape, f"SHAPE_REPRESENTATION('',({kept}),#{listed[-1]})")
    shells = [shell for model in surfaces if model in shown for shell in records.references(model)]
    return Contents(
        records.text(),
        solids=[assembly.name(n) for n in solids for _ in range(assembly.instances(n))],
        loose_faces=[""] * len({face for shell in shells for face in records.references(shell)}),
        voids=sum(assembly.instances(n) * (len(records.references(n)) - 1) for n in solids),
        faceted=faceted,
        notes=notes,
    )


def _check_shells(records: Records, solids: list[int]) -> None:
    """OpenCASCADE can crash on a solid whose shell is none."""
    shells, oriented = set(records.of(r"\w+_SHELL")), set(records.of(r"ORIENTED_\w+_SHELL"))
    for solid in solids:
        own = records.references(solid)
        own += [inner for shell in own if shell in oriented for inner in records.references(shell)]
        if not own or not shells.issuperset(own):
            raise InputError(
                f"the file is damaged: a shell of {records.label(solid)} cannot be read. "
                "Export the part again."
            )


def _box(records: Records, body: int) -> Floats:
    lists = records.reached_from([body]) & set(records.by_type["COORDINATES_LIST"])
    triple = r"\(([-+\d.Ee\s]+),([-+\d.Ee\s]+),([-+\d.Ee\s]+)\)"
    points = np.array([p for n in lists for p in re.findall(triple, records.bare(n))], dtype=float)
    return np.array([points.min(0), points.max(0)]) if len(points) else np.full((2, 3), np.nan)
