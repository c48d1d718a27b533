"""Whether a part could be cut from a straight round bar."""

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial import ConvexHull

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import Mesh

_TOLERANCE = 1.02


def fits_in_bar(mesh: Mesh, diameter: float) -> bool:
    """The bar's axis is sought from each of the part's principal axes, and from x, y and z."""
    skin = mesh.true_skin
    points = skin.nodes[skin.node_indices] - mesh.centroid
    hull = points[ConvexHull(points).vertices] / (diameter / 2)
    offsets = skin.points - mesh.centroid
    principal = np.linalg.eigh((offsets.T * skin.areas) @ offsets)[1]
    return any(
        _least_radius(np.roll(hull @ axes, turn, axis=1)) <= _TOLERANCE
        for axes in (principal, np.eye(3))
        for turn in range(3)
    )


def _least_radius(points: Floats) -> float:
    """About an axis near z, shifted and tilted to bring all points within a radius of 1."""

    def beyond(axis: Floats) -> Floats:
        direction = np.r_[axis[2:], 1] / np.linalg.norm(np.r_[axis[2:], 1])
        radii = np.linalg.norm(np.cross(points - np.r_[axis[:2], 0], direction), axis=1)
        return np.asarray(np.maximum(radii - 1, 0))

    return 1 + float(least_squares(beyond, np.zeros(4), max_nfev=30).fun.max())
