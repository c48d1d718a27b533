"""The screen for buckling and second-order growth, in the cases that no buckling check covers.

Rough bounds come first. Only a case that they do not clear gets an eigenproblem of its own, and
only one that this leaves undecided is solved again on finer meshes. The factor that a case needs
grows with its stress, so a bound that only the error of that stress leaves open may wait.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, SizeRequest
from bogiefem.checks.buckling import bounds
from bogiefem.checks.buckling.case_modes import (
    STOCKY,
    CaseModes,
    compression,
    locking_of,
    prestress_of,
)
from bogiefem.checks.buckling.factor import Factor
from bogiefem.checks.buckling.second_order import growth_bound, stress_growth
from bogiefem.checks.buckling.table import DEFAULT_FACTOR, Buckling, BucklingCriteria
from bogiefem.checks.buckling_screen.contact_changes import obstacles, with_sliding
from bogiefem.checks.buckling_screen.snap_through import with_snap_through
from bogiefem.checks.buckling_screen.stretching import with_stretching
from bogiefem.checks.buckling_screen.verdicts import (
    Finding,
    needed_in_screen,
    needed_to_yield,
    screened,
)
from bogiefem.checks.eigen.held_part import held_parts
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.core.errors import BogiefemError
from bogiefem.forces.formulas.buckling import johnson_stress
from bogiefem.loadcases.cases import AtRest, Loading
from bogiefem.solver.eigen.problems import Structure, first_increments
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.stresses.bands import Band

_GUIDED = (
    "checks.guided states that neighbours keep the part from buckling and from tipping over. So it "
    "was not screened for buckling, nor for the stress that its deflection adds."
)
_ROUNDING = 1e-4  # of the peak stress
_FEW = 6  # cases
_CHEAP_TO_FACTORISE = 150_000  # unknowns, against the dozen solves of one case


def screened_cases(
    criteria: BucklingCriteria, loading: Loading, yielding: Container[int] = ()
) -> list[int]:
    """Those that neither the buckling check nor one by hand covers. Neither covers a limit load."""
    covered = criteria.buckling.chosen(loading) if criteria.buckling else []
    return [
        index
        for index, case in enumerate(() if criteria.guided else loading.cases)
        if index in yielding
        or not (index in covered or case.name in loading.stable_by_hand or isinstance(case, AtRest))
    ]


class Screen(Assessment):
    def __init__(
        self, criteria: BucklingCriteria, context: Context, last: Mapping[int, Finding]
    ) -> None:
        self._criteria, self._context, level = criteria, context, context.level
        self._level, self._loading = level, context.loading
        self._findings = dict(last)
        self._undecided: dict[int, CaseModes] = {}
        if not (cases := screened_cases(criteria, context.loading, needed_to_yield(context))):
            return
        self._screen_or_fail(self._may_pass(self._open(cases)), may_wait=context.is_provisional)

    def record(self) -> dict[int, Finding]:
        return self._findings

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        for case, modes in self._undecided.items():
            needed = self._findings[case].needed
            yield SizeRequest(modes.spectrum.wanted_to_decide(tolerance, needed))

    def conclude(self, findings: Findings) -> None:
        criteria, context = self._criteria, self._context
        findings.checks = with_sliding(findings.checks, self._level)
        if criteria.guided:
            findings.warnings.append(_GUIDED)
            return
        # The finer mesh that these waited for could not be made.
        if waiting := [c for c in self._may_pass(self._findings) if self._findings[c].is_waiting]:
            self._screen_or_fail(waiting, may_wait=False)
        if self._findings:
            findings.checks = screened(
                findings.checks, self._findings, criteria, context, findings.gains
            )
        required = criteria.buckling.required if criteria.buckling else DEFAULT_FACTOR
        findings.checks = with_snap_through(findings.checks, self._level, self._loading, required)
        findings.checks = with_stretching(
            findings.checks, self._level, self._loading, findings.gains
        )

    def _screen_or_fail(self, cases: Sequence[int], *, may_wait: bool) -> None:
        with self._context.stage("post", "screening for buckling"):
            try:
                self._screen(cases, may_wait)
            except (BogiefemError, MemoryError) as error:
                for case in cases:
                    self._findings.setdefault(case, Finding.failed(error))

    def _screen(self, cases: Sequence[int], may_wait: bool) -> None:
        level, loading = self._level, self._loading
        prestresses = {case: prestress_of(level, loading, case) for case in cases}
        for case in cases:
            known = self._findings.get(case)
            if known and known.factor and known.is_waiting:
                del self._findings[case]
                self._clear(case, known.factor, may_wait)
            elif not (prestresses[case].has_load_stiffness or self._is_compressed(case)):
                self._findings[case] = Finding(Factor(Band(np.inf, np.inf, np.inf)))
        if not (cases := self._unbounded(cases)):
            return
        walls = ThinWalls(level)
        for structure, own in held_parts(level, loading, cases):
            self._screen_on(structure, walls, {case: prestresses[case] for case in own}, may_wait)

    def _screen_on(
        self,
        structure: Structure,
        walls: ThinWalls,
        prestresses: Mapping[int, Prestress],
        may_wait: bool,
    ) -> None:
        level, loading, cases = self._level, self._loading, list(prestresses)
        for case, obstacle in obstacles(self._context, structure, prestresses):
            self._findings[case] = Finding(None, obstacle=obstacle)
        cases = self._open(cases)
        for bound in (bounds.by_superposition, bounds.one_by_one):
            if new := [case for case in cases if case not in self._findings]:
                found = bound(structure, [prestresses[case] for case in new])
                for case, on_mesh in zip(new, found.tolist(), strict=True):
                    floor = on_mesh and locking_of(level, walls, case).rough_floor(on_mesh)
                    self._clear(case, Factor(Band(on_mesh, floor, np.inf)), may_wait)
        bounded, cases = cases, self._unbounded(cases)
        self._narrow_growth(structure, {c: prestresses[c] for c in bounded if c not in cases})
        if len(cases) > _FEW or level.mesh.nodes.size < _CHEAP_TO_FACTORISE:
            structure.factorise()
        for case in cases:
            last = self._findings[case].record if case in self._findings else None
            modes = CaseModes(level, Buckling(), structure, walls, loading, case, last)
            spectrum = modes.spectrum
            needed = max(
                needed_in_screen(self._context, case, each.stress, each.strength) / each.over_lowest
                for each in modes.working
            )
            finding = Finding(modes.factor, needed, spectrum.record, spectrum.wall_floor < needed)
            self._findings[case] = finding
            if not finding.is_settled:
                self._undecided[case] = modes

    def _narrow_growth(self, structure: Structure, cleared: Mapping[int, Prestress]) -> None:
        """One solve on this mesh mostly saves several on the last, which has many more unknowns."""
        level, near = self._level, {}
        for case, prestress in cleared.items():
            factor, band = self._findings[case].factor, level.stress_band(case)
            assert factor is not None
            is_near = band.ceiling * growth_bound(level, factor) > self._context.allowable(case)
            if is_near and not prestress.pressures:
                near[case] = factor
        increments = first_increments(structure, [cleared[case] for case in near])
        for (case, factor), added in zip(near.items(), increments, strict=True):
            growth = stress_growth(level, case, added, factor.band.floor)
            narrowed = replace(factor, stress_growth=growth)
            self._findings[case] = replace(self._findings[case], factor=narrowed)

    def _open(self, cases: Sequence[int]) -> list[int]:
        return [c for c in cases if c not in self._findings or not self._findings[c].is_settled]

    def _unbounded(self, cases: Sequence[int]) -> list[int]:
        waiting = {case for case, finding in self._findings.items() if finding.is_waiting}
        return [case for case in self._open(cases) if case not in waiting]

    def _may_pass(self, cases: Iterable[int]) -> list[int]:
        """A case that every body fails in has no pass to overturn."""
        bodies, allowable = self._level.bodies, self._context.allowable
        yielding = needed_to_yield(self._context)
        return [
            case
            for case in cases
            if case in yielding
            or any(body.stress_band(case).floor <= allowable(case, body) for body in bodies)
        ]

    def _is_compressed(self, case: int) -> bool:
        stress = self._level.stresses[case]
        pressed = compression(stress.tensors[self._level.mesh.corners])
        return bool(pressed.max() > _ROUNDING * stress.von_mises.max())

    def _clear(self, case: int, bound: Factor, may_wait: bool) -> None:
        """If the bound is enough wherever the mode lies, or may be once the stress is known."""
        context, band = self._context, self._level.stress_band(case)
        # Johnson's parabola asks the most of the part that is just slender enough for it.
        worst = johnson_stress(STOCKY, 1) * self._level.strength
        likely, most = (
            needed_in_screen(context, case, min(stress, worst / context.safety_factor(case)))
            for stress in (band.value, band.ceiling)
        )
        if bound.band.floor >= most:
            self._findings[case] = Finding(bound)
        elif bound.band.floor >= likely and may_wait:
            self._findings[case] = Finding(bound, most, is_waiting=True)
