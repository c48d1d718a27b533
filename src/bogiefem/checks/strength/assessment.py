"""The verdict on each case's stress, and what would settle an open one."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, Priority, SizeRequest
from bogiefem.checks.judging import if_proven, judge, noted, of_body
from bogiefem.checks.strength.feather_edges import feather_zones, with_feather_edges
from bogiefem.checks.strength.open_edges import with_singular_edges
from bogiefem.core.formatting import format_point
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.loadcases.cases import AtRest
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.refinement.sizes import is_minor, stress_sizes
from bogiefem.stresses.stiffening import softening_share
from bogiefem.stresses.toes.toe_level import ToeLevel


class StrengthAssessment(Assessment):
    def __init__(self, context: Context) -> None:
        self._context, level = context, context.level
        self._bodies = [_BodyStrength(context, body) for body in level.bodies]

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        level = self._context.level
        for body, place in zip(self._bodies, level.part.places, strict=True):
            for request in body.size_requests(tolerance):
                sizes = np.full(len(level.mesh.nodes), np.inf)
                sizes[place.nodes] = request.sizes
                yield replace(request, sizes=sizes)
        if level.toes:
            yield from self._at_toes(level.toes)

    def _at_toes(self, toes: ToeLevel) -> Iterator[SizeRequest]:
        """Only for the verdict, and in all the cases at once: they mostly ask for the same."""
        level, wanted = self._context.level, np.full(len(toes.coarseness), np.inf)
        for body in level.bodies:
            welded = body.estimator.welded
            own = welded.flanks[~body.estimator.excluded.nodes[welded.middles]]
            for case, bands in enumerate(welded.cases):
                allowable = self._context.allowable(case, body)
                if body.stress_band(case).straddles(allowable):
                    wanted[own] = np.minimum(wanted, toes.to_decide(bands, allowable))[own]
        yield SizeRequest.at_points(level.mesh, toes.size_points(wanted), Priority.VERDICT)

    def significant_cases(self) -> set[int]:
        return {case for body in self._bodies for case in body.significant_cases()}

    def conclude(self, findings: Findings) -> None:
        level = self._context.level
        for index, case in enumerate(self._context.loading.cases):
            if isinstance(case, AtRest) and not level.solution.cases[index].displacement.any():
                continue
            share = functools.cache(functools.partial(_softening, level, index))
            for body, own in zip(level.bodies, self._bodies, strict=True):
                if body.estimator.excluded.nodes.all():
                    continue
                check = with_singular_edges(own.check(index, findings.cure), body, index, share)
                check = if_proven(
                    with_feather_edges(check, body, index, case), level.model, index, findings
                )
                findings.checks.append(of_body(check, level.name_of(body)))


def _softening(level: ModelLevel, case: int) -> float:
    return softening_share(level.part, level.solution.cases[case].mechanical)


class _BodyStrength:
    def __init__(self, context: Context, level: MeshLevel) -> None:
        self._level, self._cases = level, context.loading.cases
        self._bands = [level.stress_band(case) for case in range(len(self._cases))]
        self._assembly = context.level
        self._allowables = [context.allowable(case, level) for case in range(len(self._cases))]
        used = max(band.floor / a for band, a in zip(self._bands, self._allowables, strict=True))
        # A case that stays below its entry neither fails nor governs.
        self._governing = [min(used, 1) * allowable for allowable in self._allowables]

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        """For its own nodes."""
        is_open = any(map(Band.straddles, self._bands, self._allowables))
        first = Priority.VERDICT if is_open else Priority.GOVERNING_VALUE
        for case, (band, allowable) in enumerate(zip(self._bands, self._allowables, strict=True)):
            if self._assembly.is_idle(self._level, case) and not self._level.probes.watched:
                continue
            priority = first if band.ceiling >= self._governing[case] else Priority.OTHER_VALUE
            sizes = stress_sizes(self._level, case, allowable, tolerance)
            if band.floor > allowable:  # no pass, and a feather edge's peak decides nothing
                for zone in feather_zones(self._level, self._cases[case]).values():
                    sizes[zone] = np.inf
            yield SizeRequest(sizes, priority, case)

    def significant_cases(self) -> set[int]:
        return {c for c, band in enumerate(self._bands) if not is_minor(band, self._governing[c])}

    def check(self, case: int, cure: str) -> Check:
        level, name, limit = self._level, self._cases[case].name, Limit(self._allowables[case])
        check = judge(self._bands[case], limit, "von Mises", name, "MPa", "stress", cure)
        if face := level.underrated_face(case):
            found = f"this is what statics gives on the face '{face}'"
            check = noted(check, f"{found}, where the mesh shows less.")
        hidden = level.peaks[case].hidden.stresses
        if check.verdict is Verdict.INCONCLUSIVE and hidden.max() > limit.value:
            found = f"the elements at {format_point(level.mesh.nodes[hidden.argmax()])}"
            check = noted(
                check, f"{found} are too wide for the thin wall there to show its bending:"
            )
        narrow = level.in_narrow_contacts(case)
        if check.verdict is Verdict.INCONCLUSIVE and narrow.max() > limit.value:
            found = f"the contact at {format_point(level.mesh.nodes[narrow.argmax()])}"
            check = noted(check, f"{found} is narrower than its elements can show:")
        return check
