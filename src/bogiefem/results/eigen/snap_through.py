"""Screens for snap-through, which no eigenvalue shows: a shallow part's compression grows as it
flattens. That is the second term of the load's power series in the stress, and takes one solve.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.forces.terms import format_number
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Material
from bogiefem.results.eigen.held_part import held_part
from bogiefem.results.eigen.tables import DEFAULT_FACTOR, GUIDED
from bogiefem.results.result import Result
from bogiefem.results.stress import as_matrices, slopes_of, stress_of
from bogiefem.results.trial import Trial
from bogiefem.solver.eigen.structure import Structure
from bogiefem.verdicts import Check, Verdict

# A toggle snaps when linear theory deflects it by this share of its rise. Its deflection grows by
# up to _GROWTH over the factor on the load that would take it there, while that is 3 or more.
_SNAPS_AT = 1 / 27**0.5
_GROWTH = 0.45
_LEAST_SOFTENING = 0.01  # a toggle that softens by less has a factor of 19 or more
_CURE = f"Stiffen the part or confirm it by a large-deflection analysis, or add:\n{GUIDED}"


def with_snap_through(result: Result, trial: Trial, loading: Loading) -> Result:
    """No pass in a case that may snap through, or whose flattening may reach a limit."""
    required = trial.criteria.buckling.required if trial.criteria.buckling else DEFAULT_FACTOR
    passed = {check.case for check in result.checks if check.verdict is Verdict.PASS}
    cases = [
        case
        for case in (() if trial.criteria.guided else trial.solution.cases)
        if case.name in passed - loading.stable_by_hand
        and softening_share(trial, case.displacement) > _LEAST_SOFTENING
    ]
    if not cases:
        return result
    structure = held_part(trial, loading)
    factors = {case.name: _snap_factor(trial, structure, case.displacement) for case in cases}
    checks = (_doubted(c, factors.get(c.case or "", np.inf), required) for c in result.checks)
    return replace(result, checks=tuple(checks))


def softening_share(trial: Trial, displacement: Floats) -> float:
    """The stiffness that the stress takes from the deflected shape itself, as a share of it."""
    work, softening = 1e-300, 0.0
    for slopes, volumes in _slopes(trial, displacement):
        stress = _stress(trial.model.material, slopes) * volumes
        work += float(np.sum(stress * slopes))
        softening -= float(np.sum(slopes @ stress * slopes))
    return softening / work


def most_growth(share: float) -> float:
    """Of a stress, for that softening or stiffening. It is worst where little of it is bending."""
    return float(1 + np.sqrt(3 * abs(share)))


def _snap_factor(trial: Trial, structure: Structure, displacement: Floats) -> float:
    """That of the toggle whose compression grows as much. Infinite if it does not grow."""
    material, forces, work = trial.model.material, np.zeros_like(displacement), 0.0
    first = list(_slopes(trial, displacement))
    for part, (slopes, volumes) in zip(trial.mesh.integration, first, strict=True):
        stress = _stress(material, slopes)
        work += float(np.sum(stress * slopes * volumes))
        added = slopes @ stress + _stress(material, slopes.swapaxes(2, 3) @ slopes / 2)
        np.add.at(forces, part.tets, np.sum(part.gradients @ (added * volumes).swapaxes(2, 3), 1))
    second, softening = -structure.respond(forces.reshape(-1, 1)).reshape(-1, 3), 0.0
    for (slopes, volumes), (more, _) in zip(first, _slopes(trial, second), strict=True):
        stress = _stress(material, more + slopes.swapaxes(2, 3) @ slopes / 2)
        softening -= float(np.sum(slopes @ stress * slopes * volumes))
    return _SNAPS_AT / (softening / work) ** 0.5 if softening > 0 else np.inf


def _doubted(check: Check, factor: float, required: float) -> Check:
    if check.verdict is not Verdict.PASS or check.kind not in ("stress", "deflection", "buckling"):
        return check
    found = "the part is shallow, and its compression grows as it flattens."
    grown = check.value * (1 + check.error) * (1 + _GROWTH / factor)
    if factor < required:
        found += f" It may snap through at {format_number(factor, 2)} times these loads."
    elif check.kind != "buckling" and grown > check.limit:
        found += f" That may raise this to {format_number(grown, 3)} {check.unit}."
    else:
        return check
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=f"{found} {_CURE}")


def _slopes(trial: Trial, displacement: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The displacement's gradients at the integration points, and their volumes."""
    for part in trial.mesh.integration:
        yield slopes_of(displacement[part.tets], part.gradients), part.volumes[..., None, None]


def _stress(material: Material, slopes: Floats) -> Floats:
    return as_matrices(stress_of(material, slopes))
