"""The screen of the load histories, whose worst instants lie beyond any of the study's cases.

Those instants are solved as cases of their own, and meet the screens that every case does. That is
done on the first mesh, and again only while it is too coarse to decide.
"""

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from bogiefem.checks.assessment import Assessment, Context, Findings, SizeRequest
from bogiefem.checks.buckling.table import GUIDED, BucklingCriteria
from bogiefem.checks.buckling_screen.assessment import Screen
from bogiefem.checks.deflection.assessment import DeflectionAssessment
from bogiefem.checks.eigen.held_part import held_part
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.checks.history_screen.instants import instants_of
from bogiefem.checks.history_screen.plan import Screened
from bogiefem.checks.history_screen.resonance import warning_of_resonance
from bogiefem.checks.judging import CYCLIC, without_pass
from bogiefem.checks.large_deflections import large_deflections
from bogiefem.core.errors import BogiefemError, InputError
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.combinations import sum_of
from bogiefem.solver.eigen.problems import rough_frequency

_AMPLE = 50  # above this buckling factor, bending grows by under 2 %, which is left out


@dataclass(frozen=True, eq=False)
class Screening:
    """It holds on to its own mesh, as its doubts depend on the last mesh's checks."""

    instants: Loading
    screen: Screen
    stand_ins: list[Check]  # a pass for each instant, which the screens may withdraw
    warnings: list[str]


class HistoryScreen(Assessment):
    def __init__(self, plan: Screened, context: Context, last: Screening | None) -> None:
        self._found, self._obstacle = last, ""
        if last and all(each.is_settled for each in last.screen.record().values()):
            return
        try:
            self._found = _screening(plan, context, last)
        except (BogiefemError, MemoryError) as error:
            self._found, self._obstacle = None, str(error) or "memory ran out."

    def record(self) -> Screening | None:
        return self._found

    def size_requests(self, tolerance: float) -> Iterable[SizeRequest]:
        return self._found.screen.size_requests(tolerance) if self._found else ()

    def conclude(self, findings: Findings) -> None:
        doubt = f"the histories could not be screened for buckling and vibration: {self._obstacle}"
        factors = dict[str, float]()
        if found := self._found:
            findings.warnings += found.warnings
            cyclic = [check for check in findings.checks if check.kind in CYCLIC]
            own = replace(findings, checks=[*cyclic, *found.stand_ins], warnings=[])
            found.screen.conclude(own)
            screened = dict(zip(cyclic, own.checks, strict=False))
            findings.checks = [screened.get(check, check) for check in findings.checks]
            withdrawn = (c for c in own.checks[len(cyclic) :] if c.verdict is not Verdict.PASS)
            doubt = next((f"in '{check.case}', {check.note}" for check in withdrawn), "")
            cases, known = found.instants.cases, found.screen.record()
            factors = {cases[n].name: f.factor.band.value for n, f in known.items() if f.factor}
        findings.checks = [
            without_pass(check, note)
            if check.kind in CYCLIC and (note := doubt or _doubt_on_growth(check, factors))
            else check
            for check in findings.checks
        ]


def _doubt_on_growth(check: Check, factors: dict[str, float]) -> str:
    name, factor = min(factors.items(), key=lambda each: each[1], default=("", math.inf))
    if not 1 < factor < _AMPLE or check.value * (1 + check.error) <= check.limit * (1 - 1 / factor):
        return ""
    found = f"in '{name}', second order may raise the bending by {1 / (factor - 1):.1%}."
    return f"{found} Stiffen the part, or add:\n{GUIDED}"


def _screening(plan: Screened, context: Context, last: Screening | None) -> Screening:
    with context.stage("fatigue", "screening the histories"):
        instants, warnings = (last.instants, last.warnings) if last else _search(plan, context)
        # The instants are to stay below the yield strength, and not below the allowable.
        zones = context.level.criteria.exclude
        criteria = BucklingCriteria(safety_factor=1, exclude=zones, guided=plan.is_guided)
        assert context.solve_other is not None
        level = context.solve_other(instants, criteria)
    own = Context(level, instants, context.stage)
    own.assessments.append(DeflectionAssessment({}, own, None))
    stand_ins = [
        replace(
            Check.against(Limit(math.inf), "", case.name, 0, "MPa", "stress"),
            body=level.name_of(level.bodies[0]),
        )
        for case in instants.cases
    ]
    screen = Screen(criteria, own, last.screen.record() if last else {})
    if not last:
        warnings += large_deflections(level)
    return Screening(instants, screen, stand_ins, warnings)


def _search(plan: Screened, context: Context) -> tuple[Loading, list[str]]:
    """The instants as cases, and the warnings of resonance."""
    level, loading, cases, warnings = context.level, context.loading, list[Case](), []
    held = functools.lru_cache(maxsize=1)(functools.partial(held_part, level, loading))
    frequency = functools.cache(lambda case: rough_frequency(held(case)))
    for history in plan.histories:
        # Contacts are closed as in the case of the one channel that they allow.
        case = level.model.case_names.index(history.cases[0]) if level.part.interfaces else 0
        if history.step and (warning := warning_of_resonance(history, frequency(case))):
            warnings.append(warning)
        samples = instants_of(history, plan.steady, context, functools.partial(held, case))
        cases += _as_cases(history, samples, plan.steady, loading)
    if not cases:
        raise InputError("their channels cancel at every instant. Check their signs.")
    return replace(loading, cases=tuple(cases), struts={}, stable_by_hand=frozenset()), warnings


def _as_cases(
    history: LoadHistory, samples: Iterable[int], steady: str | None, loading: Loading
) -> Iterator[Case]:
    known = {case.name: case for case in loading.cases}
    for sample in samples:
        terms = [(known[name], f) for name, f in history.combination(sample, steady).items()]
        yield sum_of(Case(name=f"{history.name} at {history.instant(sample)}"), terms)
