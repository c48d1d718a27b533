"""Fatigue as a kind of check."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from bogiefem.checks.display import Field
from bogiefem.checks.fatigue.duty import Duty, plan_duties
from bogiefem.checks.fatigue.histories.linearity import require_scalable_on
from bogiefem.checks.fatigue.table import Fatigue
from bogiefem.checks.kind import CheckKind, Quantity, Stored
from bogiefem.core.errors import InputError, naming
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import UNLOADED, Loading
from bogiefem.materials import Materials
from bogiefem.stresses.criteria import StressCriteria, zones_in_words

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context
    from bogiefem.loadcases.model import Model


class FatigueCriteria(StressCriteria):
    fatigue: Fatigue | None = None


class FatigueKind(CheckKind[FatigueCriteria, list[Duty]]):
    criteria = FatigueCriteria
    quantities = (
        Quantity("fatigue", "the allowable amplitude, under “Fatigue strength”", tolerance=0.03),
    )
    fields = (
        Field("fatigue utilisation", "", "fatigue_utilisation"),
        Field("stress amplitude", "MPa", "fatigue_amplitude"),
        Field("mean stress", "MPa", "fatigue_mean"),
        Field("Miner's sum", "", "damage"),
    )
    summary: ClassVar = {"fatigue": None}

    def plan(
        self, criteria: FatigueCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> list[Duty] | None:
        if criteria.fatigue is None:
            return None
        loading.require_loads()
        with naming("checks.fatigue"):
            return plan_duties(sheet, criteria.fatigue, materials, loading)

    def validate(self, plan: list[Duty], model: Model) -> None:
        """An interference that is only drawn is not known before the mesh is."""
        for history in plan[0].histories:
            with naming(f"checks.fatigue: history '{history.name}'"):
                require_scalable_on(history, model)
        cases = {case for pairs in plan[0].pairs.values() for pair in pairs for case in pair}
        if UNLOADED in cases - {*model.case_names}:
            for contact in (each for each in model.contacts if each.interferences.max() > 0):
                raise InputError(
                    f"checks.fatigue: the fit '{contact.name}' stresses the part even when it is "
                    f'{UNLOADED}. Add a case with name = "{UNLOADED}" and no loads.'
                )

    def assess(self, plan: list[Duty], context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.fatigue.assessment import FatigueAssessment

        with context.stage("fatigue", "finding the stress cycles"):
            return FatigueAssessment(context, plan, earlier)

    def assumptions(self, criteria: FatigueCriteria) -> Iterable[str]:
        if criteria.fatigue is None:
            return ["The FE model does not assess fatigue life."]
        return [
            "The fatigue check is for unwelded metal in dry air at room temperature, with many "
            "cycles of the loads named, and for the toes of any welds that the study lists. "
            "It does not cover the roots of welds, threads, fretting under a fit, rolling contact, "
            "corrosion or cracks. Only at a weld's toe does a structural stress stand for the peak."
        ]

    def field_limits(self, summary: Stored) -> Mapping[str, float | None]:
        life = (summary.get("fatigue") or {}).get("life") or {}
        return {"fatigue_utilisation": 1, "damage": life.get("allowed_damage")}

    def exemptions(self, criteria: Stored) -> Iterable[str]:
        return (f"{zone} for fatigue" for zone in zones_in_words(criteria.get("fatigue", {})))

    def loads_among(self, criteria: Stored) -> Stored:
        return {"fatigue": criteria["fatigue"]} if criteria.get("fatigue") else {}


KIND = FatigueKind()
