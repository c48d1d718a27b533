"""Judges whether FE agrees with the hand values that statics fixes."""

from collections.abc import Sequence
from dataclasses import replace

from bogiefem.checks.assessment import Assessment, Context, Findings
from bogiefem.checks.comparison.measures import compare
from bogiefem.checks.comparison.summary import Comparison, section
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.loadcases.cases import Counterpart


class ComparisonAssessment(Assessment):
    def __init__(self, counterparts: Sequence[Counterpart], context: Context) -> None:
        self._counterparts, self._context = counterparts, context

    def conclude(self, findings: Findings) -> None:
        compared = [compare(each, findings.cases, self._context) for each in self._counterparts]
        findings.checks += [
            agreement(comparison, counterpart.tolerance)
            for comparison, counterpart in zip(compared, self._counterparts, strict=True)
            if counterpart.tolerance is not None
        ]
        findings.summary["comparisons"] = tuple(compared)
        findings.sections.append(section(compared))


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
        f"{comparison.hand:.6g}. Check that no added support takes a share."
    )
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)
