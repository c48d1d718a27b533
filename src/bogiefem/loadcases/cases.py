"""Load cases, and the loading that a part's forces give."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.tables import Name, Number, Point, SafetyFactor, Table
from bogiefem.core.verdicts import Check
from bogiefem.geometry.selectors import Triple
from bogiefem.loadcases.connections.contacts import Contact, FitEnd
from bogiefem.loadcases.loads import AnyLoad, BodyLoad
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.probes import Probe
from bogiefem.loadcases.supports import Support

UNLOADED = "unloaded"  # in a cycle: no stress at all, unless a case has this name


class Case(Table):
    name: Name
    loads: tuple[AnyLoad, ...] = ()
    move: dict[Name, Point] | None = None  # the ground under the supports of a face
    combine: dict[Name, Number] | None = None  # other cases, with the factors on their loads
    safety_factor: SafetyFactor | None = None  # in place of that under [checks]

    @property
    def body_field(self) -> Floats:
        """Of all its body loads."""
        fields = (load.field for load in self.loads if isinstance(load, BodyLoad))
        return sum(fields, np.zeros((3, 4)))

    @property
    def spins(self) -> bool:
        return bool(self.body_field[:, :3].any())

    @property
    def fit(self) -> FitEnd:
        """The end of their tolerance at which the contacts are."""
        return "max"


class AtRest(Case):
    """Stands in where a study asks for natural frequencies alone. It has no loads, and no check."""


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
class ShearAt:
    """The mean of the greatest shear stress at some point probes."""

    probes: tuple[str, ...]


@dataclass(frozen=True)
class Rate:
    """A load over the travel that it works through, beyond what the case `beyond` has."""

    load: float
    unit: str
    beyond: str | None = None
    per_unit: float = 1  # how many N/mm or N·mm/rad make one `unit`


@dataclass(frozen=True)
class PolarInertia:
    """The part's moment of inertia about an axis through the origin [kg·m²]."""

    axis: Triple


@dataclass(frozen=True)
class LowestFrequency:
    """On the part's own supports."""


@dataclass(frozen=True)
class Counterpart:
    """A hand-calculated value, and where to find the same thing in the FE result."""

    name: str
    case: str
    hand: float
    measure: Reading | PeakStressIn | ReactionOf | ShearAt | Rate | PolarInertia | LowestFrequency
    tolerance: float | None = None  # given where statics say that the two must agree
    for_weight: Callable[[float], float] | None = None  # `hand` again, with the model's weight [N]


@dataclass(frozen=True)
class Alternation:
    """Cases between which the part goes to and fro in service."""

    name: str
    between: tuple[str, ...]


@dataclass(frozen=True)
class Loading:
    """Supports are common to all the cases."""

    supports: tuple[Support, ...] = ()
    cases: tuple[Case, ...] = ()
    counterparts: tuple[Counterpart, ...] = ()
    contacts: tuple[Contact, ...] = ()
    probes: tuple[Probe, ...] = ()
    cycles: tuple[Alternation, ...] = ()  # what a fatigue check takes, unless it names its own
    struts: dict[str, Check] = field(default_factory=dict)  # the buckling check by hand, by case
    is_guided: bool = False  # its neighbours keep it from tipping over, though no support shows it
    stable_by_hand: frozenset[str] = frozenset()  # the cases whose buckling a hand check covers
    masses: tuple[Mass, ...] = ()

    def extended(
        self,
        supports: tuple[Support, ...],
        cases: tuple[Case, ...],
        contacts: tuple[Contact, ...],
        probes: tuple[Probe, ...],
        masses: tuple[Mass, ...],
    ) -> "Loading":
        """With a study's own entries, and each of all the `cases` at both ends of the fits."""
        contacts = self.contacts + contacts
        suffixes = fit_suffixes(contacts)
        changed = {case.name for case in cases if masses and case.body_field.any()}
        return replace(
            self,
            supports=self.supports + supports,
            cases=_at_each_fit(tuple(_carrying(case, masses) for case in cases), contacts),
            # Hand calculations know of no masses, and take the greatest interference.
            counterparts=tuple(
                replace(each, case=each.case + suffixes[-1])
                for each in self.counterparts
                if each.case not in changed
            ),
            masses=masses,
            contacts=contacts,
            probes=self.probes + probes,
            struts={case + s: check for case, check in self.struts.items() for s in suffixes},
            stable_by_hand=frozenset(
                case + s for case in (*self.struts, *self.stable_by_hand) for s in suffixes
            ),
        )

    def require_loads(self) -> None:
        if all(isinstance(case, AtRest) for case in self.cases):
            raise InputError("the part has no load cases. Add [[cases]] or [[load_tables]].")


def _carrying(case: Case, masses: tuple[Mass, ...]) -> Case:
    carried = (load for mass in masses for load in mass.loads(case.body_field))
    return case.model_copy(update={"loads": (*case.loads, *carried)})


def _at_each_fit(cases: tuple[Case, ...], contacts: tuple[Contact, ...]) -> tuple[Case, ...]:
    """Each case at both ends of the fits' tolerance, if they have one."""
    if not _have_tolerance(contacts):
        return cases
    return tuple(
        kind(**dict(case) | {"name": case.name + suffix})
        for case in cases
        for suffix, kind in zip(fit_suffixes(contacts), (_AtLeastInterference, Case), strict=True)
    )


def fit_suffixes(contacts: tuple[Contact, ...]) -> tuple[str, ...]:
    """What is added to a case's name, for each end of the tolerance at which it is solved."""
    return ("_min_fit", "_max_fit") if _have_tolerance(contacts) else ("",)


def _have_tolerance(contacts: tuple[Contact, ...]) -> bool:
    return any(len(set(contact.interferences.values())) > 1 for contact in contacts)
