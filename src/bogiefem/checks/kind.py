"""A kind of check: what the study, the run, the views and the baseline ask of it.

`calc` loads every kind, so a kind imports its assessment only within `assess`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from bogiefem.checks.display import Field
from bogiefem.forces.sheet import Sheet
from bogiefem.loadcases.cases import Loading
from bogiefem.materials import Materials
from bogiefem.stresses.criteria import StressCriteria

if TYPE_CHECKING:
    from bogiefem.checks.assessment import Assessment, Context
    from bogiefem.loadcases.model import Model

Stored = Mapping[str, Any]  # as summary.json has it

_Criteria = TypeVar("_Criteria", bound=StressCriteria)
_Plan = TypeVar("_Plan")


@dataclass(frozen=True)
class Quantity:
    """What is judged. Its name is the `kind` of its checks."""

    name: str
    limit_origin: str  # for the report
    tolerance: float | None  # the share by which it may worsen against a baseline; None: any
    is_optional: bool = False  # a baseline without it is written as it was before it existed


@dataclass(frozen=True)
class Watched:
    """A value that a baseline holds even where the study gives it no limit."""

    quantity: str
    value: float
    unit: str
    error: float = 0  # relative
    is_minimum: bool = False


class CheckKind(ABC, Generic[_Criteria, _Plan]):
    criteria: ClassVar[type[StressCriteria]] = StressCriteria  # with its own keys of [checks]
    quantities: ClassVar[tuple[Quantity, ...]] = ()
    fields: ClassVar[tuple[Field, ...]] = ()  # of its layers
    summary: ClassVar[Mapping[str, Any]] = {}  # its keys, and their values where it finds nothing
    seldom_refines: ClassVar[bool] = False  # if so, the next mesh is made while it assesses

    def adjusted(self, criteria: _Criteria, loading: Loading, derived: Loading) -> Loading:
        """Before any kind plans. `derived` is what the built-in part has given to the loading."""
        return loading

    @abstractmethod
    def plan(
        self, criteria: _Criteria, materials: Materials, loading: Loading, sheet: Sheet
    ) -> _Plan | None:
        """All that needs no mesh, so that bad input shows early. None if it is not asked for."""

    def validate(self, plan: _Plan, model: Model) -> None:
        """Refuses a model that it cannot judge, before that costs a solve."""

    @abstractmethod
    def assess(self, plan: _Plan, context: Context, earlier: Sequence[Any]) -> Assessment:
        """On one mesh. `earlier` are the records of its assessments on the meshes before."""

    def checks_of_each_case(self, plan: _Plan) -> Iterable[str]:
        """The names that are certain before the run. pytest makes a test of each."""
        return ()

    def assumptions(self, criteria: _Criteria) -> Iterable[str]:
        """Sentences for the report, also on what is not covered if it is not asked for."""
        return ()

    # The rest reads stored results, which may be older than this kind.

    def field_limits(self, summary: Stored) -> Mapping[str, float | None]:
        """Where the colour scale of each field turns red."""
        return {}

    def watched(self, summary: Stored) -> Mapping[str, Watched]:
        """By the label that a check of the same value has."""
        return {}

    def exemptions(self, criteria: Stored) -> Iterable[str]:
        """What the study leaves unjudged. A baseline fails on any new one."""
        return ()

    def loads_among(self, criteria: Stored) -> Stored:
        """The keys of [checks] that are loads and no limits, and so belong to the design."""
        return {}


def name_in(name: str, body: str | None) -> str:
    """That of a check of one body."""
    return f"{name} in {body}" if body else name
