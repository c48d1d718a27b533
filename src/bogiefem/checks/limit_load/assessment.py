"""The verdict on each case's limit load, which takes the place of that on its elastic peak."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from bogiefem.checks.assessment import Assessment, Context, Findings
from bogiefem.checks.buckling.table import GUIDED
from bogiefem.checks.judging import TOO_CLOSE, judge, noted, without_pass
from bogiefem.checks.limit_load.extrapolation import MeshStep
from bogiefem.checks.limit_load.response import PlasticZone, UnderLoad
from bogiefem.checks.limit_load.search import Found, Outcome
from bogiefem.checks.limit_load.summary import NOT_COVERED, LimitLoadResult, section
from bogiefem.checks.limit_load.table import NAME, QUANTITY, LimitLoadPlan
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.stresses.bands import Band

_MOST_STRAIN = 0.02  # in the plastic zone under the applied load, on average. It is a judgement


class LimitLoadAssessment(Assessment):
    def __init__(
        self, plan: LimitLoadPlan, context: Context, outcomes: Mapping[int, Outcome]
    ) -> None:
        self._plan, self._context, self._outcomes = plan, context, outcomes
        self._checks = {case: self._check(case) for case in sorted(outcomes)}

    def settled_checks(self) -> Iterable[Check]:
        return self._checks.values()

    def record(self) -> Mapping[int, Outcome]:
        return self._outcomes

    def conclude(self, findings: Findings) -> None:
        names, layers, results = self._context.level.model.case_names, dict[Found, str](), []
        for case, check in self._checks.items():
            found, layer = self._outcomes[case].found, None
            if isinstance(found, Found):
                layer = layers[found] = layers.get(found) or self._layer(findings, case, found)
            results.append(self._result(findings, case, layer))
            findings.checks = [
                _with_permanent_set(each, results[-1]) if each.case == check.case else each
                for each in findings.checks
                if (each.kind, each.case) != ("stress", check.case)
            ]
        findings.checks += self._checks.values()
        if unscaled := [names[case] for case in self._plan.required if case not in self._checks]:
            findings.warnings.append(
                f"No force strains the part in {', '.join(unscaled)}, and moves and temperatures "
                "cause no collapse. So there is no limit load, and the elastic stress is judged."
            )
        if results:
            findings.warnings.append(NOT_COVERED)
            findings.summary["limit_load"] = tuple(results)
            findings.sections.append(section(results))

    def _check(self, case: int) -> Check:
        name, outcome = self._context.loading.cases[case].name, self._outcomes[case]
        limit, found = Limit(self._plan.required[case], is_minimum=True), outcome.found
        if isinstance(found, str):
            check = Check.against(limit, NAME, name, 1 / self._used(case), "", QUANTITY)
            note = f"no limit load was found, and this is the factor at first yield: {found}"
            return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)
        band = Band(*(end / outcome.scale for end in vars(found.band).values()))
        cure = found.obstacle or TOO_CLOSE
        if found.leans:
            cure = "Strengthen the part, or leave out the spring or the stop that it leans on."
        check = judge(band, limit, NAME, name, "", QUANTITY, cure)
        if np.isinf(band.ceiling):
            check = noted(check, "this is only a lower bound, as the case is clearly settled.")
        if found.leans:
            check = noted(check, "from here on the part yields far, onto its springs or contacts.")
        if band.floor * found.sway < limit.value and not self._context.loading.is_guided:
            check = without_pass(
                check,
                "the loads gain a lever as the part sways or tilts, which may lower this to "
                f"{format_number(band.floor * found.sway, 3)}. Stiffen the part, or add:\n{GUIDED}",
            )
        strain = found.under_load[case].plastic_strain
        note = (
            f"the applied load, with its moves and temperatures, strains the plastic zone by "
            f"{strain:.1%}, which the material may not bear. Reduce them, or make the part softer."
        )
        return without_pass(check, note) if strain > _MOST_STRAIN else check

    def _used(self, case: int) -> float:
        """The elastic peak over the yield strength, in the body that is nearest to that."""
        level = self._context.level
        return max(level.stress_band(case).value / level.strength, 1e-12)

    def _result(self, findings: Findings, case: int, layer: str | None) -> LimitLoadResult:
        check, scale, found = self._checks[case], *vars(self._outcomes[case]).values()
        elastic = findings.cases[self._context.loading.cases[case].name]
        result = LimitLoadResult(
            elastic.name,
            required=check.limit,
            peak_von_mises_mpa=elastic.peak_von_mises_mpa,
            peak_singular=elastic.peak_singular,
        )
        if isinstance(found, str):
            return result
        loaded: UnderLoad = found.under_load[case]
        return replace(
            result,
            factor=check.value,
            error=check.error,
            is_bound=bool(np.isinf(found.band.ceiling)),
            first_yield_factor=loaded.first_yield(self._used(case)),
            permanent_set_mm=loaded.permanent_set,
            at_mm=tuple(found.zone.centre.tolist()),
            layer=layer,
            meshes=tuple(
                MeshStep(step.dofs, step.factor / scale, step.extrapolated / scale)
                for step in found.steps
            ),
            curve=tuple((deflection, load / scale) for deflection, load in found.curve),
        )

    def _layer(self, findings: Findings, case: int, found: Found) -> str:
        name, zone = self._context.loading.cases[case].name, found.zone
        load = format_number(found.curve[-1][1] / self._outcomes[case].scale, 3)
        when = f"at {load} times its loads" if np.isinf(found.band.ceiling) else "at collapse"
        shares, motions = self._on_the_last_mesh(zone)
        arrays = {"plastic_zone": shares, "mechanism": motions}
        caption = f"Plastic zone of {name}, {when}"
        return findings.add_layer(f"limit_load_{name}", caption, zone.centre, arrays)

    def _on_the_last_mesh(self, zone: PlasticZone) -> tuple[Floats, Floats]:
        bodies = self._context.level.part.bodies
        nearest = [
            KDTree(nodes).query(body.mesh.nodes)[1]
            for nodes, body in zip(zone.nodes, bodies, strict=True)
        ]
        shares, motions = (
            np.concatenate([own[at] for own, at in zip(arrays, nearest, strict=True)])
            for arrays in (zone.shares, zone.motions)
        )
        return shares, motions


def _with_permanent_set(check: Check, result: LimitLoadResult) -> Check:
    """A deflection is elastic, and yielding adds to it."""
    added = np.inf if result.permanent_set_mm is None else 2 * result.permanent_set_mm
    if check.kind != "deflection" or check.value * (1 + check.error) + added <= check.limit:
        return check
    amount = "any amount" if np.isinf(added) else f"up to {format_number(added, 3)} mm"
    return without_pass(check, f"the part yields, which may add {amount}. Strengthen it.")
