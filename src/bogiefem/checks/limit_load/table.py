"""The [checks.limit_load] table."""

from dataclasses import dataclass

from pydantic import StrictBool

from bogiefem.checks.case_choice import CaseNames
from bogiefem.core.tables import SafetyFactor, Table
from bogiefem.loadcases.cases import Case
from bogiefem.stresses.criteria import StressCriteria

NAME, QUANTITY = "limit load factor", "limit_load"


class LimitLoad(Table):
    cases: CaseNames = None
    safety_factor: SafetyFactor | None = None
    stop_early: StrictBool | None = None  # by default, if it covers several cases

    def required(self, case: Case, criteria: StressCriteria) -> float:
        """The greater of its own safety factor and the case's, or else that under [checks]."""
        return max(self.safety_factor or 0, case.safety_factor or 0) or criteria.safety_factor


class LimitLoadCriteria(StressCriteria):
    limit_load: LimitLoad | None = None


@dataclass(frozen=True)
class LimitLoadPlan:
    required: dict[int, float]  # the least factor of each case that it covers
    stops_early: bool
