"""The errors of a mesh's eigenvalues, and the tolerances that the next mesh must meet.

A mesh is too stiff, so its eigenvalues are too high, which is the unsafe side. To first order they
are too high by the error in their mode's strain energy. The constants are judgements.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.checks.eigen.locking import Locking, Sample
from bogiefem.checks.eigen.mode_sizes import sizes_for_modes
from bogiefem.core.arrays import Floats
from bogiefem.solver.eigen.problems import Modes
from bogiefem.stresses.bands import (
    GCI_SAFETY_FACTOR,
    SHARE_OF_MARGIN,
    UNCONFIRMED_MARGIN,
    Band,
    Estimate,
)
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.recovery import LEAST_ERROR

# These enter the error band, so a poor value risks a wrong pass.
_CLEARLY_FINER = 0.6  # of the last mesh's estimate: below it, the change is extrapolated
_ANOTHER_MODE = 3  # times the last mesh's estimate: above it, the two are different modes
_LOCKED_ABOVE = 2  # times too high: the estimate of such a mode is not trusted
_LEAST_TRUE_SHARE = 1e-4  # of an eigenvalue, which keeps its error finite

# These steer the refinement, and cost time or leave a check inconclusive.
FAR_ABOVE_LIMIT = 2  # times the limit: a value above this is not worth a finer mesh
_FAILING_TOLERANCE = 0.25  # for a value that surely fails, where its walls are costly to refine
_WALL_SPREAD = 1.25  # value over floor: the bound on locking is too cautious to reach the tolerance
_UNPROVEN = (
    "the modes of thin walls are unproven: the elements there are so wide that they could hide "
    "one as low as {:.4g}."
)


@dataclass(eq=False)
class SpectrumRecord:
    """What the next mesh needs of this one's modes."""

    values: Floats
    estimates: Floats  # the Zienkiewicz–Zhu error in each mode's energy
    sample: Sample | None  # once one is chosen, it stays


class Spectrum:
    """All the modes that were computed, if any, and a floor for those that were not."""

    def __init__(
        self,
        level: ModelLevel,
        modes: Modes,
        last: SpectrumRecord | None,
        locking: Locking,
        load_error: float = 0,
    ) -> None:
        """Values are eigenvalues to `locking.power`. `load_error` is that of the prestress."""
        self._level, self.shapes, self._locking = level, modes.shapes, locking
        self._load_error = load_error
        power, self._is_first = locking.power, last is None
        self._stresses = level.recover(modes.shapes)
        self.record = SpectrumRecord(
            modes.values,
            np.array([stress.stiffness_error for stress in self._stresses]),
            last.sample if last else None,
        )
        self.values: Floats = modes.values**power
        shares = DEFLECTION_OVER_ENERGY * self.record.estimates
        for index in range(min(len(self.values), len(last.values)) if last else 0):
            assert last is not None
            now, before = self.record.estimates[index], last.estimates[index]
            change = abs(1 - modes.values[index] / last.values[index])
            if now < _CLEARLY_FINER * before:  # Richardson extrapolation, to an estimate of zero
                extrapolated = GCI_SAFETY_FACTOR * change / (before - now) * now
                shares[index] = max(shares[index], extrapolated)
            elif now > _ANOTHER_MODE * before:  # it has no earlier value, so it counts twice
                shares[index] += min(change, shares[index])
            else:
                shares[index] += change
        # The shares are of this mesh's value, so a thin wall that locks has one near 1.
        true_shares = np.maximum(1 - shares - load_error, _LEAST_TRUE_SHARE)
        most = self.values / [locking.rough_floor(value) for value in self.values]
        self._mesh_errors = np.minimum(true_shares**-power, most) - 1
        self._solver_errors = power * modes.errors
        self.errors: Floats = np.maximum(self._mesh_errors + self._solver_errors, LEAST_ERROR)
        floors = np.array([locking.floor(value) for value in self.values])
        self._is_locked = np.minimum(true_shares**-power, self.values / floors) > _LOCKED_ABOVE
        # Of the modes that were not computed, or are too stiff for their estimates to mean much.
        self._lowest_unresolved = float(min([modes.rest**power, *self.values[self._is_locked]]))
        self.wall_floor = locking.floor(self._lowest_unresolved)

    def lowest(self) -> Band:
        """A poorly resolved higher mode may be the true lowest. One mesh's error counts twice."""
        if not len(self.values):
            return Band(self._lowest_unresolved, self.wall_floor, self._lowest_unresolved)
        unconfirmed = UNCONFIRMED_MARGIN * self._mesh_errors if self._is_first else 0
        spreads = 1 + np.maximum(self.errors, unconfirmed)
        first, floor = float(self.values[0]), min((self.values / spreads).min(), self.wall_floor)
        return Band(first, float(floor), first * (1 + max(self._load_error, LEAST_ERROR)))

    def reported_errors(self, count: int) -> Floats:
        """The first is that of the lowest value, whichever mode has it."""
        errors = self.errors[:count].copy()
        errors[:1] = np.maximum(errors[:1], self.values[:1] / self.wall_floor - 1)
        return errors

    def wanted_sizes(self, tolerance: float, limit: float, count: int = 0) -> Floats:
        """For each node [mm], or infinity. For the first `count`, and any that may be lowest."""
        band, floor = self.lowest(), self._wanted_floor(limit)
        narrowed = band.narrowed(tolerance, limit)
        narrowed /= UNCONFIRMED_MARGIN if narrowed < tolerance and self._is_first else 1
        if not self._locking.is_cheap(self._lowest_unresolved, floor):
            # The band will stay wide, so no more is asked than the verdict needs.
            if band.ceiling < limit:
                return self._for_modes(_FAILING_TOLERANCE, tolerance, count, lowest_alone=True)
            floor = min(floor, limit or floor)
        is_open = band.straddles(limit)
        return self._for_modes_and_walls(narrowed, tolerance, count, floor, is_open=is_open)

    def wanted_to_decide(self, tolerance: float, limit: float) -> Floats:
        """The same, for no more than to learn on which side of the limit the lowest value is."""
        margin = max(SHARE_OF_MARGIN * (self.lowest().value / limit - 1), tolerance)
        margin /= UNCONFIRMED_MARGIN if self._is_first else 1
        return self._for_modes_and_walls(margin, tolerance, 0, limit)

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

    def _for_modes_and_walls(
        self, narrowed: float, tolerance: float, count: int, floor: float, *, is_open: bool = False
    ) -> Floats:
        """Where the walls would take many elements, a sample of them comes first."""
        locking, record = self._locking, self.record
        if not (self._is_first or locking.is_cheap(self._lowest_unresolved, floor)):
            record.sample = record.sample or locking.sample(floor)
            sizes = locking.wanted_in(record.sample, self._lowest_unresolved, floor)
            if sizes is not None:
                return sizes
        of_walls = locking.wanted_sizes(self._lowest_unresolved, floor)
        return np.minimum(self._for_modes(narrowed, tolerance, count, is_open=is_open), of_walls)

    def _for_modes(
        self,
        narrowed: float,
        tolerance: float,
        count: int,
        *,
        lowest_alone: bool = False,
        is_open: bool = False,
    ) -> Floats:
        numbers = np.arange(len(self.values))
        tolerances = np.where(numbers < count, tolerance, np.inf)
        may_be_lowest = ~self._is_locked & (self.values / (1 + self.errors) < self.values[:1])
        tolerances[may_be_lowest & (numbers == 0 if lowest_alone else True)] = narrowed
        return sizes_for_modes(
            self._level, self._stresses, self._mesh_errors, tolerances, is_open=is_open
        )

    def _wanted_floor(self, limit: float) -> float:
        """One that settles the verdict and, unless it is far above the limit, the value."""
        value = self.lowest().value
        known = min(value, FAR_ABOVE_LIMIT * limit or np.inf) / _WALL_SPREAD
        return max(known, limit) if value > limit else known
