"""The screen for buckling as a kind of check. It has no checks, but withdraws passes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from bogiefem.checks.buckling.table import BucklingCriteria
from bogiefem.checks.kind import CheckKind, Stored
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context


class ScreenKind(CheckKind[BucklingCriteria, BucklingCriteria]):
    criteria = BucklingCriteria
    seldom_refines = True

    def plan(
        self, criteria: BucklingCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> BucklingCriteria:
        return criteria

    def assess(
        self, plan: BucklingCriteria, context: Context, earlier: Sequence[Any]
    ) -> Assessment:
        from bogiefem.checks.buckling_screen.assessment import Screen

        context.cache.clear()  # the screen needs its memory
        return Screen(plan, context, earlier[-1] if earlier else {})

    def assumptions(self, criteria: BucklingCriteria) -> Iterable[str]:
        if criteria.guided:
            yield "The study states that the part is guided, so it is not screened for buckling."
        elif not criteria.buckling:
            yield (
                "Buckling is only screened for, in the cases that no hand check covers. "
                "A case that may buckle gets no pass."
            )

    def exemptions(self, criteria: Stored) -> Iterable[str]:
        return ["buckling, as the part is guided"] if criteria.get("guided") else []


KIND = ScreenKind()
