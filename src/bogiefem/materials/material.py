"""A material as it is in one part, and the stress that the part may carry."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bogiefem.materials.families import Family, in_words

STEEL_MODULI = (185_000, 225_000)  # MPa
_STEEL_DENSITIES = (7500, 8100)  # kg/m³
_STIFFEST = 1.3e6  # MPa: diamond
_DENSITIES = (25, 25_000)  # kg/m³: from foam to beyond osmium


@dataclass(frozen=True)
class Material:
    """An isotropic, linear elastic material."""

    E: float  # MPa
    nu: float
    density: float  # kg/m³
    yield_strength: float  # MPa
    yield_origin: str
    tensile_strength: float | None = None  # MPa
    family: Family | None = None  # unless only its properties are known
    warnings: tuple[str, ...] = field(default=(), repr=False)
    expansion: float | None = None  # 1/K
    is_ductile: bool | None = field(default=None, repr=False)  # None: nothing says

    @property
    def lame(self) -> tuple[float, float]:
        """Lamé's λ and μ [MPa]."""
        shear = self.E / (2 * (1 + self.nu))
        return 2 * shear * self.nu / (1 - 2 * self.nu), shear

    @property
    def dilatation_stress(self) -> float:
        """What a strain of 1 in every direction gives: three times the bulk modulus [MPa]."""
        return self.E / (1 - 2 * self.nu)

    def mass(self, volume: float) -> float:
        """The mass [kg] of a volume [mm³]."""
        return self.density * 1e-9 * volume

    @property
    def is_aluminium(self) -> bool:
        looks_so = _within(self.E, (60_000, 85_000)) and _within(self.density, (2500, 2950))
        return self.family == "aluminium" if self.family else looks_so

    @property
    def why_not_steel(self) -> str:
        """Why a rule for rolled or forged steel does not hold. Empty if it does."""
        if self.family not in (None, "steel"):
            return f"this is {in_words(self.family)}"
        constants = f"E = {self.E:g} MPa with {self.density:g} kg/m³"
        if not (_within(self.E, STEEL_MODULI) and _within(self.density, _STEEL_DENSITIES)):
            return f"no steel has {constants}"
        if self.family is None and self.E <= 200_000 and self.density >= 7900:
            return f'{constants} is typical of stainless steel (else set material.family = "steel")'
        return ""


Materials = Mapping[str, Material]  # of a part's bodies, by their names


def impossibility(elasticity: float, density: float, yield_strength: float) -> str:
    """What shows that a value is in the wrong unit. Empty if nothing does."""
    in_megapascals = 'Bare numbers are MPa: write a unit, as in "210 GPa".'
    if elasticity > _STIFFEST:
        return f"nothing is as stiff as E = {elasticity:g} MPa. {in_megapascals}"
    if not _within(density, _DENSITIES):
        return (
            f"no structural material has a density of {density:g} kg/m³. "
            'Bare numbers are kg/m³: write a unit, as in "7.85e-9 t/mm3".'
        )
    if yield_strength > elasticity / 10:
        return (
            f"a yield strength of {yield_strength:g} MPa is impossible with "
            f"E = {elasticity:g} MPa. {in_megapascals}"
        )
    return ""


def allowable_stress(yield_strength: float, pulsating_factor: float, safety_factor: float) -> float:
    """The highest von Mises stress that passes [MPa]."""
    return yield_strength * pulsating_factor / safety_factor


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
