"""What has moved since the baseline."""

import math
from collections.abc import Collection
from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.core.verdicts import Verdict, worst
from bogiefem.pipeline.batch.outcome import Outcome
from bogiefem.pipeline.batch.reporting.findings import Finding, findings_of, quantity
from bogiefem.pipeline.regression import baseline
from bogiefem.pipeline.regression.baseline import Entry, Record, Tolerances
from bogiefem.pipeline.regression.records import record_of

_ROUNDING = 1e-5  # of two numbers that are stored with six digits


class Reference:
    """A baseline file, by which outcomes are judged."""

    def __init__(self, path: Path) -> None:
        self.path, stored = path, baseline.read(path)
        self.studies, self.tolerances = stored.studies, stored.tolerances

    def require_any(self, names: Collection[str]) -> None:
        if not self.studies.keys() & names:
            raise InputError(
                f"{self.path} knows none of these studies, only {', '.join(self.studies)}. "
                "A study goes by the name of its file: rename it, or write a new baseline."
            )

    def findings(self, outcome: Outcome) -> list[Finding]:
        """A study that the baseline does not know must simply pass."""
        old = self.studies.get(outcome.job.name)
        if old is None or outcome.figures is None:
            return findings_of(outcome)
        return compare(old, record_of(outcome.job.folder, self.path.parent), self.tolerances)

    def vanished(self, names: Collection[str]) -> dict[str, list[Finding]]:
        """A study may be left out of a run, but its file may not disappear."""
        return {
            name: [Finding("study", "failed", "is in the baseline, but its file is gone.")]
            for name, record in self.studies.items()
            if name not in names and not (record.file and (self.path.parent / record.file).exists())
        }


def compare(old: Record, new: Record, tolerances: Tolerances) -> list[Finding]:
    remeshed = old.design == new.design and old.unknowns != new.unknowns
    findings = [
        Finding("exemption", "failed", f"the study no longer judges {exemption}.")
        for exemption in new.exemptions
        if exemption not in old.exemptions
    ]
    for label in old.checks | new.checks:
        was, now = old.checks.get(label), new.checks.get(label)
        if now is None:
            findings.append(Finding(label, "failed", "is in the baseline, but has disappeared."))
            continue
        faults = _faults(was, now, tolerances, remeshed)
        message = "; ".join(faults) or quantity(now.number, now.unit)
        if faults:
            findings.append(Finding(label, "failed", f"{message}."))
        elif now.verdict in (None, Verdict.PASS):
            findings.append(Finding(label, "passed", message))
        else:
            known = f"{now.verdict} at {message}, and no worse than the baseline."
            findings.append(Finding(label, "known", known))
    return findings


def _faults(was: Entry | None, now: Entry, tolerances: Tolerances, remeshed: bool) -> list[str]:
    faults = []
    if was is not None and hasattr(tolerances, was.kind):
        tolerance = getattr(tolerances, was.kind) if was.tolerance is None else was.tolerance
        # Only another mesh of the same design is excused by the error of the two meshes.
        tolerance += was.error + now.error if remeshed else 0
        if _worsening(was.number, now.number, was) > tolerance + _ROUNDING:
            faults.append(f"{_move(was.number, now.number, now.unit)}, past {tolerance:.1%}")
    if was is not None and was.limit is not None:
        if now.limit is None:
            faults.append(f"its limit of {quantity(was.limit, was.unit)} has disappeared")
        elif (loosened := _worsening(was.limit, now.limit, was)) > _ROUNDING:
            faults.append(f"its limit was loosened: it {_move(was.limit, now.limit, now.unit)}")
        elif loosened < -_ROUNDING and was.verdict is now.verdict is Verdict.FAIL:
            faults.append(f"it fails by more: its limit {_move(was.limit, now.limit, now.unit)}")
    before = was.verdict if was else None
    if now.verdict and worst((before or Verdict.PASS, now.verdict)) != (before or Verdict.PASS):
        is_mesh_alone = remeshed and was is not None and was.limit == now.limit
        if not (is_mesh_alone and now.verdict is Verdict.INCONCLUSIVE):
            faults.append(_worse_verdict(was, now))
    return faults


def _worsening(was: float, now: float, entry: Entry) -> float:
    """The move towards failure of a value, or towards leniency of a limit, as a share."""
    return _change(was, now) * (1 if entry.limit_is == "maximum" else -1)


def _change(was: float, now: float) -> float:
    if was == now:
        return 0
    return (now - was) / abs(was) if 0 < abs(was) < math.inf else math.copysign(math.inf, now - was)


def _move(was: float, now: float, unit: str) -> str:
    digits = 4 if abs(_change(was, now)) > 0.002 else 6
    values = f"from {quantity(was, unit, digits)} to {quantity(now, unit, digits)}"
    return f"{'rose' if now > was else 'fell'} {values} ({_change(was, now):+.1%})"


def _worse_verdict(was: Entry | None, now: Entry) -> str:
    state = f"{now.verdict} at {quantity(now.number, now.unit)}"
    if now.limit is not None:
        state += f" against {quantity(now.limit, now.unit)}"
    if was is None or was.verdict is None:
        return f"a new check gives {state}"
    return f"the verdict went from {was.verdict} at {quantity(was.number, was.unit)} to {state}"
