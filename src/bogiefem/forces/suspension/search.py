"""Finds the slimmest spring that has a given rate and passes its checks.

The rate fixes the forces, whatever the spring's shape. For one wire, the smallest diameter that
leaves room for the coils also has the lowest stresses, and thicker wire needs a larger one.
So the thinnest wire that passes makes the slimmest spring.
"""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

from bogiefem.forces.suspension.brief import Brief
from bogiefem.forces.suspension.coil import (
    Coil,
    buckling_travel,
    rate_of_one_coil,
    solid_shear,
    topples,
)
from bogiefem.forces.suspension.fatigue import Service
from bogiefem.forces.suspension.limits import WIRES, solid_stress_limit

_HAIR = 1e-9  # keeps a design off its limits, so that rounding cannot fail it


@dataclass(frozen=True)
class Slimmest:
    coil: Coil
    flaw: str  # the constraint that it fails, if no wire will do
    bound: str  # the one that thinner wire fails


def slimmest_spring(brief: Brief, service: Service, free_length: float, bore: float) -> Slimmest:
    """Wire and diameter go by tenths of a millimetre, and the coils are as the rate needs them."""
    design, steel, travel = brief.design, brief.steel, brief.travel
    rate, laden = service.springs.spring_rate(service.name), service.compression
    at_stop = service.springs.compression(service.name, travel.stop)

    def wound(wire: int, mean: int) -> Coil:
        coils = rate_of_one_coil(wire / 10, mean / 10, steel) / rate
        return Coil(wire / 10, mean / 10, coils, free_length)

    def diameters(wire: int) -> range:
        least = math.ceil(max(10 * bore + wire, design.min_index * wire) - _HAIR)
        return range(least, 4 * least)

    def is_short(coil: Coil) -> bool:
        return coil.solid_length + coil.least_gaps + _HAIR <= free_length - at_stop

    def is_stable(coil: Coil) -> bool:
        critical = buckling_travel(coil, steel, travel.seating_coefficient)
        return at_stop + _HAIR <= critical and not topples(laden, coil, steel)

    def holds_when_solid(coil: Coil) -> bool:
        limit = steel.solid_stress_limit or solid_stress_limit(coil.wire_diameter)
        return solid_shear(rate, coil) <= limit

    def has_coils(coil: Coil) -> bool:
        return coil.active_coils >= design.min_active_coils

    def tightest(wire: int) -> Coil:
        means = diameters(wire)
        short = _first(means, lambda mean: is_short(wound(wire, mean)))
        return wound(wire, _first(range(short, means.stop), lambda m: is_stable(wound(wire, m))))

    def is_strong(wire: int) -> bool:
        coil = tightest(wire)
        return holds_when_solid(coil) and service.is_borne_by(coil)

    def flaw(wire: int) -> str:
        constraints = {
            "the range of the stress limits": lambda _: wire in wires,
            "the length at the stop": is_short,
            "buckling": is_stable,
            "fatigue": service.is_borne_by,
            "the stress when solid": holds_when_solid,
            "min_active_coils": has_coils,
        }
        coil = tightest(wire)
        return next((name for name, holds in constraints.items() if not holds(coil)), "")

    wires = range(10 * WIRES[0], 10 * WIRES[-1] + 1)
    thinnest = _first(wires, lambda wire: has_coils(wound(wire, diameters(wire)[0])))
    wire = _first(range(thinnest, wires.stop), is_strong)
    return Slimmest(tightest(wire), flaw(wire), flaw(wire - 1))


def _first(steps: range, passes: Callable[[int], bool]) -> int:
    """The step from which on they pass, or else the last."""
    if passes(steps[0]):
        return steps[0]
    return steps[min(bisect.bisect_left(steps, True, key=passes), len(steps) - 1)]
