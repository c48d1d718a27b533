"""The buckling of all the cases on one mesh."""

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.loadcases.cases import Loading
from bogiefem.results.eigen.case_buckling import CaseBuckling
from bogiefem.results.eigen.spectrum import Memory
from bogiefem.results.eigen.tables import Buckling
from bogiefem.results.result import Estimate, Result
from bogiefem.results.trial import Trial
from bogiefem.solver.eigen.problems import Structure

_FAR = 2


class BucklingAssessment:
    def __init__(self, trial: Trial, table: Buckling, structure: Structure, loading: Loading):
        self._least, self._nodes = table.required, len(trial.mesh.nodes)
        self.cases = [
            CaseBuckling(trial, table, structure, loading, c) for c in table.chosen(loading)
        ]
        # A factor far above both the lowest and the required one is not worth a finer mesh.
        bands = {c: c.spectrum.lowest() for c in self.cases if len(c.spectrum.values)}
        near = _FAR * max(self._least, min((band.value for band in bands.values()), default=0))
        self._deciding = {c.name: c.spectrum for c, band in bands.items() if band.floor < near}

    def record(self) -> dict[str, Memory]:
        return {case.name: case.spectrum.memory for case in self.cases}

    def estimates(self) -> dict[str, Estimate]:
        return {
            f"buckling factor, {case}": Estimate(float(s.values[0]), "", float(s.errors[0]))
            for case, s in self._deciding.items()
        }

    def wanted_sizes(self, tolerance: float) -> Floats:
        wanted = (s.wanted_sizes(tolerance, self._least) for s in self._deciding.values())
        return np.asarray(np.min([np.full(self._nodes, np.inf), *wanted], axis=0))

    def added_to(self, result: Result, cure: str) -> Result:
        for case in self.cases:
            result = case.added_to(result, cure)
        return result
