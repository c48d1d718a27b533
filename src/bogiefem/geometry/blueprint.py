"""What a part hands to the mesher, and how it refuses dimensions that cannot be built."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from bogiefem.core.errors import InputError
from bogiefem.geometry.selectors import Selector

# Picklable. Leaves the solid in gmsh's current model, and may return notes for the checker.
Build = Callable[[], list[str] | None]


@dataclass(frozen=True)
class Blueprint:
    """A solid that is ready to be built. Making a blueprint does not start gmsh."""

    build: Build
    faces: Mapping[str, Selector] = field(default_factory=dict)
    mesh_size: float | None = None  # a fitting largest element [mm]
    thickness: float | None = None  # of the thickest section, for the yield strength [mm]
    may_write_files: bool = False  # as a user's script may, so it is never built on the off chance


def require_room(room: float, problem: str, cure: str, *, least: float = 0.5) -> None:
    """Refuses dimensions that leave less than `least` mm: slivers mesh badly or not at all."""
    if room < least:
        raise InputError(f"{problem} ({least - room:.3g} mm short). {cure}.")
