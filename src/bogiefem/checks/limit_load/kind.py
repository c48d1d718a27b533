"""The limit load as a kind of check."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from bogiefem.checks.case_choice import chosen_cases
from bogiefem.checks.display import Field, magnitudes
from bogiefem.checks.kind import CheckKind, Quantity, Stored
from bogiefem.checks.limit_load.table import QUANTITY, LimitLoadCriteria, LimitLoadPlan
from bogiefem.core.errors import InputError, naming
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.assembly.table import PART
from bogiefem.loadcases.cases import Loading, fit_suffixes
from bogiefem.materials import Materials

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context

_LIMIT_ORIGIN = "the safety factor"


class LimitLoadKind(CheckKind[LimitLoadCriteria, LimitLoadPlan]):
    criteria = LimitLoadCriteria
    quantities = (Quantity(QUANTITY, _LIMIT_ORIGIN, tolerance=0.03, is_optional=True),)
    fields = (
        Field("stress over yield strength", "", "plastic_zone"),
        Field("motion at collapse", "", "mechanism", magnitudes, is_shape=True),
    )
    summary: ClassVar = {"limit_load": ()}

    def plan(
        self, criteria: LimitLoadCriteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> LimitLoadPlan | None:
        if (table := criteria.limit_load) is None:
            return None
        loading.require_loads()
        with naming("checks.limit_load"):
            cases = chosen_cases(table.cases, loading)
            _require_ductility(materials)
        if any(material.is_ductile is None for material in materials.values()):
            sheet.warnings.append(
                "The limit load takes the material as ductile, which no grade confirms. If it "
                "stretches by 10 % or so before it breaks, state material.ductile = true."
            )
        if criteria.pulsating_factor < 1:
            sheet.warnings.append(
                "checks.pulsating_factor does not lower the limit load, which is for a load that "
                "comes once. Judge a load that repeats by its elastic stress, or in fatigue."
            )
        are_several = len(cases) > len(fit_suffixes(loading.fits))
        return LimitLoadPlan(
            {case: table.required(loading.cases[case], criteria) for case in cases},
            are_several if table.stop_early is None else table.stop_early,
        )

    def assess(self, plan: LimitLoadPlan, context: Context, earlier: Sequence[Any]) -> Assessment:
        """It refines meshes of its own, once, from the run's first."""
        from bogiefem.checks.limit_load.assessment import LimitLoadAssessment
        from bogiefem.checks.limit_load.search import find_limit_loads

        found = earlier[-1] if earlier else find_limit_loads(plan, context)
        return LimitLoadAssessment(plan, context, found)

    def assumptions(self, criteria: LimitLoadCriteria) -> Iterable[str]:
        if criteria.limit_load:
            yield (
                "In the cases that the limit load covers, the part may yield. It is taken as "
                "ideally plastic by von Mises, at small strain."
            )

    def exemptions(self, criteria: Stored) -> Iterable[str]:
        if (table := criteria.get("limit_load")) is not None:
            for case in table.get("cases") or ["every case"]:
                yield f"the elastic peak in {case}, by the limit load"


def _require_ductility(materials: Materials) -> None:
    for body, material in materials.items():
        if material.is_ductile is False:
            whose = "the material" if body == PART else f"the material of '{body}'"
            raise InputError(
                f"{whose} is brittle, or not known to be ductile, so the part may break before it "
                "collapses. Remove this table, and judge the elastic stress. If a test shows "
                "enough ductility, state ductile = true for the material."
            )


KIND = LimitLoadKind()
