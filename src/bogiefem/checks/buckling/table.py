"""The [checks.buckling] table."""

from typing import Annotated

from pydantic import Field, StrictBool

from bogiefem.checks.eigen.common import ModeCount
from bogiefem.core.errors import InputError, suggest
from bogiefem.core.tables import Name, SafetyFactor, Table
from bogiefem.loadcases.cases import Loading, fit_suffixes
from bogiefem.stresses.criteria import StressCriteria

GUIDED = "  guided = true  # under [checks], if neighbours keep the part from buckling"
DEFAULT_FACTOR = 3.0


class Buckling(Table):
    modes: ModeCount = 1  # for each case
    min_factor: SafetyFactor | None = None
    cases: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None  # by default all

    @property
    def required(self) -> float:
        """Without min_factor, a hand check that governs keeps its own limit instead."""
        return self.min_factor or DEFAULT_FACTOR

    def chosen(self, loading: Loading) -> list[int]:
        """A case's plain name takes it at both ends of a fit's tolerance."""
        names, suffixes = [case.name for case in loading.cases], fit_suffixes(loading.fits)
        chosen = set()
        for wanted in self.cases or names:
            if not (found := {wanted + suffix for suffix in ("", *suffixes)} & {*names}):
                raise InputError(f"there is no case named '{wanted}'. {suggest(wanted, names)}")
            chosen |= found
        return [i for i, name in enumerate(names) if name in chosen]


class BucklingCriteria(StressCriteria):
    buckling: Buckling | None = None
    guided: StrictBool = False  # true: neighbours keep the part from buckling
