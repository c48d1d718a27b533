"""Stress linearisation: the membrane and the bending stress along straight lines."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.locate import locate


def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre points from 0 to 1, and their weights."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


_PLACES, _WEIGHTS = gauss(32)


class Lines:
    def __init__(self, mesh: Mesh, starts: Floats, ends: Floats) -> None:
        shares = _PLACES[:, None]
        points = starts[:, None] * (1 - shares) + ends[:, None] * shares
        self.samples = locate(mesh, points.reshape(-1, 3))

    def linearise(self, tensors: Floats) -> tuple[Floats, Floats]:
        """Each line's membrane stress, and its bending stress at the start [MPa]."""
        along = self.samples.values(tensors).reshape(-1, len(_PLACES), 6)
        return _WEIGHTS @ along, _WEIGHTS * (3 - 6 * _PLACES) @ along
