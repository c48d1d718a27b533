"""Load cases, and the loading that a part's forces give."""

from dataclasses import dataclass

from bogiefem.geometry.selectors import Triple
from bogiefem.loadcases.loads import AnyLoad
from bogiefem.loadcases.supports import Support
from bogiefem.tables import Name, Table


class Case(Table):
    name: Name
    loads: tuple[AnyLoad, ...] = ()


@dataclass(frozen=True)
class PeakStressIn:
    """The highest von Mises stress in a box."""

    box: tuple[Triple, Triple]


@dataclass(frozen=True)
class ReactionOf:
    """The reactions of some supports, added up along a direction."""

    supports: tuple[str, ...]
    direction: Triple


@dataclass(frozen=True)
class Counterpart:
    """A hand-calculated value, and where to find the same thing in the FE result."""

    name: str
    case: str
    hand: float
    measure: PeakStressIn | ReactionOf
    tolerance: float | None = None  # given where statics say that the two must agree


@dataclass(frozen=True)
class Loading:
    """Supports are common to all the cases."""

    supports: tuple[Support, ...] = ()
    cases: tuple[Case, ...] = ()
    counterparts: tuple[Counterpart, ...] = ()
