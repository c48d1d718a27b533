"""Welds as a kind of check."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from bogiefem.checks.display import Field
from bogiefem.checks.fatigue.kind import FatigueCriteria
from bogiefem.checks.kind import CheckKind, Quantity, Stored
from bogiefem.checks.welds.duty import WeldDuty, plan_welds
from bogiefem.core.errors import InputError
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context


class WeldKind(CheckKind[FatigueCriteria, WeldDuty]):
    criteria = FatigueCriteria
    quantities = (
        Quantity(
            "weld", "the allowable range, under “Weld strength”", tolerance=0.03, is_optional=True
        ),
    )
    fields = (
        Field("weld utilisation", "", "weld_utilisation", is_on_edges=True),
        Field("hot-spot stress range", "MPa", "hot_spot_range", is_on_edges=True),
        Field("toes that cannot be read", "", "weld_unread", is_on_edges=True),
    )
    summary: ClassVar = {"welds": ()}

    def adjusted(self, criteria: FatigueCriteria, loading: Loading, derived: Loading) -> Loading:
        """A built-in part has its welds also where only its static strength is asked for."""
        if criteria.fatigue is None and loading.welds != derived.welds:
            raise InputError(
                "welds are judged for the study's fatigue cycles, and it has none. Add "
                '[checks.fatigue], with between = ["a", "b"] unless the part has cycles of its own.'
            )
        return loading

    def plan(
        self, criteria: FatigueCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> WeldDuty | None:
        if criteria.fatigue is None or not loading.welds:
            return None
        return plan_welds(sheet, criteria.fatigue, materials, loading)

    def assess(self, plan: WeldDuty, context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.welds.assessment import WeldAssessment

        with context.stage("fatigue", "judging the welds"):
            return WeldAssessment(context, plan, earlier[-1] if earlier else None)

    def field_limits(self, summary: Stored) -> Mapping[str, float | None]:
        return {"weld_utilisation": 1}


KIND = WeldKind()
