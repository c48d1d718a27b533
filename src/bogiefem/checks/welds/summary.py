"""The welds' part of summary.json, and of the report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bogiefem.checks.display import (
    Block,
    ChecksOf,
    Column,
    DataTable,
    LayerPictures,
    Mark,
    Paragraph,
    Plot,
    Section,
)
from bogiefem.checks.fatigue.histories.summary import DamageShare, HistoryAtSpot, history_blocks
from bogiefem.core.charts import Chart
from bogiefem.core.formatting import format_number, format_point

ROOTS = (
    "Welds are judged at their toes. Cracks from a root or through a throat are not covered: "
    "check every weld without full penetration for those by other means."
)
_MOST_HOT_SPOTS = 12  # in the report


@dataclass(frozen=True)
class HotSpot:
    """The most used place of one toe. Each range is the greatest of any cycle."""

    at_mm: tuple[float, ...]
    direction: tuple[float, ...]  # away from the toe, on the plate that is read
    rule: str
    thickness_mm: float
    thickness_factor: float
    cycle: str
    between: tuple[str, str]  # the cases that give the greatest range
    range_mpa: float  # of the normal stress in any direction
    across_mpa: float
    along_mpa: float
    shear_mpa: float
    utilisation: float
    error: float  # relative


@dataclass(frozen=True)
class UnreadToe:
    at_mm: tuple[float, ...]  # its middle
    start_mm: tuple[float, ...]
    end_mm: tuple[float, ...]
    length_mm: float
    reason: str


@dataclass(frozen=True)
class WeldResult:
    name: str
    hot_spot_range_mpa: float  # at its most used place
    at_mm: tuple[float, ...]
    error: float  # relative
    utilisation: float
    most_utilisation: float  # of any of its places, with the error
    fat: float
    toe_length_mm: float
    damage: float | None  # these three only with a life
    life_km: float | None
    least_life_km: float | None
    hot_spots: tuple[HotSpot, ...]  # the most used first
    unread: tuple[UnreadToe, ...]
    body: str | None = None  # of an assembly, at that place
    covers_root_cracks: bool = False
    shares: tuple[DamageShare, ...] = ()  # of each cycle and history, at that place
    histories: tuple[HistoryAtSpot, ...] = ()  # only of the most used weld


_RANKING = (
    Column("Weld"),
    Column("FAT", "number"),
    Column("Range, MPa", "number", 3),
    Column("Used", "share"),
    Column("At most", "share"),
    Column("At, mm", "direction", in_terminal=False),
)
_LIFE = (Column("Damage", "number", 3), Column("Life, km", "number", 3))
_HOT_SPOTS = (
    Column("Weld"),
    Column("At, mm", "direction"),
    Column("Rule and wall", in_terminal=False),
    Column("Between", in_terminal=False),
    Column("Across, along, shear, MPa", "number", 3),
    Column("Used", "share"),
    Column("Error", "error"),
)
_UNREAD = (
    Column("Weld"),
    Column("From, mm", "direction"),
    Column("To, mm", "direction"),
    Column("Length, mm", "number", 3),
    Column("Why"),
)
_METHOD = (
    "The stress in the surface is read on both sides of each toe, and extrapolated to the toe. Its "
    "ranges meet the S-N curve of the weld's FAT class, with the thickness correction and the "
    "safety factor. A check's value is the range that would use as much of a thin wall at the "
    "curve's knee. Only toes that could govern are refined, so the others are known less closely. "
)
_ON_HOT_SPOTS = (
    "The most used place of each toe, with the ranges there. Coarse elements mostly read too high, "
    "so a weld's value is that of a refined place, unless another is clearly higher."
)


def section(ranked: Sequence[WeldResult], layer: str, profile: Chart, *, has_life: bool) -> Section:
    def row(weld: WeldResult) -> tuple[object, ...]:
        used = weld.utilisation, weld.most_utilisation
        found = weld.name, weld.fat, weld.hot_spot_range_mpa, *used, _rounded(weld.at_mm)
        life = (float(f"{each:.3g}") for each in (weld.damage, weld.life_km) if each is not None)
        return *found, *life

    spots = [
        (
            weld.name,
            _rounded(spot.at_mm),
            f"{spot.rule}, {format_number(spot.thickness_mm, 3)} mm",
            " ↔ ".join(spot.between),
            tuple(round(each) for each in (spot.across_mpa, spot.along_mpa, spot.shear_mpa)),
            spot.utilisation,
            spot.error,
        )
        for weld, spot in _ranked_spots(ranked)[:_MOST_HOT_SPOTS]
    ]
    unread = [
        (weld.name, _rounded(toe.start_mm), _rounded(toe.end_mm), toe.length_mm, toe.reason)
        for weld in ranked
        for toe in weld.unread
    ]
    blocks: list[Block] = [
        Paragraph(_METHOD + ROOTS),
        LayerPictures([layer]),
        DataTable("Welds, the most used first", _RANKING + _LIFE * has_life, [*map(row, ranked)]),
        Plot(profile, "worst_weld"),
        *history_blocks(ranked[0].histories, ranked[0].shares, f"'{ranked[0].name}'", "weld"),
        Paragraph(_ON_HOT_SPOTS, "Hot spots"),
        DataTable("Hot spots of the welds", _HOT_SPOTS, spots),
    ]
    if unread:
        blocks.append(Paragraph("Their welds cannot pass.", "Toes that cannot be read"))
        blocks.append(DataTable("Toes that cannot be read", _UNREAD, unread))
    blocks += [Paragraph("One for each weld.", "Checks"), ChecksOf("weld")]
    return Section("welds", "Welds", blocks)


def marks(ranked: Sequence[WeldResult]) -> Iterator[Mark]:
    for weld, spot in _ranked_spots(ranked):
        found = f"{spot.utilisation:.0%} used, range {format_number(spot.range_mpa, 3)} MPa"
        yield Mark(spot.at_mm, f"'{weld.name}', {found} at {format_point(spot.at_mm)}")
    for weld in ranked:
        for toe in weld.unread:
            yield Mark(toe.at_mm, f"'{weld.name}' cannot be read here ({toe.reason})")


def _ranked_spots(welds: Sequence[WeldResult]) -> list[tuple[WeldResult, HotSpot]]:
    """A toe that was not refined may read higher than its weld's value, and is ranked with that."""
    spots = [(weld, spot) for weld in welds for spot in weld.hot_spots]
    return sorted(spots, key=lambda each: -min(each[0].utilisation, each[1].utilisation))


def _rounded(point: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(value, 1) for value in point)
