"""The verdict on each case's stress, and what would settle an open one."""

from collections.abc import Iterator

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, Priority, SizeRequest
from bogiefem.checks.judging import if_proven, judge, noted
from bogiefem.checks.strength.feather_edges import feather_zones, with_feather_edges
from bogiefem.checks.strength.open_edges import with_singular_edges
from bogiefem.core.formatting import format_point
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.loadcases.cases import AtRest
from bogiefem.stresses.bands import Band
from bogiefem.stresses.refinement.sizes import is_minor, stress_sizes


class StrengthAssessment(Assessment):
    def __init__(self, context: Context) -> None:
        self._level, self._cases = context.level, context.loading.cases
        self._bands = [self._level.stress_band(case) for case in range(len(self._cases))]
        self._allowables = [context.allowable(case) for case in range(len(self._cases))]
        used = max(band.floor / a for band, a in zip(self._bands, self._allowables, strict=True))
        # A case that stays below its entry neither fails nor governs.
        self._governing = [min(used, 1) * allowable for allowable in self._allowables]

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        is_open = any(map(Band.straddles, self._bands, self._allowables))
        first = Priority.VERDICT if is_open else Priority.GOVERNING_VALUE
        for case, (band, allowable) in enumerate(zip(self._bands, self._allowables, strict=True)):
            priority = first if band.ceiling >= self._governing[case] else Priority.OTHER_VALUE
            sizes = stress_sizes(self._level, case, allowable, tolerance)
            if band.floor > allowable:  # no pass, and a feather edge's peak decides nothing
                for zone in feather_zones(self._level, self._cases[case]).values():
                    sizes[zone] = np.inf
            yield SizeRequest(sizes, priority, case)

    def significant_cases(self) -> set[int]:
        return {c for c, band in enumerate(self._bands) if not is_minor(band, self._governing[c])}

    def conclude(self, findings: Findings) -> None:
        level = self._level
        for index, case in enumerate(self._cases):
            if isinstance(case, AtRest) and not level.solution.cases[index].displacement.any():
                continue
            check = with_singular_edges(self._check(index, findings.cure), level, index)
            check = with_feather_edges(check, level, index, case)
            findings.checks.append(if_proven(check, level.model, index, findings))

    def _check(self, case: int, cure: str) -> Check:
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
        return check
