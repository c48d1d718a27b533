"""The stresses that beam theory gives on the outline of a plane section."""

from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Complexes, Floats
from bogiefem.stresses.nodal.linearisation import gauss

# Of the warping function. This is exact for circles and ellipses and within 4 % for rectangles,
# and too low to show the peak in a keyway's corner.
_DEGREE = 4
_PLACES, _WEIGHTS = gauss(_DEGREE)
# Of the polar moment: the torsion constant of a rectangle of 2.2 to 1. It is a judgement.
_COMPACT = 0.5
_PARALLEL = 1e-3  # relative eigenvalue below which the planes of symmetry leave a direction free


class CrossSection:
    """From segments of its outline as complex numbers, with the material on their left.

    One that is not plane is given by its projection, and by its `unevenness`: the root mean square
    of its heights over its own plane [mm].
    """

    def __init__(self, starts: Complexes, ends: Complexes, unevenness: float = 0) -> None:
        self._steps, self._unevenness = ends - starts, unevenness
        fans = (starts.conj() * ends).imag / 2
        self.area = float(fans.sum())
        self.centroid = complex(fans @ (starts + ends) / 3 / (self.area or 1))
        self._points = starts - self.centroid

    @property
    def is_compact(self) -> bool:
        """Whether it warps so little in torsion that its neighbours make no great difference."""
        return self._saint_venant[1] > _COMPACT * float(np.trace(self._moments))

    def unit_stresses(self, mirrors: Complexes, warps: bool = True) -> Floats:
        """(point, stress, resultant) at each segment's start, for resultants about the centroid.

        Both are given along the two axes and the normal. `mirrors` are the normals of the planes of
        symmetry that bound the section: what its mirror image cancels stresses nothing.
        Unless it `warps` freely, a torque gives the least stress that can carry it.
        """
        eigenvalues, axes = np.linalg.eigh(_pairs(mirrors).T @ _pairs(mirrors))
        free = axes[:, eigenvalues <= _PARALLEL * eigenvalues[-1]]
        stresses = np.zeros((len(self._points), 3, 6))
        stresses[:, :2, :2], stresses[:, 2, 2] = free @ free.T / self.area, 1 / self.area

        principal, turn = np.linalg.eigh(free.T @ self._moments @ free)
        # A thin curved wall also carries a moment by shear at different heights.
        principal = np.maximum(principal, self.area * self._unevenness**2)
        slopes = free @ turn @ np.linalg.pinv(np.diag(principal)) @ (free @ turn).T
        stresses[:, 2, 3:5] = _pairs(self._points) @ slopes @ [[0, -1], [1, 0]]
        if not len(mirrors):
            unwarped = 1j * self._points, np.trace(self._moments)
            shear, rigidity = self._saint_venant if warps else unwarped
            stresses[:, :2, 5] = _pairs(shear / rigidity)
        return stresses

    @cached_property
    def _moments(self) -> Floats:
        """The tensor of the second moments of area [mm⁴]."""
        first, second = _pairs(self._points), _pairs(self._points + self._steps)
        fans = (self._points.conj() * self._steps).imag / 2
        return np.asarray(sum((at.T * fans) @ at for at in (first, second, first + second)) / 12)

    @cached_property
    def _saint_venant(self) -> tuple[Complexes, float]:
        """The shear strain for a unit twist, and the torsion constant [mm⁴].

        By Ritz's method in harmonic polynomials.
        """
        points, polar = self._points, float(np.trace(self._moments))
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
        return 1j * points + terms(points)[1] @ warping, rigidity


def _pairs(flat: Complexes) -> Floats:
    return np.stack([flat.real, flat.imag], axis=-1)
