"""Hencky's law of ideal plasticity, and contact by a penalty, as one rule from strain to stress.

A strain is flat: the elements' vectors, as `strains` has them, and then the contacts' gaps, which
are scaled likewise. Its stress is the nearest admissible one: a vector is cut to its radius, and a
gap only pushes.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.runtime.compiled import compiled
from bogiefem.solver.plastic.strains import POINTS, SHAPE

# Plastic flow keeps the volume. Held to that at all four points, the elements lock: a clamped plate
# then bore up to 7 times its true load. So the pressure may vary within an element by no more than
# this share of the yield strength (root mean square), which is what bending needs.
_PRESSURE_VARIATION = 0.3
_FLOW_STIFFNESS = 0.1  # of the secant: keeps the tangent regular, and changes no answer
_JUST_OPEN, _WIDE_OPEN = 1e-3, 1e-9  # the stiffness of a gap, likewise


@dataclass(frozen=True, eq=False)
class Law:
    radii: Floats  # (element, vector)

    @classmethod
    def of(cls, lengths: Floats, strengths: Floats) -> Self:
        """From each element's yield strength [MPa], which may be infinite."""
        return cls(lengths * strengths[:, None] * [1, 1, 1, 1, _PRESSURE_VARIATION, np.inf])

    def scaled(self, shares: Floats | float) -> Self:
        """With each element's strength times its share."""
        return replace(self, radii=self.radii * np.reshape(shares, (-1, 1)))

    def split(self, whole: Floats) -> tuple[Floats, Floats]:
        """Into the elements' (element, vector, component) and the gaps'."""
        vectors, gaps = np.split(whole, [self.radii.size * SHAPE[1]])
        return vectors.reshape(-1, *SHAPE), gaps

    def stress(self, strain: Floats) -> Floats:
        return _stress(self.radii.ravel(), strain)

    def slope(self, strain: Floats, change: Floats, step: float) -> float:
        """Of the energy along that change, after so much of it."""
        return _slope(self.radii.ravel(), strain, change, step)

    def shares(self, stress: Floats) -> Floats:
        """(element, point): a stress, or an elastic one from a strain, over the yield strength."""
        return np.asarray(lengths_of(self.split(stress)[0][:, POINTS]) / self.radii[:, POINTS])

    def tangent(self, strain: Floats, expected: Floats) -> tuple[Floats, Floats]:
        """The elements' moduli, and the gaps'.

        With the `expected` stress for the direction of flow, it is the primal-dual tangent of Chan,
        Golub and Mulet (1999), which holds much farther from the answer than the exact one.
        """
        (vectors, gaps), stresses = self.split(strain), self.split(self.stress(expected))[0]
        lengths = np.maximum(lengths_of(vectors), 1e-150)
        secants = np.minimum(self.radii, lengths) / lengths
        flows = vectors * ((secants < 1) / (lengths * self.radii))[..., None]
        outer = (1 - _FLOW_STIFFNESS) / 2 * stresses[..., None] * flows[..., None, :]
        moduli = secants[..., None, None] * (np.eye(SHAPE[1]) - outer - outer.swapaxes(2, 3))
        typical = np.mean(gaps[gaps < 0] ** 2) if (gaps < 0).any() else 1e-150
        of_open = np.maximum(_JUST_OPEN * typical / (typical + gaps**2), _WIDE_OPEN)
        return moduli, np.where(gaps < 0, 1, of_open)


def flat(vectors: Floats, gaps: Floats) -> Floats:
    return np.concatenate([vectors.ravel(), gaps]) if len(gaps) else vectors.ravel()


def lengths_of(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("...c,...c->...", vectors, vectors)))


@compiled
def _stress(radii: Floats, strain: Floats) -> Floats:
    found = np.minimum(strain, 0)
    for vector, radius in enumerate(radii):
        square = 1e-300
        for at in range(5 * vector, 5 * vector + 5):
            square += strain[at] ** 2
        secant = min(radius / np.sqrt(square), 1)
        for at in range(5 * vector, 5 * vector + 5):
            found[at] = secant * strain[at]
    return found


@compiled
def _slope(radii: Floats, strain: Floats, change: Floats, step: float) -> float:
    total = 0.0
    for vector, radius in enumerate(radii):
        square, along = 1e-300, 0.0
        for at in range(5 * vector, 5 * vector + 5):
            moved = strain[at] + step * change[at]
            square, along = square + moved**2, along + moved * change[at]
        total += min(radius / np.sqrt(square), 1) * along
    for at in range(5 * len(radii), len(strain)):
        total += min(strain[at] + step * change[at], 0) * change[at]
    return total
