"""Meshing errors, and the fallback settings of gmsh that are tried after one."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bogiefem.core.errors import RunError
from bogiefem.geometry.selectors import Triple
from bogiefem.meshes.size_field import SizeField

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
    name: str = ""
    for_faces: int = FRONTAL
    for_solid: int = DELAUNAY_3D
    more_per_circle: float = 1
    least_size: float = 0  # that curvature may ask for, as a share of the largest
    overlap_angle: float = 0.1  # [°]: gmsh takes two facets at a smaller angle to overlap
    most_tangled: float = 0.05  # of the elements: repairing more would reshape a thin wall


# In the order in which they are tried. Each attempt is also finer where those before it failed.
METHODS = (
    Method(),
    Method("smaller elements at the fault", more_per_circle=1.3, overlap_angle=1e-3),
    Method("larger elements on the smallest radii", least_size=0.1, overlap_angle=1e-3),
    Method("the algorithms MeshAdapt and HXT", MESH_ADAPT, HXT, 1.7, 0.03, most_tangled=1),
    Method(
        "Delaunay's algorithm and smaller elements", DELAUNAY_2D, more_per_circle=3, most_tangled=1
    ),
)


@dataclass(frozen=True)
class Remedy:
    """What it took to mesh a part, so that its finer meshes need not fail in the same ways."""

    method: Method = METHODS[0]
    size_field: SizeField = field(default_factory=SizeField)
    volume: float | None = None  # [mm³] that meshes agree on, against OpenCASCADE's
    leaves_coarse_necks: bool = False
