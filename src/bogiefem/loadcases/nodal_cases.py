"""Turns a case into each body's nodal forces and moves, and checks each load's resultant."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, RunError, naming, suggest
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.loads import FaceLoad, Load, NodalLoad
from bogiefem.loadcases.model import Body, NodalCase
from bogiefem.loadcases.restraints import Restraint
from bogiefem.loadcases.rigid import ALIGNED, largest_force, resultant
from bogiefem.loadcases.symmetry import Plane
from bogiefem.meshes.mesh import Mesh

_RESULTANT_TOLERANCE = 1e-8


def nodal_cases(
    case: Case, mesh: Mesh, bodies: Sequence[Body], moves: dict[str, Floats]
) -> list[NodalCase]:
    """One for each of the bodies, whose meshes `mesh` joins."""
    count = len(case.loads)
    forces = [np.zeros_like(body.mesh.nodes) for body in bodies]
    resultants, points = np.zeros((len(bodies), count, 6)), np.zeros((len(bodies), count, 3))
    faceting, strains = np.zeros((2, len(bodies)))
    linear, bearing = ([list[tuple[str, Floats]]() for _ in bodies] for _ in range(2))
    for index, load in enumerate(case.loads):
        place = f"case '{case.name}', load {index + 1} ({load.kind})"
        with naming(place):
            shares = list(_shares(load, mesh, bodies))
        for number, nodal in shares:
            nodes = bodies[number].mesh.nodes
            error = largest_force(resultant(nodes, nodal.forces) - nodal.asked, nodes)
            if not error <= _RESULTANT_TOLERANCE * np.abs(nodal.forces).sum():
                raise RunError(f"{place} misses its resultant by {error:.3g} N on this mesh.")
            forces[number] += nodal.forces
            resultants[number, index] = nodal.asked
            faceting[number] += nodal.faceting
            strains[number] += nodal.strain
            if nodal.linear_on:
                linear[number].append((nodal.linear_on, nodal.asked))
            if nodal.bears_on:
                bearing[number].append((nodal.bears_on, nodal.asked))
            sizes = np.linalg.norm(nodal.forces, axis=1)
            points[number, index] = sizes @ nodes / (sizes.sum() or 1)
    return [
        NodalCase(
            case.name,
            forces[number],
            resultants[number],
            float(faceting[number]),
            tuple(points[number]),
            tuple(linear[number]),
            {face: move for face, move in moves.items() if face in body.mesh.faces},
            float(strains[number]),
            bearing_loads=tuple(bearing[number]),
        )
        for number, body in enumerate(bodies)
    ]


def _shares(load: Load, mesh: Mesh, bodies: Sequence[Body]) -> Iterator[tuple[int, NodalLoad]]:
    """Each body that the load acts on, with what it gets."""
    if isinstance(load, FaceLoad):
        mesh.face(load.on)
        numbers = [n for n, body in enumerate(bodies) if load.on in body.mesh.faces]
    else:
        name, names = getattr(load, "body", None), [body.name for body in bodies]
        if name not in (None, *names):
            raise InputError(f"there is no body named '{name}'. {suggest(str(name), names)}")
        numbers = [n for n, own in enumerate(names) if name in (None, own)]
    if isinstance(load, FaceLoad) and numbers[1:]:
        whole, places = load.on_mesh(mesh, bodies[0].material), list(mesh.bodies.values())
        for number in numbers:
            own = whole.forces[places[number].nodes]
            yield (
                number,
                replace(whole, forces=own, asked=resultant(bodies[number].mesh.nodes, own)),
            )
        return
    for number in numbers:
        yield number, load.on_mesh(bodies[number].mesh, bodies[number].material)


def checked_moves(
    case: Case, mesh: Mesh, restraints: Sequence[Restraint], planes: Sequence[Plane]
) -> dict[str, Floats]:
    moves, given = {}, case.move or {}
    for face, shift in given.items():
        if (own := [each for each in restraints if each.name == face]) and any(shift):
            moves[face], size = np.array(shift), np.linalg.norm(shift)
            for plane in planes:
                apart = (moves[face] - given.get(plane.name, 0)) @ plane.normal
                if abs(apart) > ALIGNED * size and plane.cuts(mesh.face(face)):
                    raise InputError(
                        f"case '{case.name}' moves '{face}' across '{plane.name}', which holds "
                        "its edge. If that is a plane of symmetry, model the whole part."
                    )
            if not any(each.resists(moves[face] / size) for each in own):
                raise InputError(
                    f"case '{case.name}' moves '{face}' in a direction that its support leaves "
                    "free, which does nothing. Correct the move, or the support."
                )
    return moves
