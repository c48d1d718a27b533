"""Tapered roller bearings, by the formulas of the makers' catalogues."""

from collections.abc import Sequence
from typing import Annotated

from bogiefem.core.tables import Factor, Force, Length, Symbol, Table
from bogiefem.forces.terms import PI, Term, cbrt, largest

_ROLLER_LIFE_EXPONENT = Term(10 / 3, "/", 10, 3)


class Bearing(Table):
    """A catalogue's data for one bearing. Its bore and width also shape its seat."""

    designation: str = ""
    bore: Annotated[Length, Symbol("d")]
    width: Length
    dynamic_rating: Annotated[Force, Symbol("C")]
    static_rating: Annotated[Force, Symbol("C0")]
    e: Annotated[Factor, Symbol("e")]
    X: Annotated[Factor, Symbol("X")]
    Y: Annotated[Factor, Symbol("Y")]
    Y0: Annotated[Factor, Symbol("Y0")]


def cubic_mean(loads: Sequence[float], turns: Sequence[float]) -> float:
    """The steady load that does the damage of `loads`, each weighted by its turns [N]."""
    return cbrt(sum(abs(f) ** 3 * n for f, n in zip(loads, turns, strict=True)) / sum(turns))


def induced_axial_load(radial: float, bearing: Bearing) -> float:
    """The axial load that the taper makes of a radial load [N]."""
    return radial / (2 * bearing.Y)


def pressed_axial_load(own_induced: float, other_induced: float, outer_force: float) -> float:
    """Axial load on that bearing of a pair on which the outer axial force presses [N]."""
    return largest(own_induced, other_induced + outer_force)


def dynamic_load(radial: float, axial: float, bearing: Bearing) -> float:
    """Equivalent dynamic load P [N]."""
    return radial if axial <= bearing.e * radial else bearing.X * radial + bearing.Y * axial


def static_safety(radial: float, axial: float, bearing: Bearing) -> float:
    """The static rating over the equivalent static load P0."""
    return bearing.static_rating / largest(radial, 0.5 * radial + bearing.Y0 * axial)


def rating_life(load: float, bearing: Bearing) -> float:
    """The life L10 that 90 % of bearings reach [million turns]."""
    life: float = (bearing.dynamic_rating / load) ** _ROLLER_LIFE_EXPONENT
    return life


def distance_rolled(million_turns: float, wheel_radius: float) -> float:
    """[km], since a million millimetres is a kilometre."""
    return 2 * PI * wheel_radius * million_turns
