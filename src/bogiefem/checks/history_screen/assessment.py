"""The screen of the load histories. It is repeated only if the first mesh is too coarse."""

import functools
from dataclasses import dataclass

from bogiefem.checks.assessment import Assessment, Context, Findings
from bogiefem.checks.eigen.held_part import held_part
from bogiefem.checks.history_screen.plan import Screened
from bogiefem.checks.history_screen.resonance import warning_of_resonance
from bogiefem.checks.history_screen.stability import Stability, stability_of
from bogiefem.checks.judging import CYCLIC, without_passes
from bogiefem.core.errors import BogiefemError
from bogiefem.solver.eigen.problems import rough_frequency


@dataclass(frozen=True)
class ScreenRecord:
    warnings: list[str]
    stabilities: list[Stability]
    obstacle: str = ""


class HistoryScreen(Assessment):
    def __init__(self, plan: Screened, context: Context, last: ScreenRecord | None) -> None:
        if last and not last.obstacle and all(each.is_settled for each in last.stabilities):
            self._found = last
            return
        try:
            self._found = _screen(plan, context)
        except (BogiefemError, MemoryError) as error:
            self._found = ScreenRecord([], [], str(error) or "memory ran out.")

    def record(self) -> ScreenRecord:
        return self._found

    def conclude(self, findings: Findings) -> None:
        found, notes = self._found, {}
        findings.warnings += found.warnings
        failure = (
            f"the histories could not be screened for buckling and vibration: {found.obstacle}"
        )
        for check in (each for each in findings.checks if each.kind in CYCLIC):
            doubts = [failure] if found.obstacle else [s.doubt(check) for s in found.stabilities]
            if any(doubts):
                notes[check] = next(filter(None, doubts))
        findings.checks = without_passes(findings.checks, notes)


def _screen(plan: Screened, context: Context) -> ScreenRecord:
    level, found = context.level, ScreenRecord([], [])
    held = functools.lru_cache(maxsize=1)(functools.partial(held_part, level, context.loading))
    frequency = functools.cache(lambda case: rough_frequency(held(case)))
    for history in plan.histories:
        # Contacts are closed as in the case of the one channel that they allow.
        case = level.model.case_names.index(history.cases[0]) if level.part.interfaces else 0
        if history.step and (warning := warning_of_resonance(history, frequency(case))):
            found.warnings.append(warning)
        if not plan.is_guided:
            structure = functools.partial(held, case)
            found.stabilities.append(stability_of(history, plan.steady, context, structure))
    return found
