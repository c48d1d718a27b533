"""The limit load's part of summary.json, and of the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.checks.display import Column, DataTable, LayerPictures, Paragraph, Plot, Section
from bogiefem.checks.limit_load.extrapolation import MeshStep
from bogiefem.core.charts import Chart, Series
from bogiefem.core.formatting import format_number

NOT_COVERED = (
    "The limit load is for a ductile part under a load that comes once. It covers neither fatigue, "
    "nor repeated yielding, nor buckling, which is only screened for."
)
_MOST_SHOWN = 3


@dataclass(frozen=True)
class LimitLoadResult:
    """Factors are on the case's forces. What was not found is None."""

    case: str
    factor: float | None = None
    error: float | None = None
    is_bound: bool = False  # the part bears this, and may bear far more
    required: float = 1
    first_yield_factor: float | None = None
    permanent_set_mm: float | None = None  # after the applied load; None too if that collapses it
    peak_von_mises_mpa: float = 0  # elastic
    peak_singular: bool = False
    at_mm: tuple[float, ...] | None = None  # of the greatest plastic strain
    layer: str | None = None
    meshes: tuple[MeshStep, ...] = ()
    curve: tuple[tuple[float, float], ...] = ()  # the greatest deflection [mm] and the factor


_COLUMNS = (
    Column("Case"),
    Column("Collapse factor", "number", 3),
    Column("Error", "error"),
    Column("Required", "number", 3),
    Column("First yield", "number", 3),
    Column("Elastic peak, MPa", "number"),
    Column("Permanent set, mm", "number", 2),
    Column("On each mesh", "number", in_terminal=False),
)


def section(results: Sequence[LimitLoadResult]) -> Section:
    text = Paragraph(
        "The factors multiply a case's forces, but not its moves, temperatures or fits. Every mesh "
        "is too strong, so the collapse factor is extrapolated, and passes only with room for "
        "its error. The permanent set is left by the applied load. A singular peak has no finite "
        f"value: first yield is then that of the stress beside it. {NOT_COVERED}"
    )
    found = [each for each in results if each.factor]
    ranked = sorted(found, key=lambda each: (each.is_bound, (each.factor or 0) / each.required))
    shown = list({each.layer: each for each in reversed(ranked)}.values())
    shown = sorted(shown, key=ranked.index)[:_MOST_SHOWN]
    plots = [Plot(_chart(each), "" if i else "limit_load") for i, each in enumerate(shown)]
    table = DataTable("Limit load", _COLUMNS, [_row(each) for each in results])
    pictures = LayerPictures([each.layer for each in shown if each.layer])
    return Section("limit-load", "Limit load", (text, table, *plots, pictures))


def _row(result: LimitLoadResult) -> tuple[object, ...]:
    factor, peak = result.factor, result.peak_von_mises_mpa
    return (
        result.case,
        f"over {format_number(factor, 3)}" if factor and result.is_bound else factor,
        result.error or None,
        result.required,
        result.first_yield_factor,
        f"{format_number(peak, 4)}, singular" if result.peak_singular else peak,
        "collapses" if factor and result.permanent_set_mm is None else result.permanent_set_mm,
        tuple(step.factor for step in result.meshes) or None,
    )


def _chart(result: LimitLoadResult) -> Chart:
    ends = 0, result.curve[-1][0]

    def level(factor: float) -> list[tuple[float, float]]:
        return [(x, factor) for x in ends]

    series = (
        Series.through("on the last mesh", result.curve, "line_and_points"),
        Series.through("bound" if result.is_bound else "extrapolated", level(result.factor or 0)),
        Series.through("required", level(result.required), "limit"),
    )
    title = f"Load against deflection: {result.case}"
    return Chart(title, "greatest deflection, mm", "factor on the forces", series)
