"""The buckling check's part of summary.json."""

from dataclasses import dataclass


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
