"""The axle beam in left and right curves and on straight track, driving and braking."""

from functools import partial

from bogiefem.core.units import GRAVITY
from bogiefem.forces.portal_axle.axle_beam import check_journal
from bogiefem.forces.portal_axle.model import AxleForces
from bogiefem.forces.portal_axle.swing_arms import load_arms
from bogiefem.forces.portal_axle.wheel_bearings import WheelLoads
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.parts.axle_beam import SIDES, AxleBeam
from bogiefem.geometry.selectors import Plane, between
from bogiefem.loadcases.cases import (
    Alternation,
    Case,
    Counterpart,
    Loading,
    PeakStressIn,
    ReactionOf,
    Reading,
)
from bogiefem.loadcases.loads import Acceleration, Bearing, Force, Load
from bogiefem.loadcases.probes import SectionProbe
from bogiefem.loadcases.supports import Elastic, Pinned, Support
from bogiefem.materials import Material

# The state of the left and the right wheel. In a curve the outer wheel is the heavy one.
_TRACKS = {
    "left_curve": {"left": "light", "right": "heavy"},
    "right_curve": {"left": "heavy", "right": "light"},
    "straight": {"left": "straight", "right": "straight"},
}
_STATICS_TOLERANCE = 0.01


def loading(
    sheet: Sheet, beam: AxleBeam, forces: AxleForces, material: Material, allowable: float
) -> Loading:
    axle = forces.axle
    bending = check_journal(sheet, forces, beam.bore, allowable)
    supports: list[Support] = []
    for side in SIDES:
        supports += [
            Pinned(on=f"{side}_pin_bore", swivel=axle.pin_bushes == "swivelling"),
            Elastic(
                on=f"{side}_spring_seat", stiffness=axle.spring_rate, swivel=True, suspension=True
            ),
        ]
    forwards = 1 if axle.arms == "leading" else -1
    cases, counterparts = [], []
    for track, states in _TRACKS.items():
        for action in ("driving", "braking"):
            loads: list[Load] = [Acceleration(acceleration=(0, 0, -GRAVITY))]
            for side, state in states.items():
                loads += _wheel_loads(side, forces.wheels[state], action, forwards)
            cases.append(Case(name=f"{track}_{action}", loads=tuple(loads)))
        counterparts += _counterparts(f"{track}_driving", states, forces, bending)
    probes = tuple(
        SectionProbe(name=f"{side}_journal", plane=Plane(y=sign * axle.stations.large_bearing))
        for side, sign in SIDES.items()
    )
    cycles = (Alternation("running", tuple(case.name for case in cases)),)
    return Loading(tuple(supports), tuple(cases), tuple(counterparts), probes=probes, cycles=cycles)


def _wheel_loads(side: str, wheel: WheelLoads, action: str, forwards: int) -> list[Load]:
    outwards = SIDES[side]
    loads: list[Load] = [
        # These two add up to Y; the rest is the bearings' own thrust, which stretches the journal.
        Force(on=f"{side}_shoulder", force=(0, -outwards * wheel.large.axial, 0)),
        Force(on=f"{side}_nut", force=(0, outwards * wheel.small.axial, 0)),
    ]
    for size, bearing in (("large", wheel.large), ("small", wheel.small)):
        along = forwards * (bearing.driving if action == "driving" else -bearing.braking)
        loads.append(Bearing(on=f"{side}_{size}_seat", force=(along, 0, bearing.vertical)))
    return loads


def _on_both(support: str, states: dict[str, str], forces: AxleForces, weight: float) -> float:
    arms = load_arms(Sheet(), forces.wheels, forces.axle.stations, weight)
    return float(sum(getattr(arms[state], support) for state in states.values()))


def _counterparts(
    case: str, states: dict[str, str], forces: AxleForces, bending: dict[str, float]
) -> list[Counterpart]:
    on_springs, on_pins = (partial(_on_both, end, states, forces) for end in ("spring", "pin"))
    weight = forces.axle.beam_weight
    springs = ReactionOf(tuple(f"{side}_spring_seat" for side in SIDES), (0, 0, 1))
    pins = ReactionOf(tuple(f"{side}_pin_bore" for side in SIDES), (0, 0, -1))
    side = max(states, key=lambda side: bending[states[side]])
    station, reach = (
        SIDES[side] * forces.axle.stations.large_bearing,
        forces.bearings.large.width / 4,
    )
    section = Reading(f"{side}_journal", "bending_stress_mpa")
    journal = PeakStressIn(between(y=(station - reach, station + reach)))
    return [
        Counterpart(
            "Both springs", case, on_springs(weight), springs, _STATICS_TOLERANCE, on_springs
        ),
        Counterpart("Both pins", case, on_pins(weight), pins, None, on_pins),
        Counterpart("Bending at the large bearing", case, bending[states[side]], section),
        Counterpart("Peak under the large bearing", case, bending[states[side]], journal),
    ]
