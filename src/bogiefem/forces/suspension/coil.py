"""A hot-coiled compression spring with closed, ground ends.

The formulas are those of EN 13906-1, from sources that quote it.
"""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import SignedStress, Stress, Symbol, Table
from bogiefem.forces.terms import PI, smallest, sqrt, tan


class Steel(Table):
    E: Annotated[Stress, Symbol("E")]
    G: Annotated[Stress, Symbol("G")]
    # Added to the Goodman limit: positive where fatigue tests prove it, negative for a reserve.
    fatigue_bonus: Annotated[SignedStress, Field(ge=-300, le=300), Symbol("Δτ")] = 0.0
    solid_stress_limit: Stress | None = None  # by default from the wire's diameter

    @model_validator(mode="after")
    def _is_a_steel(self) -> Self:
        if not 2 <= self.E / self.G <= 3:
            raise ValueError("E must be 2 to 3 times G. Check both, and their units")
        if not 75_000 <= self.G <= 90_000:
            raise ValueError(
                f"the Goodman limit is that of spring steel, and none has G = {self.G:g} MPa. "
                "Correct it, or model a spring of another metal as your own part, with limit and "
                "mean_stress_sensitivity under [checks.fatigue]"
            )
        return self


@dataclass(frozen=True)
class Coil:
    """Lengths in mm."""

    wire_diameter: float
    mean_diameter: float
    active_coils: float
    free_length: float

    @property
    def outside_diameter(self) -> float:
        return self.mean_diameter + self.wire_diameter

    @property
    def bore(self) -> float:
        return self.mean_diameter - self.wire_diameter

    @property
    def total_coils(self) -> float:
        return self.active_coils + 1.5

    @property
    def solid_length(self) -> float:
        return (self.total_coils - 0.3) * self.wire_diameter

    @property
    def pitch(self) -> float:
        """Of the active coils, unloaded: they share all the travel to the solid length."""
        return self.wire_diameter + (self.free_length - self.solid_length) / self.active_coils

    @property
    def least_gaps(self) -> float:
        """The sum of the gaps that must stay between the active coils."""
        return 0.02 * self.active_coils * self.outside_diameter

    @property
    def curvature_factor(self) -> float:
        """Bergsträsser's, for the higher stress on the inside of the coil."""
        index = self.mean_diameter / self.wire_diameter
        return (index + 0.5) / (index - 0.75)


def rate_of_one_coil(wire_diameter: float, mean_diameter: float, steel: Steel) -> float:
    """The spring's rate times its active coils [N/mm]."""
    return steel.G * wire_diameter**4 / (8 * mean_diameter**3)


def nominal_shear(force: float, coil: Coil) -> float:
    """Torsional shear stress in the wire, before the curvature correction [MPa]."""
    return 8 * force * coil.mean_diameter / (PI * coil.wire_diameter**3)


def solid_shear(rate: float, coil: Coil) -> float:
    """The same with the coils pressed together [MPa]."""
    return nominal_shear(rate * (coil.free_length - coil.solid_length), coil)


def sway_moments(
    force: float, compression: float, sway: float, lateral_force: float, coil: Coil
) -> float:
    """The sum of the moments on the two seats, with the ends shifted sideways by `sway` [N·mm]."""
    return force * sway + lateral_force * (coil.free_length - compression - coil.wire_diameter)


def swayed_shear(
    force: float, compression: float, sway: float, lateral_rate: float, coil: Coil
) -> float:
    """The nominal shear with that sway [MPa]."""
    moments = sway_moments(force, compression, sway, lateral_rate * sway, coil)
    return 8 * (force * coil.mean_diameter + moments) / (PI * coil.wire_diameter**3)


def topples(compression: float, coil: Coil, steel: Steel) -> bool:
    """Whether no lateral stiffness is left, which is buckling between ends that may sway."""
    return compression >= buckling_travel(coil, steel, 1)


def lateral_rate_ratio(compression: float, coil: Coil, steel: Steel) -> float:
    """Lateral over axial rate, with the ends parallel. A spring that is not seated has none."""
    if compression <= 0 or topples(compression, coil, steel):
        return 0.0
    strain, moduli = compression / coil.free_length, steel.G / steel.E
    slenderness = coil.free_length / coil.mean_diameter
    root = sqrt((0.5 + moduli) * (moduli + (1 - strain) / strain))
    bending = root * tan(slenderness * strain * root * 180 / PI) / (slenderness * (0.5 + moduli))
    return strain / (strain - 1 + bending)


def buckling_travel(coil: Coil, steel: Steel, seating: float) -> float:
    """The compression at which it buckles, or the whole free length if it never does [mm]."""
    moduli, length = steel.G / steel.E, coil.free_length
    stockiness = (1 - moduli) / (0.5 + moduli) * (PI * coil.mean_diameter / (seating * length)) ** 2
    if stockiness >= 1:
        return length
    return smallest(length * 0.5 / (1 - moduli) * (1 - sqrt(1 - stockiness)), length)
