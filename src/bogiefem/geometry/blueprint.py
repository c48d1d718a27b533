"""What a part hands to the mesher, and how it refuses dimensions that cannot be built."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Self

from bogiefem.core.errors import InputError
from bogiefem.geometry.selectors import Selector

# Picklable. Leaves the solid in gmsh's current model, and may return notes for the checker.
Build = Callable[[], list[str] | None]
Solids = dict[int, str]  # gmsh's tag and the name of each, in the order of their numbers


@dataclass(frozen=True)
class Blueprint:
    """A solid that is ready to be built. Making a blueprint does not start gmsh."""

    build: Build
    faces: Mapping[str, Selector] = field(default_factory=dict)
    mesh_size: float | None = None  # a fitting largest element [mm]
    thickness: float | None = None  # of the thickest section, for the yield strength [mm]
    may_write_files: bool = False  # as a user's script may, so it is never built on the off chance
    # In place of `build` for an assembly, where that would leave only one solid.
    build_solids: Callable[[], tuple[Solids, list[str]]] | None = None
    share: float = 1  # of the elements that a part gets by default
    mend: Build | None = None  # each body of an assembly, while it is alone in gmsh's model
    bodies: Mapping[str, "Blueprint"] = field(default_factory=dict)  # of a built-in assembly

    @classmethod
    def of_bodies(cls, bodies: Mapping[str, "Blueprint"], faces: Mapping[str, Selector]) -> Self:
        """A built-in assembly. Each body is built by itself, so the whole has no `build`."""
        return cls(list, faces, bodies=bodies)

    @property
    def has_solids(self) -> bool:
        """Whether it is a file's or a script's, which may have several."""
        return self.may_write_files or self.build_solids is not None


def require_room(room: float, problem: str, cure: str, *, least: float = 0.5) -> None:
    """Refuses dimensions that leave less than `least` mm: slivers mesh badly or not at all."""
    if room < least:
        raise InputError(f"{problem} ({least - room:.3g} mm short). {cure}.")
