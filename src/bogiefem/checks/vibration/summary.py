"""The vibration check's part of summary.json, and of the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.checks.display import Column, DataTable, LayerPictures, Paragraph, Section
from bogiefem.checks.eigen.common import MOST_PICTURES


@dataclass(frozen=True)
class NaturalMode:
    layer: str
    frequency_hz: float
    error: float  # estimated, and relative
    mass_shares: tuple[float, ...]  # the effective mass along x, y and z, over the whole


def section(modes: Sequence[NaturalMode], is_free: bool) -> Section:
    title = "Natural frequencies"
    text = Paragraph(
        f"The part is {'free' if is_free else 'on its supports'}, unloaded and undamped. A mesh is "
        "too stiff, so the true frequencies are the lower ones within the error. A shape has no "
        "size of its own."
    )
    columns = [Column("Mode"), Column("Frequency, Hz", "number", 5), Column("Error", "error")]
    columns += [Column(f"Mass moved in {axis}", "share") for axis in "xyz"]
    rows = [(mode.layer, mode.frequency_hz, mode.error, *mode.mass_shares) for mode in modes]
    pictures = LayerPictures([mode.layer for mode in modes[:MOST_PICTURES]])
    return Section("vibration", title, (text, DataTable(title, columns, rows), pictures))
