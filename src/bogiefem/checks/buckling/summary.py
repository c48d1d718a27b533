"""The buckling check's part of summary.json, and of the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.checks.display import Column, DataTable, LayerPictures, Paragraph, Section
from bogiefem.checks.eigen.common import MOST_PICTURES
from bogiefem.core.formatting import format_number


@dataclass(frozen=True)
class BucklingResult:
    """A case that has no mode below `searched_to` has no factors."""

    case: str
    factors: tuple[float, ...]  # elastic, the lowest first
    errors: tuple[float, ...]
    layers: tuple[str, ...]
    searched_to: float
    buckling_stress_mpa: float | None  # elastic, where the first mode bends the part
    inelastic_factor: float | None


_COLUMNS = (
    Column("Case"),
    Column("Elastic factors", "number"),
    Column("Error", "error"),
    Column("Stress, MPa", "number"),
    Column("Inelastic factor", "number"),
)


def section(cases: Sequence[BucklingResult]) -> Section:
    text = Paragraph(
        "The factor multiplies all of a case's loads. It is that of a perfect, elastic part, and a "
        "real one buckles sooner: a thin shell much sooner. The error and the buckling stress are "
        "those of the first mode. Where that stress is above half the yield strength, the "
        "inelastic factor governs."
    )
    rows = [
        (
            each.case,
            each.factors or f"over {format_number(each.searched_to, 3)}",
            each.errors[0] if each.errors else None,
            each.buckling_stress_mpa,
            each.inelastic_factor,
        )
        for each in cases
    ]
    modes = [pair for each in cases for pair in zip(each.factors, each.layers, strict=True)]
    lowest = sorted(modes)[:MOST_PICTURES]
    pictures = LayerPictures([mode[1] for mode in modes if mode in lowest])
    return Section("buckling", "Buckling", (text, DataTable("Buckling", _COLUMNS, rows), pictures))
