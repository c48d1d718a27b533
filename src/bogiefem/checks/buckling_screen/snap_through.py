"""Screens for snap-through, which no eigenvalue shows: a shallow part's compression grows as it
flattens.
"""

from dataclasses import replace

import numpy as np

from bogiefem.checks.buckling.table import GUIDED
from bogiefem.checks.buckling_screen.second_term import second_term
from bogiefem.checks.eigen.held_part import held_part
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.loadcases.cases import Loading
from bogiefem.runtime.threads import side_by_side
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.stiffening import gradients_at_points, softening_share, stress_matrices

# A toggle snaps when linear theory deflects it by this share of its rise. Its deflection grows by
# up to _GROWTH over the factor on the load that would take it there, while that is 3 or more.
_SNAPS_AT = 1 / 27**0.5
_GROWTH = 0.45
_LEAST_SOFTENING = 0.01  # a toggle that softens by less has a factor of 19 or more
_MOST_THREADS = 4
_CURE = f"Stiffen the part or confirm it by a large-deflection analysis, or add:\n{GUIDED}"


def with_snap_through(
    checks: list[Check], level: MeshLevel, loading: Loading, required: float
) -> list[Check]:
    """No pass in a case that may snap through, or whose flattening may reach a limit."""
    passed = {check.case for check in checks if check.verdict is Verdict.PASS}
    cases = [
        case
        for case, peaks in zip(level.solution.cases, level.peaks, strict=True)
        if case.name in passed - loading.stable_by_hand and peaks.stress.von_mises.any()
    ]
    shares = side_by_side(lambda c: softening_share(level, c.displacement), cases, _MOST_THREADS)
    cases = [case for case, share in zip(cases, shares, strict=True) if share > _LEAST_SOFTENING]
    if not cases:
        return checks
    structure = held_part(level, loading)
    factors = {case.name: _snap_factor(level, structure, case.displacement) for case in cases}
    return [_doubted(c, factors.get(c.case or "", np.inf), required) for c in checks]


def _snap_factor(level: MeshLevel, structure: Structure, displacement: Floats) -> float:
    """That of the toggle whose compression grows as much. Infinite if it does not grow."""
    material, work, softening = level.body.material, 0.0, 0.0
    terms = gradients_at_points(level, displacement), second_term(level, structure, displacement)
    for (slopes, volumes), second in zip(*terms, strict=True):
        work += float(np.sum(stress_matrices(material, slopes) * slopes * volumes))
        softening -= float(np.sum(slopes @ stress_matrices(material, second) * slopes * volumes))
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
