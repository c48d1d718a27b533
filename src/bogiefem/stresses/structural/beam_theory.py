"""The stresses that beam theory gives on the outline of a plane section."""

import numpy as np

from bogiefem.core.arrays import Complexes, Floats
from bogiefem.stresses.nodal.linearisation import gauss

# Of the warping function. This is exact for circles and ellipses and within 4 % for rectangles,
# and too low to show the peak in a keyway's corner.
_DEGREE = 4
_PLACES, _WEIGHTS = gauss(_DEGREE)
_PARALLEL = 1e-3  # relative eigenvalue below which the planes of symmetry leave a direction free


class CrossSection:
    """From segments of its outline as complex numbers, with the material on their left."""

    def __init__(self, starts: Complexes, ends: Complexes) -> None:
        self._starts, self._steps = starts, ends - starts
        fans = (starts.conj() * ends).imag / 2
        self.area = float(fans.sum())
        self.centroid = complex(fans @ (starts + ends) / 3 / (self.area or 1))

    def unit_stresses(self, mirrors: Complexes, warps: bool = True) -> Floats:
        """(point, stress, resultant) at each segment's start, for resultants about the centroid.

        Both are given along the two axes and the normal. `mirrors` are the normals of the planes of
        symmetry that bound the section: what its mirror image cancels stresses nothing.
        Unless it `warps` freely, a torque gives the least stress that can carry it.
        """
        points = self._starts - self.centroid
        first, second = _pairs(points), _pairs(points + self._steps)
        fans, sums = (points.conj() * self._steps).imag / 2, first + second
        moments = sum((each.T * fans) @ each for each in (first, second, sums)) / 12
        eigenvalues, axes = np.linalg.eigh(_pairs(mirrors).T @ _pairs(mirrors))
        free = axes[:, eigenvalues <= _PARALLEL * eigenvalues[-1]]

        stresses = np.zeros((len(points), 3, 6))
        stresses[:, :2, :2], stresses[:, 2, 2] = free @ free.T / self.area, 1 / self.area
        slopes = free @ np.linalg.pinv(free.T @ moments @ free) @ free.T
        stresses[:, 2, 3:5] = first @ slopes @ [[0, -1], [1, 0]]
        if not len(mirrors):
            polar = float(np.trace(moments))
            shear = self._torsion(points, polar) if warps else 1j * points / polar
            stresses[:, :2, 5] = _pairs(shear)
        return stresses

    def _torsion(self, points: Complexes, polar: float) -> Complexes:
        """Saint-Venant's shear for a unit torque, by Ritz's method in harmonic polynomials."""
        scale, degrees = np.abs(points).max(), np.tile(np.arange(1, _DEGREE + 1), 2)

        def terms(at: Complexes) -> tuple[Floats, Complexes]:
            """The real and imaginary parts of each power, and their gradients."""
            lower = np.vander(at / scale, _DEGREE, increasing=True)
            lower = np.c_[lower, 1j * lower]
            return (lower * at[:, None]).real, (degrees * lower).conj()

        at = (points[:, None] + self._steps[:, None] * _PLACES).ravel()
        outwards = (-1j * self._steps[:, None] * _WEIGHTS).ravel()
        values, gradients = terms(at)
        stiffness = values.T @ (gradients * outwards.conj()[:, None]).real
        loads = -values.T @ (1j * at * outwards.conj()).real
        warping = np.linalg.lstsq(stiffness, loads, rcond=1e-10)[0]
        rigidity = max(polar - float(loads @ warping), 1e-6 * polar)
        return np.asarray((1j * points + terms(points)[1] @ warping) / rigidity)


def _pairs(flat: Complexes) -> Floats:
    return np.stack([flat.real, flat.imag], axis=-1)
