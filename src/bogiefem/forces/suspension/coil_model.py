"""What the FE model of one spring takes from the hand calculation, and is compared with."""

from dataclasses import dataclass

from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.coil import Coil, Steel, nominal_shear, sway_moments
from bogiefem.forces.suspension.fatigue import LoadedSpring
from bogiefem.forces.suspension.model import SpringSet


@dataclass(frozen=True)
class SpringModel:
    inner_shear: float  # at the highest force [MPa]
    lateral_rate: float  # without preload [N/mm]
    swaying_force: float  # [N]


def unloaded_lateral_ratio(height: float, coil: Coil, steel: Steel) -> float:
    """Lateral over axial rate: the limit of `lateral_rate_ratio` as the compression vanishes."""
    moduli = steel.G / steel.E
    return 1 / (moduli + (0.5 + moduli) * (height / coil.mean_diameter) ** 2 / 3)


def record_model(sheet: Sheet, spring: LoadedSpring, springs: SpringSet) -> SpringModel:
    sheet.section("The spring of the FE model")
    coil, steel = spring.coil, springs.steel
    pitch = sheet.add("Pitch", "p", coil.pitch, "mm")
    height = sheet.add("Height of the active coils", "H", coil.active_coils * pitch, "mm")
    shear = coil.curvature_factor * nominal_shear(spring.forces["high"], coil)
    shear = sheet.add("Shear at the inner fibre, highest", "τ_k", shear, "MPa")
    whole = unloaded_lateral_ratio(coil.free_length, coil, steel) * spring.rate
    sheet.add("Lateral rate, unloaded, over the free length", "R_Q0,L", whole, "N/mm")
    lateral = unloaded_lateral_ratio(height, coil, steel) * spring.rate
    lateral = sheet.add("Lateral rate, unloaded, of the active coils", "R_Q0", lateral, "N/mm")
    # A linear model misses the lever that the sway gives the axial force, so this makes up for it.
    laden, sway = spring.forces["laden"], springs.lateral_travel
    moments = sway_moments(laden, spring.compression, sway, spring.lateral_force, coil)
    swaying = sheet.add("Lateral force for the same end moments", "F_Q,FE", moments / height, "N")
    return SpringModel(shear, lateral, swaying)
