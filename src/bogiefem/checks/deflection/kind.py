"""Deflection as a kind of check."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from bogiefem.checks.deflection.table import DeflectionCriteria, Limits
from bogiefem.checks.kind import CheckKind, Quantity, Stored, Watched
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context
    from bogiefem.loadcases.model import Model


class DeflectionKind(CheckKind[DeflectionCriteria, Limits]):
    criteria = DeflectionCriteria
    quantities = (Quantity("deflection", "stated in the study, under [checks]", tolerance=0.02),)

    def plan(
        self, criteria: DeflectionCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> Limits:
        return criteria.deflection_limits

    def validate(self, plan: Limits, model: Model) -> None:
        for limit in plan.values():
            if limit.face:
                model.part.mesh.face(limit.face)

    def assess(self, plan: Limits, context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.deflection.assessment import DeflectionAssessment

        return DeflectionAssessment(plan, context, earlier[-1] if earlier else None)

    def checks_of_each_case(self, plan: Limits) -> Iterable[str]:
        return plan

    def field_limits(self, summary: Stored) -> Mapping[str, float | None]:
        return {"deflection": summary["study"]["checks"].get("max_deflection")}

    def watched(self, summary: Stored) -> Mapping[str, Watched]:
        return {
            f"deflection, {case['name']}": Watched("deflection", case["max_deflection_mm"], "mm")
            for case in summary["cases"]
        }


KIND = DeflectionKind()
