"""Where one body's face ends on another's, that one gets an edge, as the rim may be singular."""

import contextlib
from collections.abc import Iterator, Mapping

import numpy as np

from bogiefem.core.errors import InputError
from bogiefem.geometry.assembly.imprints import Imprint, Neighbour, Rod
from bogiefem.geometry.assembly.layout import Layout
from bogiefem.loadcases.connections.building import bodies_of
from bogiefem.loadcases.connections.facing import facing_of
from bogiefem.loadcases.connections.tables import Connection
from bogiefem.loadcases.rigid import ALIGNED
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.true_shape import exact_cylinder
from bogiefem.meshes.surface import Surface

_COVERED = 0.997  # of a face: an outline round more would leave a sliver


def outlines(mesh: Mesh, layout: Layout, connection: Connection) -> Iterator[tuple[str, Imprint]]:
    """Of a bond or a contact, each with its body's name. The mesh has none of them yet."""
    names = bodies_of(mesh, connection)
    faces = [mesh.face(name) for name in connection.between]
    patches = {n: mesh.bodies[n].part_of(f).by_patch() for n, f in zip(names, faces, strict=True)}
    shared = _shared(layout, names, patches)
    near = set[tuple[int, int]]()
    with contextlib.suppress(InputError):  # the model's own error says more
        found = facing_of(mesh, connection)
        order = -1 if mesh.bodies[names[1]].has(found.points[0].face.triangles[0]).all() else 1
        firsts = [mesh.bodies[name].first_patch for name in names]
        near = {(a, b) for a, b in (found.patch_pairs[0][:, ::order] - firsts).tolist()}
    for side, (name, other) in enumerate((names, names[::-1])):
        stored = layout.shapes[other].stored
        for number, face in patches[name].items():
            areas = {pair[1 - side]: area for pair, area in shared.items() if pair[side] == number}
            if areas and sum(areas.values()) < _COVERED * face.area:
                yield name, Neighbour((number,), stored, tuple(areas))
            beside = [p[1 - side] for p in sorted(near - shared.keys()) if p[side] == number]
            for imprint in _across_gap(
                number, face, {n: patches[other][n] for n in beside}, stored
            ):
                yield name, imprint


def _shared(
    layout: Layout, names: tuple[str, str], patches: Mapping[str, Mapping[int, Surface]]
) -> dict[tuple[int, int], float]:
    shared = {}
    for touch in layout.touches:
        if set(touch.bodies) == set(names):
            for (one, other), area in touch.shared.items():
                pair = (one, other) if touch.bodies == names else (other, one)
                if pair[0] in patches[names[0]] and pair[1] in patches[names[1]]:
                    shared[pair] = area
    return shared


def _across_gap(
    number: int, face: Surface, others: Mapping[int, Surface], stored: bytes
) -> Iterator[Imprint]:
    """From parallel planes and cylinders on one axis, which are drawn with a gap or an overlap."""
    if (normal := face.flat_normal) is not None:
        for tag, other in others.items():
            if other.flat_normal is not None and other.flat_normal @ normal < 1e-12 - 1:
                shift = (face.centroid - other.centroid) @ normal * normal
                yield Neighbour((number,), stored, (tag,), tuple(shift.tolist()))
    elif own := exact_cylinder(face):
        ends = [
            own.along(other.nodes[other.node_indices])
            for other in others.values()
            if (fit := exact_cylinder(other)) and abs(fit.axis @ own.axis) > 1 - ALIGNED**2
            if other.is_hollow_cylinder != face.is_hollow_cylinder
        ]
        if not ends:
            return
        along, covered = own.along(face.nodes[face.node_indices]), np.concatenate(ends)
        length, margin = np.ptp(along), (1 - _COVERED) * np.ptp(along)
        low = covered.min() if covered.min() > along.min() + margin else along.min() - length
        high = covered.max() if covered.max() < along.max() - margin else along.max() + length
        if low > along.min() or high < along.max():
            start, span = own.centre + low * own.axis, (high - low) * own.axis
            yield Rod((number,), tuple(start.tolist()), tuple(span.tolist()), 2 * own.radius)
