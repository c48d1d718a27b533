"""What a file holds by our own reading. OpenCASCADE skips in silence what it cannot transfer."""

from dataclasses import dataclass, field

from bogiefem.core.arrays import Floats


@dataclass(frozen=True)
class Contents:
    text: str  # the file, in a form that OpenCASCADE reads as it is meant
    scale: float = 1.0  # still to be applied to what OpenCASCADE makes of that text
    # One name for each instance, in the file's order. It is blank if there is none.
    solids: list[str] = field(default_factory=list)
    loose_faces: list[str] = field(default_factory=list)
    voids: int = 0
    # The corners of the box round each faceted body that has been taken out of the text.
    faceted: dict[str, Floats] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
