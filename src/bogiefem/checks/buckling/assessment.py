"""The buckling of the cases that [checks.buckling] covers, on one mesh."""

from dataclasses import replace

import numpy as np

from bogiefem.checks.buckling.case_buckling import CaseBuckling
from bogiefem.checks.buckling.case_modes import CaseModes, prestress_of
from bogiefem.checks.buckling.mirrored import Mirrors
from bogiefem.checks.buckling.second_order import SecondOrder
from bogiefem.checks.buckling.table import Buckling
from bogiefem.checks.eigen.spectrum import FAR, SpectrumRecord
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.core.arrays import Floats
from bogiefem.loadcases.cases import Loading
from bogiefem.results.result import Estimate, Result
from bogiefem.solver.eigen.problems import Structure
from bogiefem.stresses.mesh_level import MeshLevel

KEY = "buckling"


class BucklingAssessment:
    def __init__(self, level: MeshLevel, table: Buckling, structure: Structure, loading: Loading):
        self._level, self._loading, self.cases = level, loading, list[CaseBuckling]()
        walls, self._required = ThinWalls(level.mesh), table.required
        last = level.earlier[-1].further[KEY] if level.earlier else {}
        for case in table.chosen(loading):
            modes = CaseModes(level, table, structure, walls, loading, case, last.get(case))
            self.cases.append(CaseBuckling(level, table, loading, case, modes))
        # A factor far above both the lowest and the required one is not worth a finer mesh.
        found = [case for case in self.cases if len(case.spectrum.values)]
        near = FAR * max(table.required, min((c.spectrum.values[0] for c in found), default=0))
        self._deciding = [
            case
            for case in self.cases
            if case.spectrum.is_unproven(case.limit)
            or (case in found and case.spectrum.lowest().floor < near)
        ]

    def record(self) -> dict[int, SpectrumRecord]:
        return {case.index: case.spectrum.memory for case in self.cases}

    def estimates(self) -> dict[str, Estimate]:
        return {f"buckling factor, {c.name}": c.spectrum.estimate(c.limit) for c in self._deciding}

    def wanted_sizes(self, tolerance: float) -> Floats:
        wanted = [np.full(len(self._level.mesh.nodes), np.inf)]
        for case in self._deciding:
            wanted.append(case.spectrum.wanted_sizes(tolerance, case.limit))
        return np.asarray(np.min(wanted, axis=0))

    def added_to(self, result: Result, cure: str) -> Result:
        second_order = SecondOrder(self._level, self._loading)
        mirrors = Mirrors(self._level, self._loading, self._required)
        for case in self.cases:
            result = case.added_to(result, cure, mirrors.column(case.index))
            # At a factor of 1 the growth has no bound, and the buckling check does not pass.
            if case.name not in self._loading.stable_by_hand and case.spectrum.lowest().floor > 1:
                prestress = prestress_of(self._level, self._loading, case.index)
                grown = second_order.checks(result, case.index, prestress, case.modes.factor, cure)
                result = replace(result, checks=(*result.checks, *grown.values()))
        return result
