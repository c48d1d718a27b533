"""Holds an assembly's connections against where its bodies touch, before anything is solved."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import format_point
from bogiefem.geometry.assembly.layout import Layout
from bogiefem.geometry.assembly.touching import Touch
from bogiefem.loadcases.connections.bonds import bonded_part
from bogiefem.loadcases.connections.building import bodies_of
from bogiefem.loadcases.connections.facing import facing_of
from bogiefem.loadcases.connections.pressing import MEETING, contact_on
from bogiefem.loadcases.connections.tables import Connection, Spring, Touching
from bogiefem.meshes.joined import bodies_with
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.topology import regions

_SLIGHT = 1e-3  # of the connected faces' area, as the ends of a shaft in a tight bore share
_PROPOSALS = "`bogiefem faces` proposes one for each pair that touches."


def diagnose(
    mesh: Mesh, layout: Layout, connections: Sequence[Connection], supported: Sequence[str]
) -> list[str]:
    """Refuses what is surely wrong, and returns notes on the rest. `supported` names faces."""
    by_pair, room = defaultdict[frozenset[str], list[Connection]](list), dict[str, float]()
    for connection in connections:
        with naming(f"connection '{connection.name}'"):
            pair = frozenset(bodies_of(mesh, connection))
            room[connection.name] = _room_for_overlap(mesh, connection)
            _require_own_faces(mesh, connection, by_pair[pair])
        by_pair[pair].append(connection)
    faults, notes = [], list[str]()
    for touch in layout.touches:
        own, (first, second) = by_pair.get(frozenset(touch.bodies), []), touch.bodies
        found = f"'{first}' and '{second}'"
        if touch.overlap > sum(room[each.name] for each in own):
            cure = "Correct that in CAD or, if it is a press fit, give its faces a contact."
            where = f"{touch.overlap:.4g} mm³ near {format_point(touch.at)}"
            faults.append(f"{found} overlap by {where}. {cure}")
        elif not own:
            cure = f"Add one under [[connections]]: {_PROPOSALS}"
            faults.append(f"{found} touch at {format_point(touch.at)}, with no connection. {cure}")
        else:
            notes += _unconnected_faces(mesh, touch, own)
    if faults:
        raise InputError("\n".join(faults))
    _require_no_loose_body(mesh, [pair for pair, own in by_pair.items() if own], supported)
    return notes


def _room_for_overlap(mesh: Mesh, connection: Connection) -> float:
    """The volume that its faces may be drawn into each other by [mm³]. Refuses those that miss."""
    if isinstance(connection, Spring):
        return 0
    found = facing_of(mesh, connection)
    if isinstance(connection, Touching):
        contact_on(found, connection, ["max"], (0, 1))
    else:
        found = bonded_part(found)
    return float(1.5 * np.maximum(-found.gaps, 0) @ found.areas + (MEETING * found.size) ** 3)


def _require_own_faces(mesh: Mesh, connection: Connection, others: Sequence[Connection]) -> None:
    def patches(each: Connection) -> list[set[int]]:
        return sorted((set(mesh.face(name).patches.tolist()) for name in each.between), key=min)

    for other in others:
        if not (isinstance(connection, Spring) or isinstance(other, Spring)) and all(
            map(set.intersection, patches(connection), patches(other))
        ):
            raise InputError(f"'{other.name}' joins the same faces. Remove one of the two.")


def _unconnected_faces(mesh: Mesh, touch: Touch, own: Sequence[Connection]) -> Iterator[str]:
    firsts = [mesh.bodies[name].first_patch for name in touch.bodies]
    joined = [
        set(mesh.cad_faces_of(np.concatenate([mesh.face(n).patches for n in c.between])).tolist())
        for c in own
    ]
    left = {
        pair: area
        for pair, area in touch.shared.items()
        if not any(set(np.add(pair, firsts).tolist()) <= faces for faces in joined)
    }
    if sum(left.values()) > _SLIGHT * sum(min(mesh.face(n).area for n in c.between) for c in own):
        wholes = mesh.cad_faces_of(mesh.skin.patches)
        largest = np.add(max(left, key=left.__getitem__), firsts)
        face = min((mesh.skin.where(wholes == n) for n in largest), key=lambda each: each.area)
        yield (
            "'{}' and '{}' also touch".format(*touch.bodies)
            + f" on {sum(left.values()):.4g} mm² round {format_point(face.centroid)}, which no "
            "connection covers. There they pass through each other freely."
        )


def _require_no_loose_body(
    mesh: Mesh, pairs: Sequence[frozenset[str]], supported: Sequence[str]
) -> None:
    """An assembly may be free as a whole, if its loads balance."""
    names = list(mesh.bodies)
    links = np.array([list(map(names.index, pair)) for pair in pairs], dtype=np.intp)
    groups = regions(len(names), links.reshape(-1, 2))
    on = (bodies_with(mesh, mesh.faces[face]) for face in supported if face in mesh.faces)
    held = {groups[names.index(body)] for bodies in on for body in bodies}
    held = held or {np.bincount(groups).argmax()}
    if loose := [f"'{n}'" for n, group in zip(names, groups, strict=True) if group not in held]:
        raise InputError(
            f"{' and '.join(loose)} {'are' if loose[1:] else 'is'} loose, with no support and no "
            "connection to the other bodies. Add one, or take it out of [[bodies]]."
        )
