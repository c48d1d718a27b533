"""The screen for buckling and second-order growth, in the cases that no buckling check covers.

Rough bounds come first. Only a case that they do not clear gets an eigenproblem of its own, and
only one that this leaves undecided is solved again on finer meshes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.errors import BogiefemError
from bogiefem.forces.buckling import johnson_stress
from bogiefem.loadcases.cases import AtRest, Loading
from bogiefem.results.criteria import Criteria
from bogiefem.results.eigen import bounds
from bogiefem.results.eigen.case_modes import (
    STOCKY,
    CaseModes,
    compression,
    locking_of,
    prestress_of,
)
from bogiefem.results.eigen.held_part import held_part
from bogiefem.results.eigen.screen_verdicts import Finding, needed_in_screen, with_findings
from bogiefem.results.eigen.second_order import Factor, stress_growth
from bogiefem.results.eigen.tables import Buckling
from bogiefem.results.eigen.thin_walls import ThinWalls
from bogiefem.results.result import Estimate, Result
from bogiefem.results.trial import Band, Trial
from bogiefem.solver.eigen.problems import Structure, first_increments
from bogiefem.solver.eigen.softening import Prestress

KEY = "screen"
_ROUNDING = 1e-4  # of the peak stress
_FEW = 6  # cases
_CHEAP_TO_FACTORISE = 150_000  # unknowns, against the dozen solves of one case


def screened_cases(criteria: Criteria, loading: Loading) -> list[int]:
    """Those that neither the buckling check nor one by hand covers."""
    covered = criteria.buckling.chosen(loading) if criteria.buckling else []
    return [
        index
        for index, case in enumerate(() if criteria.guided else loading.cases)
        if not (index in covered or case.name in loading.stable_by_hand or isinstance(case, AtRest))
    ]


class Screen:
    def __init__(
        self, trial: Trial, loading: Loading, cases: Sequence[int], allowable: float
    ) -> None:
        self._trial, self._loading, self._allowable = trial, loading, allowable
        self._findings: dict[int, Finding] = (
            dict(trial.earlier[-1].further[KEY]) if trial.earlier else {}
        )
        self._undecided: dict[int, CaseModes] = {}
        # A case that fails has no pass to overturn.
        open_cases = [c for c in self._open(cases) if trial.stress_band(c).floor <= allowable]
        try:
            self._screen(open_cases)
        except (BogiefemError, MemoryError) as error:
            for case in open_cases:
                self._findings.setdefault(case, Finding.failed(error))

    def record(self) -> dict[int, Finding]:
        return self._findings

    def estimates(self) -> dict[str, Estimate]:
        return {}

    def wanted_sizes(self, tolerance: float) -> Floats:
        wanted = [np.full(len(self._trial.mesh.nodes), np.inf)]
        for case, modes in self._undecided.items():
            wanted.append(modes.spectrum.wanted_to_decide(tolerance, self._findings[case].needed))
        return np.asarray(np.min(wanted, axis=0))

    def added_to(self, result: Result, cure: str) -> Result:
        return with_findings(result, self._trial, self._loading, self._findings)

    def _screen(self, cases: Sequence[int]) -> None:
        trial, loading = self._trial, self._loading
        prestresses = {case: prestress_of(trial, loading, case) for case in cases}
        for case in cases:
            if not (prestresses[case].pressures or self._is_compressed(case)):
                self._findings[case] = Finding(Factor(Band(np.inf, np.inf, np.inf)))
        if not (cases := self._open(cases)):
            return
        structure, walls = held_part(trial, loading), ThinWalls(trial.mesh)
        for bound in (bounds.by_superposition, bounds.one_by_one):
            if new := [case for case in cases if case not in self._findings]:
                found = bound(structure, [prestresses[case] for case in new])
                for case, on_mesh in zip(new, found.tolist(), strict=True):
                    self._clear(case, on_mesh, walls)
        self._narrow_growth(
            structure, {c: prestresses[c] for c in cases if c not in self._open([c])}
        )
        cases = self._open(cases)
        if len(cases) > _FEW or trial.mesh.nodes.size < _CHEAP_TO_FACTORISE:
            structure.factorise()
        for case in cases:
            last = self._findings[case].memory if case in self._findings else None
            modes = CaseModes(trial, Buckling(), structure, walls, loading, case, last)
            needed, spectrum = needed_in_screen(trial, modes.stress), modes.spectrum
            finding = Finding(modes.factor, needed, spectrum.memory, spectrum.wall_floor < needed)
            self._findings[case] = finding
            if not finding.is_settled:
                self._undecided[case] = modes

    def _narrow_growth(self, structure: Structure, cleared: Mapping[int, Prestress]) -> None:
        """One solve on this mesh mostly saves several on the last, which has many more unknowns."""
        trial, near = self._trial, {}
        for case, prestress in cleared.items():
            factor, band = self._findings[case].factor, trial.stress_band(case)
            assert factor is not None
            is_near = band.ceiling * factor.most_growth("stress") > self._allowable
            if is_near and not prestress.pressures:
                near[case] = factor
        increments = first_increments(structure, [cleared[case] for case in near])
        for (case, factor), added in zip(near.items(), increments, strict=True):
            growth = stress_growth(trial, case, added, factor.band.floor)
            self._findings[case] = Finding(replace(factor, stress_growth=growth))

    def _open(self, cases: Sequence[int]) -> list[int]:
        return [c for c in cases if c not in self._findings or not self._findings[c].is_settled]

    def _is_compressed(self, case: int) -> bool:
        stress = self._trial.peaks[case].stress
        pressed = compression(stress.tensors[: self._trial.mesh.corner_count])
        return bool(pressed.max() > _ROUNDING * stress.von_mises.max())

    def _clear(self, case: int, on_mesh: float, walls: ThinWalls) -> None:
        """If a factor of that much on this mesh is enough, wherever the mode lies."""
        trial = self._trial
        # Johnson's parabola asks the most of the part that is just slender enough for it.
        worst = johnson_stress(STOCKY, 1) * trial.model.material.yield_strength
        stress = min(trial.stress_band(case).ceiling, worst / trial.criteria.safety_factor)
        if on_mesh > (needed := needed_in_screen(trial, stress)):
            floor = locking_of(trial, walls, case).rough_floor(on_mesh)
            if floor >= needed:
                self._findings[case] = Finding(Factor(Band(on_mesh, floor, np.inf)))
