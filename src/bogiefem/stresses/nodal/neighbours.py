"""Which nodes of a mesh of 10-node tetrahedra are next to each other."""

from typing import TypeVar

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.raw_mesh import EDGES

_Nodal = TypeVar("_Nodal", Floats, Indices)


def highest_around(tets: Indices, values: _Nodal) -> _Nodal:
    """For each node, the highest value in the elements that it belongs to."""
    highest = values.copy()
    np.maximum.at(highest, tets.ravel(), np.repeat(values[tets].max(axis=1), tets.shape[1]))
    return highest


def half_edges(tets: Indices) -> Indices:
    """(half edge, 2): a corner node and a midside node, once for each element that has both."""
    return np.stack([tets[:, EDGES].ravel(), np.repeat(tets[:, 4:], 2)], axis=1)
