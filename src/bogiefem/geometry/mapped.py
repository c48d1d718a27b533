"""A part whose mesh is that of a simpler solid, bent into shape."""

from dataclasses import dataclass
from typing import Protocol

from bogiefem.core.arrays import Floats
from bogiefem.geometry.blueprint import Blueprint


class ReferenceSolid(Protocol):
    """The simpler solid, and the mapping between it and the part."""

    @property
    def stretch(self) -> float:
        """The part is this much longer in one direction, and so has this much more volume."""

    def build(self) -> None: ...

    def to_part(self, points: Floats) -> Floats: ...

    def from_part(self, points: Floats) -> Floats: ...


@dataclass(frozen=True, kw_only=True)
class Mapped(Blueprint):
    """`build` still gives the part itself, for those who want the solid and not its mesh."""

    reference: ReferenceSolid
