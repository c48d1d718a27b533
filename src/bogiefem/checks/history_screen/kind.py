"""The screen of load histories as a kind of check. It only warns, and withdraws passes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bogiefem.checks.buckling.table import BucklingCriteria
from bogiefem.checks.fatigue.duty import load_histories
from bogiefem.checks.fatigue.kind import FatigueCriteria
from bogiefem.checks.history_screen.plan import Screened
from bogiefem.checks.kind import CheckKind
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context


class _Criteria(FatigueCriteria, BucklingCriteria):
    """It has no keys of its own."""


class HistoryScreenKind(CheckKind[_Criteria, Screened]):
    def plan(
        self, criteria: _Criteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> Screened | None:
        if not (criteria.fatigue and criteria.fatigue.histories):
            return None
        return Screened(load_histories(criteria.fatigue), criteria.fatigue.steady, criteria.guided)

    def assess(self, plan: Screened, context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.history_screen.assessment import HistoryScreen

        return HistoryScreen(plan, context, earlier[-1] if earlier else None)


KIND = HistoryScreenKind()
