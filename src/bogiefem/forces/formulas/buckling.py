"""Buckling of a pin-ended strut: Tetmajer's line when stocky, Euler's curve when slender."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from bogiefem.core.tables import Factor, SafetyFactor, Stress, Symbol, Table
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import PI, smallest, sqrt
from bogiefem.materials import Material


class Buckling(Table):
    """Tetmajer's constants for the part's steel, and the safety that is required."""

    tetmajer_intercept: Annotated[Stress, Symbol("a_T")]
    tetmajer_slope: Annotated[Stress, Symbol("b_T")]
    limit_slenderness: Annotated[Factor, Symbol("λ_m")]
    required_safety: SafetyFactor

    @model_validator(mode="after")
    def _line_stays_positive(self) -> Self:
        if self.tetmajer_intercept <= self.tetmajer_slope * self.limit_slenderness:
            raise ValueError(
                "Tetmajer's line reaches zero before limit_slenderness. "
                "Check tetmajer_intercept and tetmajer_slope"
            )
        return self


def critical_stress(slenderness: float, elasticity: float, steel: Buckling) -> float:
    """[MPa]. Euler's stress bounds the line too, in case its constants are another steel's."""
    euler: float = PI**2 * elasticity / slenderness**2
    if slenderness >= steel.limit_slenderness:
        return euler
    return smallest(steel.tetmajer_intercept - steel.tetmajer_slope * slenderness, euler)


def johnson_stress(elastic: float, yield_strength: float) -> float:
    """[MPa]. The parabola from the yield strength that meets Euler's curve at half of it."""
    if elastic <= yield_strength / 2:
        return elastic
    return yield_strength * (1 - yield_strength / (4 * elastic))


def elastic_stress_for(johnson: float, yield_strength: float) -> float:
    """[MPa]. The inverse of `johnson_stress`, which never reaches the yield strength."""
    if johnson <= yield_strength / 2:
        return johnson
    left = yield_strength - johnson
    return yield_strength**2 / (4 * left) if left > 0 else math.inf


def check_strut(
    sheet: Sheet,
    *,
    length: float,
    area: float,
    second_moment: float,
    forces: dict[str, float],
    buckling: Buckling,
    material: Material,
) -> None:
    """Judges the safety against buckling, capped at yield, under each of the named forces."""
    steel = sheet.given(buckling)
    slenderness = sheet.add("Slenderness", "λ", length / sqrt(second_moment / area))
    critical = critical_stress(slenderness, material.E, steel)
    if material.why_not_steel:
        # A steel's line, left in the study, would run above the metal's own curve up to Euler's.
        euler = PI**2 * material.E / slenderness**2
        critical = smallest(critical, johnson_stress(euler, material.yield_strength))
    critical = sheet.add("Buckling stress", "σ_cr", critical, "MPa")
    for level, force in forces.items():
        sheet.add(f"Buckling safety, uncapped, {level}", f"k_cr,{level}", critical * area / force)
        sheet.add(
            f"Buckling safety, {level}",
            f"k_b,{level}",
            smallest(critical, material.yield_strength) * area / force,
            at_least=steel.required_safety,
        )
