"""Natural frequencies as a kind of check."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from bogiefem.checks.eigen.common import MODE_SHAPE, require_linear_supports, require_no_contact
from bogiefem.checks.kind import CheckKind, Quantity, Stored, Watched
from bogiefem.checks.vibration.table import LOWEST, Vibration
from bogiefem.core.errors import naming
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import AtRest, Loading, LowestFrequency
from bogiefem.materials import Materials
from bogiefem.stresses.criteria import StressCriteria

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context
    from bogiefem.loadcases.model import Model


class VibrationCriteria(StressCriteria):
    vibration: Vibration | None = None


class VibrationKind(CheckKind[VibrationCriteria, Vibration]):
    criteria = VibrationCriteria
    quantities = (
        Quantity("frequency", "stated in the study, under [checks.vibration]", tolerance=0.01),
    )
    fields = (MODE_SHAPE,)
    summary: ClassVar = {"modes": ()}

    def adjusted(self, criteria: VibrationCriteria, loading: Loading, derived: Loading) -> Loading:
        """It needs no loads. A frequency by hand holds only for the bare part on its supports."""
        table, counterparts = criteria.vibration, loading.counterparts
        is_as_by_hand = loading.supports == derived.supports and not loading.masses
        if not (table and not table.free and is_as_by_hand):
            counterparts = tuple(
                c for c in counterparts if not isinstance(c.measure, LowestFrequency)
            )
        cases = loading.cases or ((AtRest(name="at_rest"),) if table else ())
        return replace(loading, cases=cases, counterparts=counterparts)

    def plan(
        self, criteria: VibrationCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> Vibration | None:
        if table := criteria.vibration:
            with naming("checks.vibration"):
                require_no_contact(
                    (replace(loading, supports=()) if table.free else loading).one_way
                )
        return table

    def validate(self, plan: Vibration, model: Model) -> None:
        if not plan.free:
            require_linear_supports(model)

    def assess(self, plan: Vibration, context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.vibration.assessment import VibrationAssessment

        with context.stage("modes", "finding the natural frequencies"):
            return VibrationAssessment(plan, context, earlier[-1] if earlier else None)

    def watched(self, summary: Stored) -> Mapping[str, Watched]:
        return {
            ", ".join(LOWEST): Watched(
                "frequency", mode["frequency_hz"], "Hz", mode["error"], is_minimum=True
            )
            for mode in summary.get("modes", ())[:1]
        }


KIND = VibrationKind()
