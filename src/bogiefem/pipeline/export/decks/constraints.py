"""Every kind of support as linear equations between the unknowns of all the bodies."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag, qr

from bogiefem.core.arrays import Floats, Indices, Mask, unknowns_of
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import BedRestraint, sprung_directions
from bogiefem.solver.constraints.free_motion import unresisted
from bogiefem.solver.constraints.restraints import Restraints
from bogiefem.solver.contact.condensation import openings

_NEGLIGIBLE = 1e-11  # of an equation's largest term


@dataclass(frozen=True, eq=False)
class Equation:
    """Σ weights·u[unknowns] = value. A solver eliminates the first unknown."""

    unknowns: Indices
    weights: Floats
    value: float = 0.0


@dataclass(frozen=True, eq=False)
class Constraints:
    springs: list[Equation]  # each sum is the stretch of a spring of 1 N/mm
    rigid: list[Equation]  # no eliminated unknown appears in a later one
    steadied: Indices  # as many unknowns as there are free motions, which holding them removes


def constraints_of(model: Model) -> Constraints:
    restraints = [Restraints(body) for body in model.bodies]
    starts = np.cumsum([0, *(body.mesh.nodes.size for body in model.bodies)])
    springs: list[Equation] = []
    rigid: list[Equation] = []
    for of_body, start in zip(restraints, starts, strict=False):
        is_free = ~np.repeat(of_body.held.is_held, 3)
        unknowns, supporting = start + np.arange(len(is_free)), slice(of_body.relief_rows.start)
        rows, compliances = of_body.rows[supporting], of_body.compliances[supporting]
        for row, compliance in zip(
            rows[compliances > 0], compliances[compliances > 0], strict=True
        ):
            springs.append(_equation(unknowns, row / np.sqrt(compliance)))
        for bed in of_body.beds:
            springs += _bed_springs(bed, start)
        pins = rows[compliances == 0]
        rigid += _solved(unknowns, pins, np.zeros(len(pins)), is_free)
        rigid += _held_nodes(of_body, start)

    free = block_diag(*(of_body.free for of_body in restraints))
    if model.connections:
        free = free @ unresisted(openings(model.connections, [r.free for r in restraints]))
    for equation in rigid:
        free[equation.unknowns[0]] = 0
    steadied = qr(free.T, mode="r", pivoting=True)[1][: free.shape[1]] if free.size else []
    return Constraints(springs, rigid, np.array(steadied, dtype=np.intp))


def _held_nodes(restraints: Restraints, start: int) -> Iterator[Equation]:
    held = restraints.held
    for node in np.flatnonzero(held.is_held):
        shares, directions = np.linalg.eigh(held.free[node])
        rows, unknowns = directions.T[shares < 0.5], start + 3 * node + np.arange(3)
        yield from _solved(unknowns, rows, rows @ held.displacements[node], np.ones(3, dtype=bool))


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
        yield _equation(unknowns[order], row[order], row[-1])


def _equation(unknowns: Indices, weights: Floats, value: float = 0.0) -> Equation:
    kept = np.abs(weights) > _NEGLIGIBLE * np.abs(weights).max()
    return Equation(unknowns[kept], weights[kept], float(value))
