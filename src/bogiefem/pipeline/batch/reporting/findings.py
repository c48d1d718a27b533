"""Checks as a test runner sees them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from bogiefem.core.verdicts import Check, Verdict
from bogiefem.pipeline.batch.outcome import Outcome


@dataclass(frozen=True)
class Finding:
    """A "known" finding does not pass, but is no worse than its baseline."""

    label: str
    state: Literal["passed", "known", "failed", "error"]
    message: str


def by_label(checks: Iterable[Check]) -> dict[str, Check]:
    """Numbers the checks that share a label, so that none hides another."""
    seen: Counter[str] = Counter()
    labelled = {}
    for check in checks:
        seen[check.label] += 1
        count = seen[check.label]
        labelled[check.label if count == 1 else f"{check.label} ({count})"] = check
    return labelled


def findings_of(outcome: Outcome) -> list[Finding]:
    if outcome.figures is None:
        return [Finding("run", "error", outcome.reason)]
    findings = [
        Finding(label, "passed" if check.verdict is Verdict.PASS else "failed", _describe(check))
        for label, check in by_label(outcome.figures.checks).items()
    ]
    return findings or [Finding("run", "failed", "inconclusive: nothing was checked.")]


def quantity(value: float, unit: str, digits: int = 4) -> str:
    return f"{float(f'{value:.{digits}g}'):.12g} {unit}".strip()


def _describe(check: Check) -> str:
    value, limit = quantity(check.value, check.unit), quantity(check.limit, check.unit)
    return f"{check.verdict}: {value} against a {check.limit_is} of {limit}. {check.note}".strip()
