"""The vibration check's part of summary.json."""

from dataclasses import dataclass


@dataclass(frozen=True)
class NaturalMode:
    layer: str
    frequency_hz: float
    error: float  # estimated, and relative
    mass_shares: tuple[float, ...]  # the effective mass along x, y and z, over the whole
