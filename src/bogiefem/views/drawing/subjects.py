"""What the renderer is given, and what it returns. This module loads no VTK."""

from collections.abc import Mapping
from dataclasses import dataclass

from bogiefem.core.arrays import Floats

Limits = Mapping[str, float | None]  # by field


@dataclass(frozen=True, eq=False)
class Subject:
    """What to draw of a case, or of the envelope."""

    caption: tuple[str, str]
    spot_mm: tuple[float, ...]
    stress: Floats  # von Mises, or the utilisation
    displacement: Floats | None = None
    contact_pressure: Floats | None = None
    allowable: float | None = None  # [MPa], in place of the limit of all the cases
    field: str = "von_mises"


@dataclass(frozen=True)
class CasePictures:
    """In WebP, but for `png`, which is the first two under a caption."""

    stress: bytes
    close_up: bytes
    close_up_caption: str
    deflection: bytes | None
    magnification: float
    contact_pressure: bytes | None
    png: bytes
