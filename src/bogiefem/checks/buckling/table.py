"""The [checks.buckling] table."""

from pydantic import StrictBool

from bogiefem.checks.case_choice import CaseNames, chosen_cases
from bogiefem.checks.eigen.common import ModeCount
from bogiefem.core.tables import SafetyFactor, Table
from bogiefem.loadcases.cases import Loading
from bogiefem.stresses.criteria import StressCriteria

GUIDED = "  guided = true  # under [checks], if neighbours keep the part from buckling"
DEFAULT_FACTOR = 3.0


class Buckling(Table):
    modes: ModeCount = 1  # for each case
    min_factor: SafetyFactor | None = None
    cases: CaseNames = None

    @property
    def required(self) -> float:
        """Without min_factor, a hand check that governs keeps its own limit instead."""
        return self.min_factor or DEFAULT_FACTOR

    def chosen(self, loading: Loading) -> list[int]:
        return chosen_cases(self.cases, loading)


class BucklingCriteria(StressCriteria):
    buckling: Buckling | None = None
    guided: StrictBool = False  # true: neighbours keep the part from buckling
