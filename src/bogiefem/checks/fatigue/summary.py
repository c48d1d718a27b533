"""The fatigue check's part of summary.json, and of the report."""

from dataclasses import dataclass, field

from bogiefem.checks.display import (
    ChecksOf,
    Column,
    DataTable,
    Facts,
    LayerPictures,
    Paragraph,
    Plot,
    Section,
    Settings,
)
from bogiefem.checks.fatigue.duty import Duty
from bogiefem.checks.fatigue.histories.summary import DamageShare, HistoryAtSpot, history_blocks
from bogiefem.core.charts import Chart
from bogiefem.core.formatting import format_number


@dataclass(frozen=True)
class FatigueSpot:
    cycle: str
    between: tuple[str, str]  # the cases that govern, or the instants of a history's greatest cycle
    at_mm: tuple[float, ...]
    direction: tuple[float, ...]
    amplitude_mpa: float
    mean_mpa: float
    equivalent_amplitude_mpa: float
    where: str = ""  # in words
    body: str | None = None  # of an assembly


@dataclass(frozen=True)
class FatigueLife:
    required_km: float
    damage: float  # Miner's sum over that distance, with the safety factor on the stresses
    allowed_damage: float
    life_km: float
    least_life_km: float  # with the stresses higher by their estimated error
    shares: tuple[DamageShare, ...] = ()  # of each cycle and history, at the hot spot


@dataclass(frozen=True)
class FatigueResult:
    limit_mpa: float
    mean_stress_sensitivity: float
    allowable_mpa: float
    hot_spots: tuple[FatigueSpot, ...]  # one for each cycle and body
    life: FatigueLife | None
    layer: str
    haigh: Chart = field(repr=False, compare=False)
    body: str | None = None  # the most used of an assembly, which has that strength and life
    histories: tuple[HistoryAtSpot, ...] = ()


_HOT_SPOTS = (
    Column("Cycle"),
    Column("Between"),
    Column("Amplitude, MPa", "number"),
    Column("Mean, MPa", "number"),
    Column("Equivalent, MPa", "number"),
    Column("At, mm", "place"),
    Column("Direction", "direction", in_terminal=False),
)


def section(found: FatigueResult, duty: Duty, *, is_welded: bool) -> Section:
    table, whose = duty.table, f" of {found.body}, the most used body," * bool(found.body)
    origin = "as stated in the study" if duty.is_stated else "as estimated in the hand calculation"
    text = Paragraph(
        "At each node of the surface, the pair of cases and the direction that do the most harm "
        "give an amplitude and a mean stress. Haigh's diagram turns them into the fully reversed "
        f"amplitude that is as harmful. The fatigue limit{whose} is "
        f"{format_number(found.limit_mpa, 4)} MPa, {origin}, and the allowable amplitude "
        f"{format_number(found.allowable_mpa, 4)} MPa."
    )
    rows = [
        (
            spot.cycle,
            " ↔ ".join(spot.between),
            spot.amplitude_mpa,
            round(spot.mean_mpa, 1),
            spot.equivalent_amplitude_mpa,
            (spot.at_mm, spot.where),
            spot.direction,
        )
        for spot in found.hot_spots
    ]
    blocks = (
        text,
        ChecksOf("fatigue"),
        LayerPictures([found.layer], has_exclusions=bool(table.exclude)),
        DataTable("Fatigue hot spots", _HOT_SPOTS, rows),
        Plot(found.haigh, "haigh"),
        *(_on_life(found.life, is_welded) if found.life else ()),
        *history_blocks(
            found.histories, found.life.shares if found.life else (), "the parent metal", "fatigue"
        ),
        Settings(table),
    )
    return Section("fatigue", "Fatigue", blocks)


def _on_life(life: FatigueLife, is_welded: bool) -> tuple[Paragraph, Facts]:
    def rough(value: float) -> float:
        return float(f"{value:.3g}")

    text = (
        "The safety factor multiplies the stresses before they meet the S-N curve. The "
        "damage-equivalent amplitude is within the allowable one exactly if Miner's sum is within "
        "what is allowed."
    )
    facts = [
        ("Required distance", life.required_km, "km"),
        ("Miner's sum", rough(life.damage), ""),
        ("Allowed", life.allowed_damage, ""),
        ("Life", rough(life.life_km), "km"),
        ("With the mesh's error", rough(life.least_life_km), "km"),
    ]
    return Paragraph(text, "Damage and life" + " of the parent metal" * is_welded), Facts(facts)
