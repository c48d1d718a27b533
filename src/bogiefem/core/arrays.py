"""Names for the array types that the stages hand each other."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Singles = NDArray[np.float32]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def unknowns_of(nodes: Indices) -> Indices:
    """In one flat list. The unknown 3·n + a is the motion of node n along axis a."""
    return (3 * nodes[..., None] + np.arange(3)).ravel()
