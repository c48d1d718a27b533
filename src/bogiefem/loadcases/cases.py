"""Load cases, and the loading that a part's forces give."""

from dataclasses import dataclass, replace

from bogiefem.geometry.selectors import Triple
from bogiefem.loadcases.contacts import Contact, FitEnd
from bogiefem.loadcases.loads import AnyLoad
from bogiefem.loadcases.probes import Probe
from bogiefem.loadcases.supports import Support
from bogiefem.tables import Name, Table


class Case(Table):
    name: Name
    loads: tuple[AnyLoad, ...] = ()

    @property
    def fit(self) -> FitEnd:
        """The end of their tolerance at which the contacts are."""
        return "max"


class _AtLeastInterference(Case):
    @property
    def fit(self) -> FitEnd:
        return "min"


@dataclass(frozen=True)
class Reading:
    """A stress that a probe or a contact gives: a key of its result, and a component of that."""

    of: str
    key: str
    component: int | None = None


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
    measure: Reading | PeakStressIn | ReactionOf
    tolerance: float | None = None  # given where statics say that the two must agree


@dataclass(frozen=True)
class Loading:
    """Supports are common to all the cases."""

    supports: tuple[Support, ...] = ()
    cases: tuple[Case, ...] = ()
    counterparts: tuple[Counterpart, ...] = ()
    contacts: tuple[Contact, ...] = ()
    probes: tuple[Probe, ...] = ()


def at_each_fit(cases: tuple[Case, ...], contacts: tuple[Contact, ...]) -> tuple[Case, ...]:
    """Each case at both ends of the fits' tolerance, if they have one."""
    if not _have_tolerance(contacts):
        return cases
    return tuple(
        kind(name=f"{case.name}_{end}_fit", loads=case.loads)
        for case in cases
        for end, kind in (("min", _AtLeastInterference), ("max", Case))
    )


def at_greatest_fit(
    counterparts: tuple[Counterpart, ...], contacts: tuple[Contact, ...]
) -> tuple[Counterpart, ...]:
    """Hand calculations take the greatest interference."""
    suffix = "_max_fit" if _have_tolerance(contacts) else ""
    return tuple(replace(each, case=each.case + suffix) for each in counterparts)


def _have_tolerance(contacts: tuple[Contact, ...]) -> bool:
    return any(len(set(contact.interferences.values())) > 1 for contact in contacts)
