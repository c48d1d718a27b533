"""The buckling of the cases that [checks.buckling] covers, on one mesh."""

from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.loadcases.cases import Loading
from bogiefem.results.eigen.case_buckling import CaseBuckling
from bogiefem.results.eigen.case_modes import CaseModes, prestress_of
from bogiefem.results.eigen.mirrored import Mirrors
from bogiefem.results.eigen.second_order import SecondOrder
from bogiefem.results.eigen.spectrum import FAR, Memory
from bogiefem.results.eigen.tables import Buckling
from bogiefem.results.eigen.thin_walls import ThinWalls
from bogiefem.results.result import Estimate, Result
from bogiefem.results.trial import Trial
from bogiefem.solver.eigen.problems import Structure

KEY = "buckling"


class BucklingAssessment:
    def __init__(self, trial: Trial, table: Buckling, structure: Structure, loading: Loading):
        self._trial, self._loading, self.cases = trial, loading, list[CaseBuckling]()
        walls, self._required = ThinWalls(trial.mesh), table.required
        last = trial.earlier[-1].further[KEY] if trial.earlier else {}
        for case in table.chosen(loading):
            modes = CaseModes(trial, table, structure, walls, loading, case, last.get(case))
            self.cases.append(CaseBuckling(trial, table, loading, case, modes))
        # A factor far above both the lowest and the required one is not worth a finer mesh.
        found = [case for case in self.cases if len(case.spectrum.values)]
        near = FAR * max(table.required, min((c.spectrum.values[0] for c in found), default=0))
        self._deciding = [
            case
            for case in self.cases
            if case.spectrum.is_unproven(case.limit)
            or (case in found and case.spectrum.lowest().floor < near)
        ]

    def record(self) -> dict[int, Memory]:
        return {case.index: case.spectrum.memory for case in self.cases}

    def estimates(self) -> dict[str, Estimate]:
        return {f"buckling factor, {c.name}": c.spectrum.estimate(c.limit) for c in self._deciding}

    def wanted_sizes(self, tolerance: float) -> Floats:
        wanted = [np.full(len(self._trial.mesh.nodes), np.inf)]
        for case in self._deciding:
            wanted.append(case.spectrum.wanted_sizes(tolerance, case.limit))
        return np.asarray(np.min(wanted, axis=0))

    def added_to(self, result: Result, cure: str) -> Result:
        second_order = SecondOrder(self._trial, self._loading)
        mirrors = Mirrors(self._trial, self._loading, self._required)
        for case in self.cases:
            result = case.added_to(result, cure, mirrors.column(case.index))
            # At a factor of 1 the growth has no bound, and the buckling check does not pass.
            if case.name not in self._loading.stable_by_hand and case.spectrum.lowest().floor > 1:
                prestress = prestress_of(self._trial, self._loading, case.index)
                grown = second_order.checks(result, case.index, prestress, case.modes.factor, cure)
                result = replace(result, checks=(*result.checks, *grown.values()))
        return result
