"""The buckling of the cases that [checks.buckling] covers, on one mesh."""

from collections.abc import Iterator, Mapping

from bogiefem.checks.assessment import Assessment, Context, Findings, SizeRequest
from bogiefem.checks.buckling.case_buckling import CaseBuckling
from bogiefem.checks.buckling.case_modes import CaseModes
from bogiefem.checks.buckling.mirrored import HiddenModes
from bogiefem.checks.buckling.second_order import SecondOrder
from bogiefem.checks.buckling.summary import section
from bogiefem.checks.buckling.table import BucklingCriteria
from bogiefem.checks.eigen.modes import supported_structure, warn_of_symmetry
from bogiefem.checks.eigen.spectrum import FAR_ABOVE_LIMIT, SpectrumRecord
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.checks.judging import without_passes
from bogiefem.stresses.bands import Estimate


class BucklingAssessment(Assessment):
    def __init__(
        self, criteria: BucklingCriteria, context: Context, last: Mapping[int, SpectrumRecord]
    ) -> None:
        assert criteria.buckling is not None
        table, level, loading = criteria.buckling, context.level, context.loading
        self._context, self._required, self._is_guided = context, table.required, criteria.guided
        structure, walls = supported_structure(context), ThinWalls(level)
        self.cases: list[CaseBuckling] = []
        for case in table.chosen(loading):
            modes = CaseModes(level, table, structure, walls, loading, case, last.get(case))
            self.cases.append(CaseBuckling(level, table, loading, case, modes))
        # A factor far above both the lowest and the required one is not worth a finer mesh.
        found = [case for case in self.cases if len(case.spectrum.values)]
        near = FAR_ABOVE_LIMIT * max(
            table.required, min((c.spectrum.values[0] for c in found), default=0)
        )
        self._deciding = [
            case
            for case in self.cases
            if case.spectrum.is_unproven(case.limit)
            or (case in found and case.spectrum.lowest().floor < near)
        ]

    def record(self) -> dict[int, SpectrumRecord]:
        return {case.index: case.spectrum.record for case in self.cases}

    def estimates(self) -> dict[str, Estimate]:
        return {f"buckling factor, {c.name}": c.spectrum.estimate(c.limit) for c in self._deciding}

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        for case in self._deciding:
            yield SizeRequest(case.spectrum.wanted_sizes(tolerance, case.limit))

    def conclude(self, findings: Findings) -> None:
        level, loading, found = self._context.level, self._context.loading, []
        second_order = SecondOrder(self._context)
        mirrors = HiddenModes(level, loading, self._required, self._is_guided)
        for case in self.cases:
            found.append(case.conclude(findings, mirrors.lowest(case.index)))
            # At a factor of 1 the growth has no bound, and the buckling check does not pass.
            if case.name not in loading.stable_by_hand and case.spectrum.lowest().floor > 1:
                grown = second_order.checks(
                    findings.checks, case.index, case.modes.factor, findings.cure
                )
                notes = second_order.doubts_on_fatigue(
                    findings.checks, case.index, case.modes.factor, findings.gains
                )
                findings.checks = [*without_passes(findings.checks, notes), *grown.values()]
        findings.summary["buckling"] = tuple(found)
        findings.sections.append(section(found))
        warn_of_symmetry(findings, self._context)
