"""Linear buckling as a kind of check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from bogiefem.checks.buckling.table import BucklingCriteria
from bogiefem.checks.eigen.common import MODE_SHAPE, require_linear_supports, require_no_contact
from bogiefem.checks.kind import CheckKind, Quantity
from bogiefem.core.errors import naming
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context
    from bogiefem.loadcases.model import Model

_LIMIT_ORIGIN = "checks.buckling.min_factor; without it 3, or that of the hand check"


class BucklingKind(CheckKind[BucklingCriteria, BucklingCriteria]):
    criteria = BucklingCriteria
    quantities = (Quantity("buckling", _LIMIT_ORIGIN, tolerance=0.02),)
    fields = (MODE_SHAPE,)
    summary: ClassVar = {"buckling": ()}

    def adjusted(self, criteria: BucklingCriteria, loading: Loading, derived: Loading) -> Loading:
        return replace(loading, is_guided=loading.is_guided or criteria.guided)

    def plan(
        self, criteria: BucklingCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> BucklingCriteria | None:
        if criteria.buckling is None:
            return None
        loading.require_loads()
        with naming("checks.buckling"):
            criteria.buckling.chosen(loading)
            require_no_contact(loading.one_way)
        return criteria

    def validate(self, plan: BucklingCriteria, model: Model) -> None:
        require_linear_supports(model)

    def assess(
        self, plan: BucklingCriteria, context: Context, earlier: Sequence[Any]
    ) -> Assessment:
        from bogiefem.checks.buckling.assessment import BucklingAssessment

        with context.stage("modes", "finding the buckling factors"):
            return BucklingAssessment(plan, context, earlier[-1] if earlier else {})


KIND = BucklingKind()
