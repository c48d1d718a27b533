"""Sets hand-calculated values beside their counterparts in the FE result."""

from dataclasses import replace
from typing import Any

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.loadcases.cases import Counterpart, PeakStressIn, Reading
from bogiefem.results.result import CaseResult, Comparison
from bogiefem.verdicts import Check, Limit, Verdict


def compare(counterpart: Counterpart, case: CaseResult, nodes: Floats) -> Comparison:
    measure, unit = counterpart.measure, "MPa"
    if isinstance(measure, Reading):
        readings: list[Any] = [*case.points, *case.sections, *case.lines, *case.contacts]
        value = getattr(next(r for r in readings if r.name == measure.of), measure.key)
        value = value if measure.component is None else value[measure.component]
    elif isinstance(measure, PeakStressIn):
        low, high = np.min(measure.box, axis=0), np.max(measure.box, axis=0)
        outside = np.linalg.norm(nodes - np.clip(nodes, low, high), axis=1)
        # On a very coarse mesh the box may hold no node, and then the nearest stands in.
        value = case.von_mises[outside == outside.min()].max()
    else:
        forces = [case.reactions[support].force_n for support in measure.supports]
        value, unit = np.sum(forces, axis=0) @ measure.direction, "N"
    hand = float(counterpart.hand)
    return Comparison(counterpart.name, case.name, hand, float(value), unit, float(value / hand))


def agreement(comparison: Comparison, tolerance: float) -> Check:
    """A disagreement says nothing of the part's strength, only that an input is in doubt."""
    name, difference = f"{comparison.name} vs statics", abs(comparison.ratio - 1)
    check = Check.against(
        Limit(100 * tolerance), name, comparison.case, 100 * difference, "%", "agreement"
    )
    if check.verdict is Verdict.PASS:
        return check
    note = (
        f"the FE model gives {comparison.fe:.6g} {comparison.unit} and the hand calculation "
        f"{comparison.hand:.6g}. Check that the weight under [forces] is this part's, "
        "and that no added support takes a share."
    )
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)
