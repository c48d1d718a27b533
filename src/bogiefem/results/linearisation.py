"""Splits the stress along straight lines into a constant part and a linear one."""

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.meshes.locate import locate
from bogiefem.meshes.mesh import Mesh

_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(32)  # from −1 at a line's start to 1


class Lines:
    def __init__(self, mesh: Mesh, starts: Floats, ends: Floats) -> None:
        shares = (_PLACES[:, None] + 1) / 2
        points = starts[:, None] * (1 - shares) + ends[:, None] * shares
        self.samples = locate(mesh, points.reshape(-1, 3))

    def linearise(self, tensors: Floats) -> tuple[Floats, Floats]:
        """Each line's membrane stress, and its bending stress at the start [MPa]."""
        along = self.samples.values(tensors).reshape(-1, len(_PLACES), 6)
        return _WEIGHTS / 2 @ along, -1.5 * _WEIGHTS * _PLACES @ along
