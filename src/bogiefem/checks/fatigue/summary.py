"""The fatigue check's part of summary.json."""

from dataclasses import dataclass, field

from bogiefem.core.charts import Chart


@dataclass(frozen=True)
class FatigueSpot:
    cycle: str
    between: tuple[str, str]  # the cases that govern
    at_mm: tuple[float, ...]
    direction: tuple[float, ...]
    amplitude_mpa: float
    mean_mpa: float
    equivalent_amplitude_mpa: float
    where: str = ""  # in words


@dataclass(frozen=True)
class FatigueLife:
    required_km: float
    damage: float  # Miner's sum over that distance, with the safety factor on the stresses
    allowed_damage: float
    life_km: float
    least_life_km: float  # with the stresses higher by their estimated error


@dataclass(frozen=True)
class FatigueResult:
    limit_mpa: float
    mean_stress_sensitivity: float
    allowable_mpa: float
    hot_spots: tuple[FatigueSpot, ...]  # one a cycle
    life: FatigueLife | None
    layer: str
    haigh: Chart = field(repr=False, compare=False)
