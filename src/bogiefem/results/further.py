"""The results beyond static strength. As in `Result`, the attributes are keys of summary.json."""

from dataclasses import dataclass, field

from bogiefem.core.arrays import Floats


@dataclass(frozen=True)
class Layer:
    """Fields that belong to no load case. They get a VTU file and a place in the viewer."""

    name: str
    caption: str
    peak_at_mm: tuple[float, ...]
    arrays: dict[str, Floats] = field(repr=False, compare=False)  # the one to draw comes first
