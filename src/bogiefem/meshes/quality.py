"""Bounds the Jacobians of curved tetrahedra.

gmsh leaves inverted elements without a word, and scikit-fem integrates |det J| over them.
"""

import itertools
import math

import numpy as np

from bogiefem.arrays import Floats, Indices
from bogiefem.meshes.element import TET, tabulate

# det J is a cubic, so its values on this lattice fix it, and its Bernstein coefficients bound it.
_POWERS = np.array([p for p in itertools.product(range(4), repeat=4) if sum(p) == 3])
_LATTICE = _POWERS / 3
_BERNSTEIN = np.prod(_LATTICE[:, None] ** _POWERS, axis=2) * [
    6 / math.prod(map(math.factorial, powers)) for powers in _POWERS
]
_TO_COEFFICIENTS = np.linalg.inv(_BERNSTEIN).T
_SLOPES = tabulate(TET, _LATTICE[:, 1:])[1]

_CHUNK = 20_000


def jacobian_bounds(elements: Floats) -> Floats:
    """Twenty numbers an element between which its det J stays, from its (10, 3) coordinates."""
    jacobians = (_SLOPES.reshape(-1, 10) @ elements).reshape(-1, 20, 3, 3)
    first, second, third = np.moveaxis(jacobians, 2, 0)
    return np.asarray(np.sum(first * np.cross(second, third), axis=-1) @ _TO_COEFFICIENTS)


def jacobian_ratios(nodes: Floats, tets: Indices) -> Floats:
    """For each element, a lower bound of its least det J over its greatest: 1 when straight."""
    chunks = np.array_split(tets, len(tets) // _CHUNK + 1)
    bounds = np.concatenate([jacobian_bounds(nodes[chunk]) for chunk in chunks])
    greatest = np.maximum(np.abs(bounds).max(axis=1), np.finfo(float).tiny)
    return np.asarray(bounds.min(axis=1) / greatest)
