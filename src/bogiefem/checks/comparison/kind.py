"""The comparison with the hand calculation as a kind of check."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from bogiefem.checks.kind import CheckKind, Quantity
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Counterpart, Loading
from bogiefem.materials import Materials
from bogiefem.stresses.criteria import StressCriteria

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context

Counterparts = tuple[Counterpart, ...]


class ComparisonKind(CheckKind[StressCriteria, Counterparts]):
    # Its value is a difference near to nothing, whose relative change means nothing.
    quantities = (Quantity("agreement", "bogiefem's tolerance on agreement with statics", None),)
    summary: ClassVar = {"comparisons": ()}

    def plan(
        self, criteria: StressCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> Counterparts | None:
        return loading.counterparts or None

    def assess(self, plan: Counterparts, context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.comparison.assessment import ComparisonAssessment

        return ComparisonAssessment(plan, context)


KIND = ComparisonKind()
