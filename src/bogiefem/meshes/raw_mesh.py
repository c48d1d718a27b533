"""The plain arrays that gmsh or a file reader gives, before they are checked."""

from dataclasses import dataclass, field

import numpy as np

from bogiefem.core.arrays import Floats, Indices

# An element's node 4 + i lies between its corners EDGES[i].
EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])
# scikit-fem and VTK share one order; gmsh has the last two nodes the other way round.
GMSH_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]


@dataclass(frozen=True)
class RawMesh:
    """It may have stray nodes and tangled elements."""

    nodes: Floats
    tets: Indices  # (elements, 10)
    triangles: Indices  # (triangles, 3), the corners of the surface mesh
    patches: Indices  # the CAD face of each triangle
    groups: dict[str, Indices]  # the CAD faces of each named physical group
    volume: float  # of the solid itself [mm³]
    notes: tuple[str, ...] = ()  # for the checker: what was mended, assumed or left out
    from_cad: bool = True  # if not, the patches are only inferred from the mesh
    rounding: float = 0  # how far a file's digits may have moved a node [mm]
    whole_faces: dict[int, int] = field(default_factory=dict)  # as in `Mesh`
