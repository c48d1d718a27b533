"""Every kind of support as linear equations between the unknowns of all the bodies."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag, qr

from bogiefem.core.arrays import Floats, Indices, Mask, unknowns_of
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import BedRestraint, sprung_directions
from bogiefem.solver.constraints.free_motion import unresisted
from bogiefem.solver.constraints.ground import GroundMotion
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.contact.condensation import openings

_NEGLIGIBLE = 1e-11  # of an equation's largest term


@dataclass(frozen=True, eq=False)
class Equation:
    """Σ weights·u[unknowns] = the case's value. A solver eliminates the first unknown."""

    unknowns: Indices
    weights: Floats
    values: Floats  # for each case; none if it is a spring's


@dataclass(frozen=True, eq=False)
class Constraints:
    springs: list[Equation]  # each sum is the stretch of a spring of 1 N/mm
    rigid: list[Equation]  # no eliminated unknown appears in a later one
    steadied: Indices  # as many unknowns as there are free motions, which holding them removes
    ground_forces: Floats  # (unknown, case): of the springs whose ground is moved [N]


def constraints_of(model: Model) -> Constraints:
    restraints = [Restraints(body) for body in model.bodies]
    starts = np.cumsum([0, *(body.mesh.nodes.size for body in model.bodies)])
    springs: list[Equation] = []
    rigid: list[Equation] = []
    ground_forces = np.zeros((starts[-1], len(model.part.cases)))
    for body, of_body, start in zip(model.bodies, restraints, starts, strict=False):
        ground = GroundMotion.of(body, of_body)
        prescribed, shifts = (
            np.broadcast_to(each, (len(each), len(body.cases)))
            for each in (ground.prescribed, ground.shifts)
        )
        is_free = ~np.repeat(of_body.held.is_held, 3)
        unknowns, supporting = start + np.arange(len(is_free)), slice(of_body.relief_rows.start)
        rows, compliances = of_body.rows[supporting], of_body.compliances[supporting]
        is_spring, shifts = compliances > 0, shifts[supporting]
        for row, compliance in zip(rows[is_spring], compliances[is_spring], strict=True):
            springs.append(_equation(unknowns, row / np.sqrt(compliance)))
        pulls = shifts[is_spring] / compliances[is_spring, None]
        ground_forces[unknowns] = rows[is_spring].T @ pulls + ground.bed_forces
        for bed in of_body.beds:
            springs += _bed_springs(bed, start)
        rigid += _solved(unknowns, rows[~is_spring], shifts[~is_spring], is_free)
        rigid += _held_nodes(of_body, prescribed, start)

    free = block_diag(*(of_body.free for of_body in restraints))
    if model.connections:
        free = free @ unresisted(openings(model.connections, [r.free for r in restraints]))
    for equation in rigid:
        free[equation.unknowns[0]] = 0
    steadied = qr(free.T, mode="r", pivoting=True)[1][: free.shape[1]] if free.size else []
    return Constraints(springs, rigid, np.array(steadied, dtype=np.intp), ground_forces)


def _held_nodes(restraints: Restraints, prescribed: Floats, start: int) -> Iterator[Equation]:
    held = restraints.held
    for node in np.flatnonzero(held.is_held):
        shares, directions = np.linalg.eigh(held.free[node])
        rows, unknowns = directions.T[shares < 0.5], start + 3 * node + np.arange(3)
        values = rows @ prescribed[unknowns - start]
        yield from _solved(unknowns, rows, values, np.ones(3, dtype=bool))


def _bed_springs(bed: BedRestraint, start: int) -> Iterator[Equation]:
    """Six springs a triangle and direction hold the same energy as the bed."""
    face = bed.face
    roots = np.linalg.cholesky(face.triangle_products / face.area, upper=True)
    for rate, direction in zip(*sprung_directions(bed.rates), strict=True):
        for nodes, rows in zip(face.triangles, roots, strict=True):
            unknowns = start + unknowns_of(nodes)
            for row in rows:
                yield _equation(unknowns, np.sqrt(rate) * np.outer(row, direction).ravel())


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
