"""Screens for snap-through, which no eigenvalue shows: a shallow part's compression grows as it
flattens.
"""

from dataclasses import replace

import numpy as np

from bogiefem.checks.buckling.table import GUIDED
from bogiefem.checks.buckling_screen.second_term import second_term
from bogiefem.checks.eigen.held_part import held_parts
from bogiefem.checks.judging import STATIC
from bogiefem.checks.limit_load.stability import needed_for_limit_loads
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.loadcases.cases import Loading
from bogiefem.runtime.threads import side_by_side
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.stiffening import softening_share, stress_matrices

# A toggle snaps when linear theory deflects it by this share of its rise. Its deflection grows by
# up to _GROWTH over the factor on the load that would take it there, while that is 3 or more.
_SNAPS_AT = 1 / 27**0.5
_GROWTH = 0.45
_LEAST_SOFTENING = 0.01  # a toggle that softens by less has a factor of 19 or more
_MOST_THREADS = 4
_CURE = f"Stiffen the part or confirm it by a large-deflection analysis, or add:\n{GUIDED}"


def with_snap_through(
    checks: list[Check], level: ModelLevel, loading: Loading, required: float
) -> list[Check]:
    """No pass in a case that may snap through, or whose flattening may reach a limit."""
    passed = {check.case for check in checks if check.verdict is Verdict.PASS}
    solved, yielding = level.solution.cases, needed_for_limit_loads(checks)
    passed = (passed - loading.stable_by_hand) | yielding.keys()
    cases = [
        index
        for index, case in enumerate(solved)
        if case.name in passed and level.stresses[index].von_mises.any()
    ]
    shares = side_by_side(
        lambda c: softening_share(level.part, solved[c].mechanical), cases, _MOST_THREADS
    )
    cases = [case for case, share in zip(cases, shares, strict=True) if share > _LEAST_SOFTENING]
    if not cases:
        return checks
    factors = {
        solved[case].name: _snap_factor(structure, solved[case].mechanical)
        for structure, own in held_parts(level, loading, cases)
        for case in own
    }
    return [
        _doubted(c, factors.get(c.case or "", np.inf), max(required, yielding.get(c.case, 0)))
        for c in checks
    ]


def _snap_factor(structure: Structure, displacement: Floats) -> float:
    """That of the toggle whose compression grows as much. Infinite if it does not grow."""
    work, softening = 0.0, 0.0
    for material, slopes, volumes, second in second_term(structure, displacement):
        work += float(np.sum(stress_matrices(material, slopes) * slopes * volumes))
        softening -= float(np.sum(slopes @ stress_matrices(material, second) * slopes * volumes))
    return _SNAPS_AT / (softening / work) ** 0.5 if softening > 0 else np.inf


def _doubted(check: Check, factor: float, required: float) -> Check:
    if check.verdict is not Verdict.PASS or check.kind not in (*STATIC, "deflection", "buckling"):
        return check
    found = "the part is shallow, and its compression grows as it flattens."
    grown = check.value * (1 + check.error) * (1 + _GROWTH / factor)
    if factor < required:
        found += f" It may snap through at {format_number(factor, 2)} times these loads."
    elif check.limit_is == "maximum" and grown > check.limit:
        found += f" That may raise this to {format_number(grown, 3)} {check.unit}."
    else:
        return check
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=f"{found} {_CURE}")
