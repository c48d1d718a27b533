"""The planes through a singular edge on which a net section is taken.

The tolerances are judgements. A plane that they miss leaves its section unjudged.
"""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.stresses.singular.edges import SingularEdges

NUDGE = 1e-6  # of the part's extent: a section moves so far, to leave a face in its plane behind
EXACT = 10 * NUDGE  # the same: parallel planes that lie so close are one
# The cosines at which two planes count as one, at a straight and at a curved edge. A ligament's
# direction is only as exact as the facets.
_SAME, _ALIKE = np.cos(np.radians([0.2, 8]))
_STRAIGHT = 0.05  # curvature times ligament, below which an edge counts as straight
_LEAST_CURVATURE = 1e-4  # the same, below which it has no plane of its own
_LEAST_TILT = 0.02  # the cosine with the way into the material, below which a normal has no side
_SKEW = np.array([1, 2**0.5, np.pi])  # square to no usual normal, so it gives each a sign


def section_planes(singular: SingularEdges, edge: int) -> Iterator[tuple[Floats, float]]:
    """The normal of each section, and the distance within which a parallel one will do [mm]."""
    edges, wall = singular.edges, singular.thicknesses[edge]
    (inwards, across, along), curvature = edges.frames[edge], edges.curvatures[edge]
    exact, is_straight = EXACT * singular.mesh.extent, np.linalg.norm(curvature) * wall < _STRAIGHT
    # The plane that the edge lies in, and those of its faces, are known better than a ligament.
    size = np.linalg.norm(curvature)
    own = [np.cross(along, curvature / size)] if size * wall > _LEAST_CURVATURE else []
    normals, is_square = own.copy(), abs(edges.cosines[edge]) < np.sqrt(1 - _ALIKE**2)
    known = [*own, *edges.normals[edge]] if is_square else own
    same = _SAME if is_straight else _ALIKE
    for end, *_ in singular.walls.lines[edge]:
        # At a curved edge, only a line across a solid neck lies in a plane that is worth a section.
        if not is_straight and curvature @ (end.real * inwards + end.imag * across) < 1:
            continue
        normal = (end.real * across - end.imag * inwards) / abs(end)
        alike = [each for each in known if abs(each @ normal) > _ALIKE]
        normals += alike if any(abs(each @ normal) > same for each in alike) else [normal, *alike]
    # At a rim, a plane along the free face cuts nothing but its skin.
    is_bare = ~singular.boundary.is_held[edges.sides[edge]] & (edges.angles[edge] < np.pi)
    for normal in (n for n in normals if (np.abs(edges.normals[edge, is_bare] @ n) < _ALIKE).all()):
        # At a notch the plane moves into the gap, and at a rim into the material.
        side = normal @ inwards * (1 if edges.angles[edge] < np.pi else -1)
        yield normal * np.sign(side if abs(side) > _LEAST_TILT else normal @ _SKEW), exact
    if is_straight and singular.is_notch[edge]:  # as across a keyway
        yield along * np.sign(along @ _SKEW), 2.0 ** np.floor(np.log2(wall))
