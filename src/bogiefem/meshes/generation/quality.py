"""Bézier bounds on the Jacobians of curved tetrahedra (Johnen, Remacle and Geuzaine 2013).

gmsh leaves inverted elements without a word, and scikit-fem integrates |det J| over them.
"""

import itertools
import math

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.element import TET, tabulate

# det J is a cubic, so its values on this lattice fix it, and its Bernstein coefficients bound it.
_POWERS = np.array([p for p in itertools.product(range(4), repeat=4) if sum(p) == 3])
_LATTICE = _POWERS / 3
_BERNSTEIN = np.prod(_LATTICE[:, None] ** _POWERS, axis=2) * [
    6 / math.prod(map(math.factorial, powers)) for powers in _POWERS
]
_TO_COEFFICIENTS = np.linalg.inv(_BERNSTEIN).T
_SLOPES = np.ascontiguousarray(tabulate(TET, _LATTICE[:, 1:])[1].swapaxes(0, 1))

_CHUNK = 500  # so that the work stays in the cache


def jacobian_bounds(elements: Floats) -> Floats:
    """Twenty numbers an element between which its det J stays, from its (10, 3) coordinates."""
    # The Jacobian's nine entries, each as (point, element).
    (a, b, c), (d, e, f), (g, h, i) = _SLOPES @ np.ascontiguousarray(elements.T)[:, None]
    determinants = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    return np.asarray(determinants.T @ _TO_COEFFICIENTS)


def jacobian_ratios(nodes: Floats, tets: Indices) -> Floats:
    """For each element, a lower bound of its least det J over its greatest: 1 when straight."""
    chunks = np.array_split(tets, len(tets) // _CHUNK + 1)
    bounds = np.concatenate([jacobian_bounds(nodes[chunk]) for chunk in chunks])
    greatest = np.maximum(np.abs(bounds).max(axis=1), np.finfo(float).tiny)
    return np.asarray(bounds.min(axis=1) / greatest)
