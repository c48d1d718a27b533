"""Every kind of support as linear equations between the unknowns of all the bodies."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import qr

from bogiefem.core.arrays import Floats, Indices, Mask, unknowns_of
from bogiefem.loadcases.interfaces import along
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import BedRestraint, LiftingRestraint, sprung_directions
from bogiefem.meshes.queries.surface_points import SurfacePoints
from bogiefem.meshes.queries.true_shape import true_shape
from bogiefem.solver.constraints.free_motion import unresisted
from bogiefem.solver.constraints.ground import GroundMotion
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.contact.condensation import all_patterns

_NEGLIGIBLE = 1e-11  # of an equation's largest term
_RIGID = 100  # times E over the elements' size: the bed that stands for rigid ground
_MIDDLES = np.array([[0.5, 0], [0.5, 0.5], [0, 0.5]])  # of a triangle's sides


@dataclass(frozen=True, eq=False)
class Equation:
    """Σ weights·u[unknowns] = the case's value. A solver eliminates the first unknown."""

    unknowns: Indices
    weights: Floats
    values: Floats  # for each case; none if it is a spring's


@dataclass(frozen=True, eq=False)
class Constraints:
    springs: list[Equation]  # each sum is the stretch of a spring of 1 N/mm
    pushers: list[Equation]  # the same, less its value, of a spring that only pushes
    rigid: list[Equation]  # no eliminated unknown appears in a later one
    steadied: Indices  # as many unknowns as there are free motions, which holding them removes
    ground_forces: Floats  # (unknown, case): of the springs whose ground is moved [N]


def constraints_of(model: Model) -> Constraints:
    restraints = Restraints(model)
    ground, count = GroundMotion.of(model, restraints), len(model.case_names)
    prescribed, shifts, bed_forces = (
        np.broadcast_to(each, (len(each), count))
        for each in (ground.prescribed, ground.shifts, ground.bed_forces)
    )
    is_free, supporting = (
        ~np.repeat(restraints.held.is_held, 3),
        slice(restraints.relief_rows.start),
    )
    rows, compliances = restraints.rows[supporting], restraints.compliances[supporting]
    is_spring, shifts = compliances > 0, shifts[supporting]
    springs = [
        _equation(row.indices, row.data / np.sqrt(compliances[index]))
        for index in np.flatnonzero(is_spring)
        for row in [rows[[index]]]
    ]
    pulls = shifts[is_spring] / compliances[is_spring, None]
    for bed in restraints.beds:
        springs += _bed_springs(bed)
    used = np.unique(rows[~is_spring].indices)
    rigid = [
        *_solved(used, rows[~is_spring][:, used].toarray(), shifts[~is_spring], is_free[used]),
        *_held_nodes(restraints, prescribed),
    ]
    free = restraints.free @ unresisted((all_patterns(model) @ restraints.free).toarray())
    for equation in rigid:
        free[equation.unknowns[0]] = 0
    # A bonded node may be eliminated too.
    for bond in model.bonds:
        free[unknowns_of(np.concatenate(bond.faces))] = 0
    steadied = qr(free.T, mode="r", pivoting=True)[1][: free.shape[1]] if free.size else []
    pushers = [each for support in model.lifting for each in _pushers(model, support)]
    ground_forces = rows[is_spring].T @ pulls + bed_forces
    return Constraints(springs, pushers, rigid, np.array(steadied, dtype=np.intp), ground_forces)


def _held_nodes(restraints: Restraints, prescribed: Floats) -> Iterator[Equation]:
    held = restraints.held
    for node in np.flatnonzero(held.is_held):
        shares, directions = np.linalg.eigh(held.free[node])
        rows, unknowns = directions.T[shares < 0.5], 3 * node + np.arange(3)
        yield from _solved(unknowns, rows, rows @ prescribed[unknowns], np.ones(3, dtype=bool))


def _bed_springs(bed: BedRestraint) -> Iterator[Equation]:
    """Six springs a triangle and direction hold the same energy as the bed."""
    face = bed.face
    roots = np.linalg.cholesky(face.triangle_products / face.area, upper=True)
    for rate, direction in zip(*sprung_directions(bed.rates), strict=True):
        for nodes, rows in zip(face.triangles, roots, strict=True):
            for row in rows:
                yield _equation(
                    unknowns_of(nodes), np.sqrt(rate) * np.outer(row, direction).ravel()
                )


def _pushers(model: Model, support: LiftingRestraint) -> Iterator[Equation]:
    """A spring at each mid-side node of the face, or one for all. The values are the ground's."""
    interface, moves = support.interface, map(model.moves, range(len(model.case_names)))
    shifts = np.array([each.get(support.name, np.zeros(3)) for each in moves])
    rate = interface.areas.sum() ** 2 / max(
        interface.areas @ support.flexibility @ interface.areas, 1e-300
    )
    if len(interface.areas) == 1:
        rows, rates = interface.patterns, np.array([rate])
    else:
        face = support.face
        middles, first = np.unique(face.triangles[:, 3:], return_index=True)
        areas = np.bincount(face.triangles[:, 3:].ravel(), face.triangle_areas.repeat(3) / 3)[
            middles
        ]
        points = SurfacePoints(face, first // 3, _MIDDLES[first % 3])
        rows = -along(points.shapes, true_shape(points).normals)
        rigid = _RIGID * max(each.E for each in model.materials) / np.sqrt(areas.mean())
        rates = min(rate / face.area, rigid) * areas
    for index, root in enumerate(np.sqrt(rates)):
        row = rows[[index]]
        ground = row.data @ shifts[:, row.indices % 3].T
        yield _equation(row.indices, root * row.data, root * ground)


def _solved(unknowns: Indices, rows: Floats, values: Floats, eligible: Mask) -> Iterator[Equation]:
    """The same equations, each solved for an eligible unknown that the others lack."""
    if not len(rows):
        return
    pivots = qr(rows * eligible, mode="r", pivoting=True)[1][: len(rows)]
    solved = np.linalg.solve(rows[:, pivots], np.c_[rows, values])
    for pivot, row in zip(pivots, solved, strict=True):
        order = np.argsort(np.arange(len(unknowns)) != pivot, kind="stable")
        yield _equation(unknowns[order], row[order], row[len(unknowns) :])


def _equation(unknowns: Indices, weights: Floats, values: ArrayLike = ()) -> Equation:
    kept = np.abs(weights) > _NEGLIGIBLE * np.abs(weights).max()
    return Equation(unknowns[kept], weights[kept], np.array(values))
