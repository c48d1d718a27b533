"""Static strength as a kind of check. Every study with a part has it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from bogiefem.checks.kind import CheckKind, Quantity, Stored, name_in
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.assembly.table import PART
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials
from bogiefem.stresses.criteria import StressCriteria, zones_in_words

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context


class StrengthKind(CheckKind[StressCriteria, list[str]]):
    quantities = (Quantity("stress", "the allowable stress", tolerance=0.03),)

    def plan(
        self, criteria: StressCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> list[str]:
        """The names of each case's checks."""
        return [name_in("von Mises", None if body == PART else body) for body in materials]

    def assess(self, plan: list[str], context: Context, earlier: Sequence[Any]) -> Assessment:
        from bogiefem.checks.strength.assessment import StrengthAssessment

        return StrengthAssessment(context)

    def checks_of_each_case(self, plan: list[str]) -> Iterable[str]:
        return plan

    def assumptions(self, criteria: StressCriteria) -> Iterable[str]:
        yield (
            "Von Mises stress is judged against the allowable stress. It is averaged at the "
            "nodes, and its error is an estimate and no bound."
        )
        if criteria.singular == "structural":
            yield (
                "Where elastic stress has no finite value, the study has the structural stress "
                "judged in its stead. That suits a ductile part under static load."
            )

    def field_limits(self, summary: Stored) -> Mapping[str, float | None]:
        of_study = summary["allowable_mpa"]
        own = (case.get("allowable_mpa", of_study) for case in summary["cases"])
        return {"von_mises": min(own, default=of_study), "utilisation": 1}

    def exemptions(self, criteria: Stored) -> Iterable[str]:
        if criteria.get("singular") == "structural":
            yield "singular peaks"
        yield from zones_in_words(criteria)


KIND = StrengthKind()
