"""What can go wrong in a mesh, and what is tried next."""

from collections.abc import Sequence
from dataclasses import dataclass

from bogiefem.errors import RunError
from bogiefem.geometry.selectors import Triple

# gmsh's numbers for its algorithms
FRONTAL, MESH_ADAPT, DELAUNAY_2D = 6, 1, 5
DELAUNAY_3D, HXT = 1, 10


class MeshingError(RunError):
    """Another attempt may succeed, with elements of the given size [mm] at the given places."""

    def __init__(self, message: str, places: Sequence[tuple[Triple, float]] = ()) -> None:
        super().__init__(message)
        self.places = places


@dataclass(frozen=True)
class Method:
    for_faces: int = FRONTAL
    for_solid: int = DELAUNAY_3D
    more_per_circle: float = 1


# In the order in which they are tried. Each attempt is also finer where those before it failed.
METHODS = (
    Method(),
    Method(more_per_circle=1.3),
    Method(MESH_ADAPT, HXT, more_per_circle=1.7),
    Method(DELAUNAY_2D, more_per_circle=3),
)
