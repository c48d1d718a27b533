"""Finds a pair of springs for the space, the outer wound round the inner, or says why not."""

import functools
from dataclasses import dataclass

from bogiefem.forces.suspension.brief import Brief
from bogiefem.forces.suspension.characteristic import STATES
from bogiefem.forces.suspension.fatigue import Service
from bogiefem.forces.suspension.search import Slimmest, slimmest_spring

_EXTRA_LENGTHS = range(5, 155, 5)  # mm


@dataclass(frozen=True)
class Pair:
    outer: Slimmest
    inner: Slimmest
    laden_deflection: float

    @property
    def is_flawed(self) -> bool:
        return bool(self.outer.flaw or self.inner.flaw)

    def fits(self, brief: Brief) -> bool:
        space = brief.design.outer_diameter
        return not self.is_flawed and self.outer.coil.outside_diameter <= space


@functools.lru_cache(maxsize=8)  # a study is calculated once to check it, and once to show it
def design_springs(brief: Brief) -> tuple[Pair, str]:
    """The softest pair that fits. Failing that the nearest one, and what prevents it."""
    tried = []
    for deflection in brief.laden_deflections():
        tried.append(_pair(brief, deflection))
        if tried[-1].fits(brief):
            return tried[-1], ""
    best = min(tried, key=lambda pair: (pair.is_flawed, pair.outer.coil.outside_diameter))
    return best, f"{_obstacle(best)} {_cure_by_length(brief, best.laden_deflection)}"


def _obstacle(best: Pair) -> str:
    for name, spring in (("inner", best.inner), ("outer", best.outer)):
        if spring.flaw:
            return f"No {name} spring passes at any diameter: the nearest fails {spring.flaw}."
    return (
        "No springs fit. The slimmest pair that passes is shown, and needs an outer_diameter of "
        f"{best.outer.coil.outside_diameter:.1f} mm. With thinner wire the inner spring fails "
        f"{best.inner.bound}, and the outer one {best.outer.bound}."
    )


def _cure_by_length(brief: Brief, laden_deflection: float) -> str:
    # Not a bisection: too long a spring fails as well, by its stress when solid.
    for extra in _EXTRA_LENGTHS:
        if _pair(brief, laden_deflection, extra).fits(brief):
            length = brief.design.empty_length + extra
            return f"A pair fits the present diameter at an empty_length of {length:g} mm."
    most, step = _EXTRA_LENGTHS[-1], _EXTRA_LENGTHS.step
    return f"Up to {most} mm more empty_length, in steps of {step}, does not help."


def _pair(brief: Brief, laden_deflection: float, extra_length: float = 0) -> Pair:
    wagon, design, springs = brief.wagon, brief.design, brief.characteristic(laden_deflection)
    laden = wagon.laden_force
    part = wagon.part_load(springs.knee_force, wagon.empty_force, laden)
    forces = (wagon.empty_force, laden, *wagon.cycle(laden), *wagon.cycle(part))
    deflections = {s: springs.deflection(float(f)) for s, f in zip(STATES, forces, strict=True)}
    length = design.empty_length + extra_length + brief.empty_deflection

    def slimmest(name: str, free_length: float, bore: float) -> Slimmest:
        service = Service(name, springs, deflections, brief.travel.lateral, brief.steel)
        return slimmest_spring(brief, service, free_length, bore)

    inner = slimmest("inner", length - springs.engagement, design.guide_diameter)
    outer = slimmest("outer", length, inner.coil.outside_diameter + 2 * design.clearance)
    return Pair(outer, inner, laden_deflection)
