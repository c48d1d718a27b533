"""What the screen for buckling does to the verdicts: a pass that it doubts is inconclusive."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogiefem.checks.assessment import Context
from bogiefem.checks.buckling.case_modes import needed_factor
from bogiefem.checks.buckling.factor import Factor
from bogiefem.checks.buckling.mirrored import HiddenModes
from bogiefem.checks.buckling.second_order import SecondOrder
from bogiefem.checks.buckling.table import DEFAULT_FACTOR, GUIDED, BucklingCriteria
from bogiefem.checks.eigen.spectrum import SpectrumRecord
from bogiefem.checks.judging import STATIC, without_passes
from bogiefem.checks.limit_load.stability import needed_for_limit_loads
from bogiefem.core.errors import BogiefemError
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.stresses.model_level import ModelLevel

_WHIRL = "A part that spins whirls at about its speed times the root of that factor. "


@dataclass(frozen=True)
class Finding:
    """Of one case. It has no factor if the screen could not be done."""

    factor: Factor | None
    needed: float = 0  # the elastic factor that clears the case
    record: SpectrumRecord | None = None
    is_locked: bool = False  # a thin wall may hide a mode below the needed factor
    obstacle: str = ""
    is_waiting: bool = False  # for a finer mesh to narrow the stress, and with it what is needed

    @classmethod
    def failed(cls, error: Exception) -> "Finding":
        return cls(None, obstacle=str(error) or "memory ran out.")

    @property
    def is_settled(self) -> bool:
        return self.factor is None or not self.factor.band.straddles(self.needed)

    @property
    def doubt(self) -> str:
        if self.factor is None:
            return f"the part could not be screened for buckling: {self.obstacle}"
        if (band := self.factor.band).floor >= self.needed:
            return ""
        value, floor, needed = (format_number(x, 3) for x in (band.value, band.floor, self.needed))
        found = f"is {value} or less" if band.value < self.needed else f"may be as low as {floor}"
        found += " in a thin wall" * (self.is_locked and band.value >= self.needed)
        why = ", as it yields first" * (self.needed > DEFAULT_FACTOR)
        return f"the part may buckle: its elastic factor {found}, and it needs {needed}{why}."


def needed_in_screen(context: Context, case: int, stress: float, strength: float = 0) -> float:
    """The elastic factor that clears a case, whose mode is at that stress [MPa].

    The yield `strength` is by default the least of any body.
    """
    strength = strength or context.level.strength
    least = max(DEFAULT_FACTOR, needed_to_yield(context).get(case, 0))
    return needed_factor(least, context.safety_factor(case), stress, strength)


def needed_to_yield(context: Context) -> dict[int, float]:
    """The elastic factor for each case that passes by its limit load."""
    needed = needed_for_limit_loads(
        c for each in context.assessments for c in each.settled_checks()
    )
    return {context.level.model.case_names.index(name or ""): f for name, f in needed.items()}


def screened(
    checks: Sequence[Check],
    findings: Mapping[int, Finding],
    criteria: BucklingCriteria,
    context: Context,
    gains: Mapping[str, float],
) -> list[Check]:
    level, loading = context.level, context.loading
    passes = [c for c in checks if c.kind in STATIC and c.verdict is Verdict.PASS]
    mirrors, second_order = (
        HiddenModes(level, loading, DEFAULT_FACTOR, criteria.guided),
        SecondOrder(context),
    )
    notes: dict[Check, str] = {}
    for case, finding in findings.items():
        if not (own := [check for check in passes if check.case == loading.cases[case].name]):
            continue
        cure, column = _cure(criteria, level, own[0]), mirrors.lowest(case)
        if column and column.factor < needed_in_screen(context, case, column.stress):
            notes |= dict.fromkeys(own, f"{column.finding} {column.cure}, or add:\n{GUIDED}")
        elif finding.factor is None or finding.doubt:
            whirl = _WHIRL * loading.cases[case].spins
            notes |= dict.fromkeys(own, f"{finding.doubt} {whirl}{cure}")
        else:
            try:
                grown = second_order.checks(checks, case, finding.factor, "")
                notes |= second_order.doubts_on_fatigue(checks, case, finding.factor, gains)
            except (BogiefemError, MemoryError) as error:
                notes |= dict.fromkeys(own, f"{Finding.failed(error).doubt} {cure}")
                continue
            for first, second in grown.items():
                if second.verdict is not Verdict.PASS:
                    notes[first] = f"{_growth(second)} {cure}"
    return without_passes(checks, notes)


def _growth(second: Check) -> str:
    return (
        "the loads act on the deflected part, which by second-order theory raises this to "
        f"{format_number(second.value, 4)} {second.unit} ±{second.error:.1%}."
    )


def _cure(criteria: BucklingCriteria, level: ModelLevel, check: Check) -> str:
    if math.isinf(check.limit):  # it only stands for an instant of a history
        return f"Stiffen the part, or add:\n{GUIDED}"
    if check.kind != "stress":
        return f"Stiffen the part, judge this case without the limit load, or add:\n{GUIDED}"
    if criteria.buckling:
        return (
            f"To settle the check, add '{check.case}' to checks.buckling.cases, or add:\n{GUIDED}"
        )
    if level.part.interfaces:
        return f"Stiffen the part, check it in a study without contact, or add:\n{GUIDED}"
    full = "  [checks.buckling]"
    if level.model.supporting_contacts:
        full += '  # with kind = "pinned" in place of the contact that holds the part'
    return f"To settle the check, add one of these:\n{full}\n{GUIDED}"
