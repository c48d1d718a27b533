"""Each case's limited deflections on one mesh, with their errors."""

from collections.abc import Iterator

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, Priority, SizeRequest
from bogiefem.checks.deflection.table import Limits
from bogiefem.checks.judging import if_proven, judge
from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Limit
from bogiefem.loadcases.cases import AtRest
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY
from bogiefem.stresses.refinement.sizes import (
    energy_steps,
    is_minor,
    least_tolerance,
    sizes_of_steps,
)

Deflections = list[dict[str, float]]  # [mm], for each case by the check's name


class DeflectionAssessment(Assessment):
    def __init__(self, limits: Limits, context: Context, last: Deflections | None) -> None:
        self._context, self._level, self._last = context, context.level, last
        self._limits = limits
        self._values = [
            {name: self.greatest(name, case.displacement) for name in self._limits}
            for case in self._level.solution.cases
        ]

    def greatest(self, name: str, displacement: Floats) -> float:
        """Among the nodes that the check of this name covers [mm]."""
        if face := self._limits[name].face:
            displacement = displacement[self._level.mesh.face(face).node_indices]
        return float(np.linalg.norm(displacement, axis=1).max())

    def band(self, name: str, case: int) -> Band:
        value, peaks = self._values[case][name], self._level.peaks[case]
        change = abs(self._last[case][name] / value - 1) if self._last and value else 0
        band = Band(value, value, value + float(peaks.hidden.deflections.max()))
        return band.widened(DEFLECTION_OVER_ENERGY * peaks.stress.stiffness_error + change)

    def record(self) -> Deflections:
        return self._values

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        level = self._level
        for case, band, limit in self._bands():
            reachable = max(tolerance, 2 * least_tolerance(level, case))
            steps = energy_steps(level, case, band.error / band.narrowed(reachable, limit))
            allowed = band.narrowed(tolerance, limit) * band.value / 2
            is_locked = level.peaks[case].hidden.deflections > allowed
            sizes = sizes_of_steps(level, case, self._context.allowable, steps, is_locked)
            priority = Priority.VERDICT if band.straddles(limit) else Priority.GOVERNING_VALUE
            yield SizeRequest(sizes, priority, case)

    def significant_cases(self) -> set[int]:
        return {case for case, band, limit in self._bands() if not is_minor(band, limit)}

    def conclude(self, findings: Findings) -> None:
        cases = self._context.loading.cases
        for index, case in enumerate(cases):
            for name, (_, limit) in self._limits.items():
                if self._values[index][name] or not isinstance(case, AtRest):
                    band, cure = self.band(name, index), findings.cure
                    check = judge(band, Limit(limit), name, case.name, "mm", "deflection", cure)
                    findings.checks.append(if_proven(check, self._level.model, index, findings))
        places = {case.name: index for index, case in enumerate(cases)}
        findings.checks.sort(key=lambda check: places[check.case or ""])  # each after its stress

    def _bands(self) -> Iterator[tuple[int, Band, float]]:
        for case in range(len(self._values)):
            for name, (_, limit) in self._limits.items():
                yield case, self.band(name, case), limit
