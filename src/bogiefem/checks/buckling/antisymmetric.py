"""The buckling modes that planes of symmetry hide, with those planes made antisymmetric."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from bogiefem.checks.buckling import bounds
from bogiefem.checks.buckling.case_modes import compression, locking_of, prestress_of
from bogiefem.checks.eigen.held_part import held_parts
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.held import Held
from bogiefem.loadcases.restraints import MeanRestraint, NodalRestraint, Restraint
from bogiefem.loadcases.rigid import ALIGNED
from bogiefem.loadcases.symmetry import Plane
from bogiefem.meshes.surface import Surface
from bogiefem.stresses.model_level import ModelLevel

# What a mesh that does not lock may still overrate a factor by. It is a judgement, and too low a
# value risks a wrong pass.
_MESH_ERROR = 1.1
# Times the needed factor: a case whose bound by superposition is lower is solved alone. It is a
# judgement, and too low a value only leaves a case inconclusive.
_SOLVED_ALONE_BELOW = 2


def hidden_factors(
    level: ModelLevel, loading: Loading, planes: Sequence[Plane], needed: float
) -> dict[int, tuple[float, str]]:
    """For each case that may have one, the least such factor and its plane's name."""
    groups = _planes_of_symmetry(planes)
    every = [
        prestress_of(level, loading, case) for case in range(len(loading.cases) if groups else 0)
    ]
    is_hinged = level.part.springs or level.part.interfaces  # and so softer than any wall
    cases = [
        case
        for case, prestress in enumerate(every)
        if prestress.body_field.any() or is_hinged or _least_factor(level, case, planes) < needed
    ]
    if not cases:
        return {}
    walls, found = ThinWalls(level), dict[int, tuple[float, str]]()
    for signs in list(itertools.product((1, -1), repeat=len(groups)))[1:]:
        restraints = _restraints(level, loading, groups, signs)
        for structure, own in held_parts(level, loading, cases, restraints):
            prestresses = [every[case] for case in own]
            on_mesh = bounds.by_superposition(structure, prestresses)
            if (low := np.flatnonzero(on_mesh < _SOLVED_ALONE_BELOW * needed)).size:
                on_mesh[low] = bounds.one_by_one(structure, [prestresses[index] for index in low])
            for case, value in zip(own, on_mesh.tolist(), strict=True):
                floor = locking_of(level, walls, case).floor(value) / _MESH_ERROR
                new = floor, groups[signs.index(-1)][0].name
                found[case] = min(found.get(case, new), new)
    return found


def _planes_of_symmetry(planes: Sequence[Plane]) -> list[list[Plane]]:
    """The faces in each plane that bounds the part unless the opposite one makes it a slice."""
    groups = list[list[Plane]]()
    for plane in planes:
        if plane.is_bounding:
            alike = [group for group in groups if group[0].normal @ plane.normal > 1 - ALIGNED]
            groups += [] if alike else [[]]
            (alike or groups)[-1].append(plane)
    return [
        g for g in groups if all(g[0].normal @ other[0].normal > ALIGNED - 1 for other in groups)
    ]


def _least_factor(level: ModelLevel, case: int, planes: Sequence[Plane]) -> float:
    """Of a cantilever as long as the part, and as thick as its compressed walls are."""
    mesh, skin = level.mesh, level.mesh.skin
    pressed = compression(level.stresses[case].tensors)
    on_skin = skin.areas @ skin.at_points(pressed)
    on_skin -= sum(plane.face.areas @ plane.face.at_points(pressed) for plane in planes)
    if on_skin <= 0:
        return math.inf
    wall = 2 * max(float(mesh.nodal_volumes @ pressed), 0) / on_skin
    return float(math.pi**2 * level.softest.E / 48 * (wall / mesh.extent) ** 2 / pressed.max())


def _restraints(
    level: ModelLevel, loading: Loading, groups: list[list[Plane]], signs: Sequence[int]
) -> tuple[Restraint, ...]:
    """A plane of antisymmetry, whose sign is −1, holds what a sliding face leaves free."""
    mesh, antisymmetric = level.mesh, list[Restraint]()
    for group in (group for group, sign in zip(groups, signs, strict=True) if sign < 0):
        nodes = np.unique(np.concatenate([plane.face.node_indices for plane in group]))
        within = np.repeat(np.linalg.svd(group[0].normal[None])[2][1:], len(nodes), axis=0)
        antisymmetric.append(
            NodalRestraint(group[0].name, np.tile(nodes, 2), within, np.zeros(len(within)))
        )
    supports = [support for support in loading.supports if support.on in mesh.faces]
    mirrors = {plane.name for group in groups for plane in group}
    is_only = sum(support.on not in mirrors for support in supports) == 1
    kept: list[Restraint] = []
    for support, restraint in zip(supports, level.part.restraints, strict=True):
        nodes = mesh.face(support.on).node_indices
        cutting = [
            (group[0], sign)
            for group, sign in zip(groups, signs, strict=True)
            if any(np.isin(nodes, plane.face.node_indices).any() for plane in group)
        ]
        if isinstance(support, Held) and any(sign < 0 for _, sign in cutting):
            is_clamp = is_only or any(motion.startswith("r") for motion in support.motions)
            kept += _hold_cut_face(support.on, mesh.face(support.on), cutting, is_clamp=is_clamp)
        elif isinstance(restraint, NodalRestraint) and support.on in mirrors:
            normals = np.array([plane.normal for plane, sign in cutting if sign < 0]).reshape(-1, 3)
            rows = (np.abs(restraint.directions @ normals.T) < 1 - ALIGNED).all(axis=1)
            arrays = restraint.nodes, restraint.directions, restraint.displacements
            if rows.any():
                kept.append(NodalRestraint(support.on, *(each[rows] for each in arrays)))
        else:
            kept.append(restraint)
    return (*kept, *antisymmetric)


def _hold_cut_face(
    name: str, face: Surface, cutting: list[tuple[Plane, int]], *, is_clamp: bool
) -> list[Restraint]:
    """Holds a face that the planes cut, in the rigid motions that have the mode's symmetry.

    The study cannot say how the whole face is held in those. It is taken as a clamp or a fork.
    `Held.on_mesh` does the same for symmetric motions alone, and for those that the study lists.
    """
    normals = np.array([plane.normal for plane, _ in cutting])
    gaps = [(plane.face.centroid - face.centroid) @ plane.normal for plane, _ in cutting]
    centre = face.centroid + np.linalg.lstsq(normals, gaps)[0]
    # How far a shift and a turn are from having that symmetry.
    reflected = sum(sign * (np.eye(3) - 2 * np.outer(p.normal, p.normal)) for p, sign in cutting)
    shifts, turns = len(cutting) * np.eye(3) - reflected, len(cutting) * np.eye(3) + reflected
    if not is_clamp:
        normal = face.areas @ face.normals / face.area
        turns = turns + np.eye(3) - np.outer(normal, normal)
    along, about = (axes[:, off < ALIGNED].T for off, axes in map(np.linalg.eigh, (shifts, turns)))
    offsets = (face.points - centre) / math.sqrt(face.area)
    rows = [*(np.broadcast_to(a, offsets.shape) for a in along), *np.cross(about[:, None], offsets)]
    return (
        [MeanRestraint(name, face, np.array(rows) / face.area, np.zeros(len(rows)))] if rows else []
    )
