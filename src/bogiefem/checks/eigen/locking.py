"""Shear locking: how far elements that are wider than a wall is thick can overrate its modes.

Such a mode may be so stiff on the mesh that it is not among those computed, and then no error
estimate sees it. Plate theory bounds its wave number k by its true value v, and the mesh overrates
its eigenvalue by no more than 1 + c·(k·h)²·(h/t)². That is 1 + a·v, with a rate a for each wall.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.core.arrays import Floats

# c. Against closed forms, with elements 2 to 100 times as wide as the wall is thick, it was up to
# 0.0068 in strips, 0.0059 in plates, 0.0057 in box sections and 0.0001 in a cylinder.
# The rest is for graded meshes, whose triangles differ on the two sides of a wall.
_LOCKING = 0.01
# How many times too high a mode without an error estimate may be for other reasons than locking.
# A hinge between two sharp notches had up to 2.4. Too low a value of this or c risks a wrong pass.
_OTHER_ERRORS = 3

# The rest steer the refinement. They are judgements, and cost time or leave a check inconclusive.
# An *excess* is the share by which the mesh overrates an eigenvalue.
_AIM = 0.4  # of the excess that is allowed: the worst triangle of the next mesh decides
_LEAST_EXCESS = 0.01  # no less is asked for
_STEP_RANGE = (0.3, 0.8)  # the least and the most that an element size is multiplied by
_CHEAP_TRIANGLES = 15_000  # about 170 000 unknowns: so many are refined without a sample first
_SAMPLE_WAVELENGTHS = 3.5  # a sample's radius
_SAMPLE_EXCESS = 0.02  # the excess that it is refined to
_SAMPLE_COARSE_SHARE = 0.15  # of its area may stay coarser
_SAMPLE_RATE_SHARE = 0.5  # of the highest rate: it lies amid the walls that have more
# It may have this many times the triangles of one step on all the walls, which may need another.
_SAMPLE_MOST_COST = 2


@dataclass(frozen=True, eq=False)
class Sample:
    """A piece of the worst wall. A mode that fails in it saves refining all the rest."""

    centre: Floats
    radius: float


class Locking:
    """Values are factors or frequencies: the eigenvalue to a `power`."""

    def __init__(
        self, walls: ThinWalls, squared_wave_numbers: Floats, power: float, waves: float
    ) -> None:
        """The wave numbers [1/mm] are those at a value of 1.

        A wall that carries a mass or a strut bends in so many `waves` across its width, however
        low the value is.
        """
        self._walls, self._squared_wave_numbers, self.power = walls, squared_wave_numbers, power
        # Nodes that do not face each other lock far more: up to 12 times on 40 clamped floors.
        factors = (
            _LOCKING * np.maximum(walls.misalignments, 1) * walls.sizes**4 / walls.thicknesses**2
        )
        self._rates = factors * squared_wave_numbers
        self._least_excesses = factors * (math.tau * waves / walls.widths) ** 2

    @classmethod
    def in_buckling(cls, walls: ThinWalls, compression: Floats) -> "Locking":
        """k² ≤ λ·σ·t/D, for each wall's compressive membrane stress σ [MPa]."""
        squares = walls.smoothed(compression) * _thickness_over_rigidity(walls)
        return cls(walls, squares, power=1, waves=0.5)  # as a strut tips over

    @classmethod
    def in_vibration(cls, walls: ThinWalls) -> "Locking":
        """k² ≤ ω·√(ρ·t/D)."""
        squares = math.tau * np.sqrt(walls.densities * _thickness_over_rigidity(walls))
        return cls(walls, squares, power=0.5, waves=1)

    def floor(self, on_mesh: float) -> float:
        """The least true value of a mode that has this value on the mesh."""
        rate = self._rates.max()
        of_waves = brentq(lambda v: v * (1 + rate * v) ** self.power - on_mesh, 0, on_mesh)
        return float(min(of_waves, on_mesh / (1 + self._least_excesses.max()) ** self.power))

    def rough_floor(self, on_mesh: float) -> float:
        """The same for a mode without an error estimate, which may have other errors instead."""
        return min(self.floor(on_mesh), on_mesh / _OTHER_ERRORS)

    def wanted_sizes(self, on_mesh: float, floor: float) -> Floats:
        """For each node [mm], or infinity, so that the value on the mesh has that floor."""
        return self._sizes(self._steps_to(on_mesh, floor))

    def is_cheap(self, on_mesh: float, floor: float) -> bool:
        """Whether few triangles would do for that."""
        return _triangles(self._steps_to(on_mesh, floor)) < _CHEAP_TRIANGLES

    def sample(self, value: float) -> Sample:
        """Amid the worst walls, and wide enough for a mode of that value."""
        worst = np.flatnonzero(self._rates >= _SAMPLE_RATE_SHARE * self._rates.max())
        centres = self._walls.centres[worst]
        middle = worst[np.linalg.norm(centres - centres.mean(axis=0), axis=1).argmin()]
        wavelength = math.tau / math.sqrt(value * self._squared_wave_numbers[middle])
        return Sample(self._walls.centres[middle], _SAMPLE_WAVELENGTHS * wavelength)

    def wanted_in(self, sample: Sample, on_mesh: float, floor: float) -> Floats | None:
        """Sizes to show a mode at that floor. None once it can, or if all the walls cost less."""
        distances = np.linalg.norm(self._walls.centres - sample.centre, axis=1)
        is_near = distances < np.maximum(sample.radius, self._walls.sizes)
        steps = np.where(is_near, self._steps(_SAMPLE_EXCESS, floor), np.inf)
        areas = self._walls.sizes**2
        is_coarse = (
            areas[steps < _STEP_RANGE[1]].sum() > _SAMPLE_COARSE_SHARE * areas[is_near].sum()
        )
        is_cheaper = _triangles(steps) < _SAMPLE_MOST_COST * _triangles(
            self._steps_to(on_mesh, floor)
        )
        return self._sizes(steps) if is_coarse and is_cheaper else None

    def _steps_to(self, on_mesh: float, floor: float) -> Floats:
        if self.floor(on_mesh) >= floor:
            return np.full(len(self._rates), np.inf)
        excess = max((on_mesh / floor) ** (1 / self.power) - 1, _LEAST_EXCESS)
        return self._steps(_AIM * excess, floor)

    def _steps(self, excess: float, value: float) -> Floats:
        """What each triangle's size must be multiplied by, to overrate that value by so much."""
        present = np.maximum(value * self._rates, self._least_excesses)
        return np.asarray((excess / (present + 1e-300)) ** (1 / 4))

    def _sizes(self, steps: Floats) -> Floats:
        sizes = np.where(steps < 1, np.clip(steps, *_STEP_RANGE) * self._walls.sizes, np.inf)
        return self._walls.least_at_nodes(sizes)


def _triangles(steps: Floats) -> float:
    """How many triangles the refined ones would be split into."""
    return float(np.sum(steps[steps < 1] ** -2))


def _thickness_over_rigidity(walls: ThinWalls) -> Floats:
    """t/D, where D is the wall's flexural rigidity."""
    return 12 / (walls.plate_moduli * walls.thicknesses**2)
