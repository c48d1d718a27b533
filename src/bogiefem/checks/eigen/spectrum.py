"""The errors of a mesh's eigenvalues, and the finer mesh that they ask for.

A mesh is too stiff, so its eigenvalues are too high, which is the unsafe side. To first order they
are too high by the error in their mode's strain energy.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.checks.eigen.locking import Locking, Sample
from bogiefem.checks.eigen.mode_sizes import sizes_for_modes
from bogiefem.core.arrays import Floats
from bogiefem.solver.eigen.problems import Modes
from bogiefem.stresses.bands import Band, Estimate
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY, ROACHE, MeshLevel
from bogiefem.stresses.recovery import LEAST_ERROR, recover_all

FAR = 2  # times the limit: a value above this is not worth a finer mesh
_CLEARLY_FINER, _ANOTHER_MODE = 0.6, 3  # of the last mesh's estimate
_AIM = 0.6  # of the tolerance
_STEPS = (0.35, 0.7)  # the least and the most that an element size is multiplied by
_WORTH_A_STEP = 0.9
_LEAST_LEFT = 1e-4
_ROUGHLY = 0.25
_LOCKED = 2  # times too high
_WALL_SPREAD = 1.25  # the bound on locking is too cautious to be brought down to the tolerance
_UNPROVEN = (
    "the modes of thin walls are unproven: the elements there are so wide that they could hide "
    "one as low as {:.4g}."
)


@dataclass(eq=False)
class SpectrumRecord:
    values: Floats
    estimates: Floats
    sample: Sample | None  # once one is chosen, it stays


class Spectrum:
    """All the modes that were computed, if any, and a floor for those that were not."""

    def __init__(
        self,
        level: MeshLevel,
        modes: Modes,
        last: SpectrumRecord | None,
        locking: Locking,
        more: float = 0,
    ) -> None:
        """What is judged is the eigenvalue to a power. Its load may have `more` error."""
        self._level, self.shapes, self._locking, self._more = level, modes.shapes, locking, more
        mesh, material, power = level.mesh, level.body.material, locking.power
        self._is_first = last is None
        self._by_element = [
            each.energy_errors for each in recover_all(mesh, material, modes.shapes)
        ]
        self.memory = SpectrumRecord(
            modes.values,
            np.array([e.sum() for e in self._by_element]),
            last.sample if last else None,
        )
        self.values: Floats = modes.values**power
        shares = DEFLECTION_OVER_ENERGY * self.memory.estimates
        for index in range(min(len(self.values), len(last.values)) if last else 0):
            assert last is not None
            now, before = self.memory.estimates[index], last.estimates[index]
            change = abs(1 - modes.values[index] / last.values[index])
            if now < _CLEARLY_FINER * before:  # the change shows what the estimate is worth
                shares[index] = max(shares[index], ROACHE * change / (before - now) * now)
            elif now > _ANOTHER_MODE * before:  # it has no earlier value, so it counts twice
                shares[index] += min(change, shares[index])
            else:
                shares[index] += change
        # The shares are of this mesh's value, so a thin wall that locks has one near 1.
        left = np.maximum(1 - shares - more, _LEAST_LEFT)
        most = self.values / [locking.rough_floor(value) for value in self.values]
        self._of_mesh = np.minimum(left**-power, most) - 1
        self._of_search = power * modes.errors
        self.errors: Floats = np.maximum(self._of_mesh + self._of_search, LEAST_ERROR)
        floors = np.array([locking.floor(value) for value in self.values])
        self._is_locked = np.minimum(left**-power, self.values / floors) > _LOCKED
        self._rest = float(min([modes.rest**power, *self.values[self._is_locked]]))
        # Of the modes that were not computed, or are too stiff for their estimates to mean much.
        self.wall_floor = locking.floor(self._rest)

    def lowest(self) -> Band:
        """A poorly resolved higher mode may be the true lowest. One mesh's error counts twice."""
        if not len(self.values):
            return Band(self._rest, self.wall_floor, self._rest)
        spreads = 1 + np.maximum(self.errors, 2 * self._of_mesh if self._is_first else 0)
        first, floor = float(self.values[0]), min((self.values / spreads).min(), self.wall_floor)
        return Band(first, float(floor), first * (1 + max(self._more, LEAST_ERROR)))

    def reported_errors(self, count: int) -> Floats:
        """The first is that of the lowest value, whichever mode has it."""
        errors = self.errors[:count].copy()
        errors[:1] = np.maximum(errors[:1], self.values[:1] / self.wall_floor - 1)
        return errors

    def wanted_sizes(self, tolerance: float, limit: float, count: int = 0) -> Floats:
        """For each node [mm], or infinity. For the first `count`, and any that may be lowest."""
        band, floor = self.lowest(), self._wanted_floor(limit)
        narrow = band.narrowed(tolerance, limit)
        narrow /= 2 if narrow < tolerance and self._is_first else 1
        if not self._locking.is_cheap(self._rest, floor):
            # The band will stay wide, so no more is asked than the verdict needs.
            if band.ceiling < limit:
                return self._for_modes(_ROUGHLY, tolerance, count, lowest_alone=True)
            floor = min(floor, limit or floor)
        return self._for_all(narrow, tolerance, count, floor)

    def wanted_to_decide(self, tolerance: float, limit: float) -> Floats:
        """The same, for no more than to learn on which side of the limit the lowest value is."""
        margin = max(0.9 * (self.lowest().value / limit - 1), tolerance)
        margin /= 2 if self._is_first else 1
        return self._for_all(margin, tolerance, 0, limit)

    def is_unproven(self, limit: float) -> bool:
        return self.wall_floor < self._wanted_floor(limit)

    def doubt(self, limit: float) -> str:
        """A sentence for the check's note, or nothing."""
        return _UNPROVEN.format(self.wall_floor) if self.is_unproven(limit) else ""

    def estimate(self, limit: float, unit: str = "") -> Estimate:
        """Of the lowest value."""
        band = self.lowest()
        error = band.value / band.floor - 1 if self.is_unproven(limit) else self.errors[0]
        return Estimate(band.value, unit, float(error))

    def _for_all(self, narrow: float, tolerance: float, count: int, floor: float) -> Floats:
        """Where the walls would take many elements, a sample of them comes first."""
        locking, memory = self._locking, self.memory
        if not (self._is_first or locking.is_cheap(self._rest, floor)):
            memory.sample = memory.sample or locking.sample(floor)
            if (sizes := locking.wanted_in(memory.sample, self._rest, floor)) is not None:
                return sizes
        of_walls = locking.wanted_sizes(self._rest, floor)
        return np.minimum(self._for_modes(narrow, tolerance, count), of_walls)

    def _for_modes(
        self, narrow: float, tolerance: float, count: int, *, lowest_alone: bool = False
    ) -> Floats:
        numbers = np.arange(len(self.values))
        tolerances = np.where(numbers < count, tolerance, np.inf)
        may_be_lowest = ~self._is_locked & (self.values / (1 + self.errors) < self.values[:1])
        tolerances[may_be_lowest & (numbers == 0 if lowest_alone else True)] = narrow
        return sizes_for_modes(self._level, self._by_element, self._of_mesh, tolerances)

    def _wanted_floor(self, limit: float) -> float:
        """One that settles the verdict and, unless it is far above the limit, the value."""
        value = self.lowest().value
        known = min(value, FAR * limit or np.inf) / _WALL_SPREAD
        return max(known, limit) if value > limit else known
