"""Load cases, and the loading that a part's forces give."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.core.tables import Name, Number, Point, SafetyFactor, Table
from bogiefem.core.verdicts import Check
from bogiefem.geometry.selectors import Patch, Triple
from bogiefem.loadcases.connections.contacts import Contact
from bogiefem.loadcases.connections.fits import Fit, FitEnd
from bogiefem.loadcases.connections.tables import Connection, Touching
from bogiefem.loadcases.loads import AnyLoad, BodyLoad
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.probes import Probe
from bogiefem.loadcases.supports import Displacement, Support
from bogiefem.loadcases.welds import Weld

UNLOADED = "unloaded"  # in a cycle: no stress at all, unless a case has this name
_MOST_TOLERANCES = 4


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

    def end_of(self, fit: Fit) -> FitEnd:
        """That of its tolerance at which a contact is."""
        return "max"


class AtRest(Case):
    """Stands in where a study asks for natural frequencies alone. It has no loads, and no check."""


class _AtFit(Case):
    loosest: frozenset[Fit]

    def end_of(self, fit: Fit) -> FitEnd:
        return "min" if fit in self.loosest else "max"


@dataclass(frozen=True)
class Reading:
    """A value that a probe or a contact gives: a key of its result, and a component of that."""

    of: str
    key: str
    component: int | None = None
    unit: str = "MPa"


@dataclass(frozen=True)
class PeakStressIn:
    """The highest von Mises stress in a box."""

    box: tuple[Triple, Triple]
    body: str | None = None


@dataclass(frozen=True)
class ForceThrough:
    """That of a connection on its first body, along a direction."""

    connection: str
    direction: Triple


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


Measure = (
    Reading
    | PeakStressIn
    | ForceThrough
    | ReactionOf
    | ShearAt
    | Rate
    | PolarInertia
    | LowestFrequency
)


@dataclass(frozen=True)
class Counterpart:
    """A hand-calculated value, and where to find the same thing in the FE result."""

    name: str
    case: str
    hand: float
    measure: Measure
    tolerance: float | None = None  # given where statics say that the two must agree
    for_weight: Callable[[float], float] | None = None  # `hand` again, with the model's weight [N]
    fit: FitEnd = "max"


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
    connections: tuple[Connection, ...] = ()
    patches: dict[str, tuple[str, Patch]] = field(default_factory=dict)  # each with its face
    welds: tuple[Weld, ...] = ()
    exceptional: frozenset[str] = frozenset()  # the cases that are too rare for a fatigue cycle
    warnings_on: Mapping[str, str] = field(default_factory=dict)  # tables that a study may add
    require: Callable[[Any], None] | None = None  # refuses a mesh that it does not fit

    @property
    def fits(self) -> tuple[Fit, ...]:
        return (*self.contacts, *(each for each in self.connections if isinstance(each, Touching)))

    @property
    def displaced(self) -> list[str]:
        """The faces that a support moves in every case."""
        return [s.on for s in self.supports if isinstance(s, Displacement) and any((s.x, s.y, s.z))]

    @property
    def one_way(self) -> list[str]:
        """In words, the connections and supports that push and never pull."""
        return [
            *(f"the contact '{c.name}'" for c in self.connections if isinstance(c, Touching)),
            *(f"the support that lifts on '{s.on}'" for s in self.supports if s.may_lift),
        ]

    def extended(
        self,
        supports: tuple[Support, ...],
        cases: tuple[Case, ...],
        contacts: tuple[Contact, ...],
        probes: tuple[Probe, ...],
        masses: tuple[Mass, ...],
        connections: tuple[Connection, ...],
    ) -> "Loading":
        """With a study's own entries, and each of all the `cases` at both ends of the fits."""
        contacts, connections = self.contacts + contacts, self.connections + connections
        fits = Loading(contacts=contacts, connections=connections).fits
        suffixes = fit_suffixes(fits)
        changed = {case.name for case in cases if masses and case.body_field.any()}
        return replace(
            self,
            supports=self.supports + supports,
            cases=_at_each_fit(tuple(_carrying(case, masses) for case in cases), fits),
            # Hand calculations know of no masses, and as a rule take the greatest interference.
            counterparts=tuple(
                replace(each, case=each.case + suffixes[0 if each.fit == "min" else -1])
                for each in self.counterparts
                if each.case not in changed
            ),
            masses=masses,
            contacts=contacts,
            connections=connections,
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


def _at_each_fit(cases: tuple[Case, ...], fits: tuple[Fit, ...]) -> tuple[Case, ...]:
    """Each case at each set of ends of the fits' tolerances, if they have any."""
    if len(ends := _fit_ends(fits)) == 1:
        return cases
    return tuple(
        _AtFit(**dict(case) | {"name": case.name + suffix}, loosest=loosest)
        for case in cases
        for suffix, loosest in ends.items()
    )


def fit_suffixes(fits: tuple[Fit, ...]) -> tuple[str, ...]:
    """What is added to a case's name, for each set of ends. The loosest comes first."""
    return tuple(_fit_ends(fits))


def _fit_ends(fits: tuple[Fit, ...]) -> dict[str, frozenset[Fit]]:
    """By the suffix, those that are at their least interference.

    Contacts between bodies may share a load, so their ends are mixed. Bushes and pins go together.
    """
    varying = [fit for fit in fits if len(set(fit.interferences.values())) > 1]
    inserts = [fit for fit in varying if not isinstance(fit, Touching)]
    groups = [inserts] * bool(inserts) + [[fit] for fit in varying if fit not in inserts]
    if len(groups) > _MOST_TOLERANCES:
        raise InputError(
            f"{len(groups)} contacts have a tolerance, and every case is solved for each mix of "
            f"their ends. Keep up to {_MOST_TOLERANCES}, and give each of the others one value."
        )
    found = {}
    for ends in itertools.product(("min", "max"), repeat=len(groups)):
        suffix = f"_{ends[0]}_fit" if len(set(ends)) == 1 else "_".join(["", "fits", *ends])
        loosest = (group for group, end in zip(groups, ends, strict=True) if end == "min")
        found[suffix if ends else ""] = frozenset(itertools.chain(*loosest))
    return found
