"""The reference 10-node tetrahedron, as scikit-fem defines it."""

import numpy as np
import skfem

from bogiefem.core.arrays import Floats

TET = skfem.ElementTetP2()
# The four sides as 6-node triangles, anticlockwise from outside.
SIDES = np.array([[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 3, 2, 7, 9, 6]])


def tabulate(element: skfem.Element, points: Floats) -> tuple[Floats, Floats]:
    """Shape functions (point, node) and their derivatives (point, axis, node) at local points."""
    values, slopes = zip(
        *(element.lbasis(points.T, node) for node in range(len(element.doflocs))), strict=True
    )
    return np.array(values).T, np.array(slopes).T
