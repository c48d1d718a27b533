"""Holds an FE value with its error band against a limit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from bogiefem.checks.assessment import Findings
from bogiefem.checks.kind import name_in
from bogiefem.checks.swallowed_loads import strains_nothing
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.loadcases.model import Model
from bogiefem.stresses.bands import UNCONFIRMED_MARGIN, Band

STATIC = ("stress", "limit_load")  # the quantities of which one judges each case's strength
CYCLIC = ("fatigue", "weld")  # the quantities that rest on the differences between cases
TOO_CLOSE = "That is too close to call: give the design more margin, or reduce mesh.tolerance."


def judge(band: Band, limit: Limit, name: str, case: str, unit: str, kind: str, cure: str) -> Check:
    """Inconclusive unless the whole band lies on one side of the limit."""
    error = band.value / band.floor - 1 if limit.is_minimum else band.error
    check = replace(Check.against(limit, name, case, band.value, unit, kind), error=error)
    if limit.verdict(band.floor) is limit.verdict(band.ceiling):
        return check
    reach = f"{band.ceiling:.4g} {unit}".strip()
    note = f"it may be anything from {band.floor:.4g} to {reach}. {cure}"
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def gain_of(check: Check, greatest: float) -> float:
    """For `Findings.gains`, from the stress of the greatest cycle [MPa]."""
    return max(check.value / greatest, 1) if greatest else 1


def of_body(check: Check, body: str | None) -> Check:
    """Named after that body, if it is one of an assembly."""
    return replace(check, name=name_in(check.name, body), body=body)


def noted(check: Check, *sentences: str) -> Check:
    """With these before its own note."""
    return replace(check, note=" ".join(filter(None, [*sentences, check.note])))


def without_pass(check: Check, note: str) -> Check:
    """A pass becomes inconclusive, for that reason."""
    is_pass = check.verdict is Verdict.PASS
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note) if is_pass else check


def without_passes(checks: Iterable[Check], notes: Mapping[Check, str]) -> list[Check]:
    """The same for each check that has a reason among the notes."""
    return [without_pass(check, notes[check]) if check in notes else check for check in checks]


def if_proven(check: Check, model: Model, case: int, findings: Findings) -> Check:
    """The check of a case's stress or deflection, unless its pass would prove nothing."""
    if strains_nothing(model, case):
        note = "all the loads go straight into the supports. Put them on other faces."
        return without_pass(check, note)
    # No finer mesh can test the estimate, so a pass must leave room for twice the error.
    ceiling = check.value * (1 + UNCONFIRMED_MARGIN * check.error)
    if findings.is_unconfirmed and ceiling > check.limit:
        note = f"on a mesh that cannot be refined it may be {ceiling:.4g} {check.unit}."
        return without_pass(check, f"{note} {findings.cure}")
    return check
