"""What fatigue, vibration and buckling add to a plan. It needs no mesh, so mistakes show early."""

from dataclasses import replace

from bogiefem.checks.criteria import Criteria
from bogiefem.checks.fatigue.duty import Duty, plan_duty
from bogiefem.core.errors import naming
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import AtRest, Loading, LowestFrequency, fit_suffixes
from bogiefem.materials import Material


def completed(loading: Loading, derived: Loading, criteria: Criteria) -> Loading:
    """With what the built-in part knows of its service, and fit for a study of modes alone."""
    vibration, cases = criteria.vibration, loading.cases
    if not cases and vibration and not (criteria.fatigue or criteria.buckling):
        cases = (AtRest(name="at_rest"),)
    is_as_derived = loading.supports == derived.supports and vibration and not vibration.free
    suffixes = fit_suffixes(loading.contacts)
    return replace(
        loading,
        cases=cases,
        counterparts=tuple(
            counterpart
            for counterpart in loading.counterparts
            if is_as_derived or not isinstance(counterpart.measure, LowestFrequency)
        ),
        cycles=derived.cycles,
        struts={case + s: check for case, check in derived.struts.items() for s in suffixes},
        stable_by_hand=frozenset(
            case + s for case in (*derived.struts, *derived.stable_by_hand) for s in suffixes
        ),
        is_guided=derived.is_guided or criteria.guided,
    )


def plan_further(
    sheet: Sheet, criteria: Criteria, material: Material, loading: Loading
) -> Duty | None:
    if criteria.buckling:
        with naming("checks.buckling"):
            criteria.buckling.chosen(loading)
    with naming("checks.fatigue"):
        return plan_duty(sheet, criteria.fatigue, material, loading) if criteria.fatigue else None
