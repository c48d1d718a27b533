"""Miner's sums of the four stresses, at toes that are of one class."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.checks.fatigue.histories.rainflow import Classes
from bogiefem.checks.fatigue.histories.signals import in_any_direction, one_component
from bogiefem.checks.fatigue.histories.spectra import Spectra
from bogiefem.checks.fatigue.histories.summary import DamageShare, HistoryAtSpot, at_spot, shares_of
from bogiefem.checks.fatigue.miner import MinerSum, joined_blocks
from bogiefem.checks.fatigue.table import Fatigue
from bogiefem.core.arrays import Floats
from bogiefem.forces.formulas import weld_strength as formulas
from bogiefem.forces.formulas.weld_strength import Ranges

_REPEATS = (1e-12, 1e12, 40)  # from, to, and halvings on a logarithmic scale
_FAMILIES = Ranges(in_any_direction, one_component(0), one_component(1), one_component(3))
_AS_TENSOR = np.eye(6)[[0, 1, 3]]  # x is across the toe, and y along it


def counted_for_toes(history: LoadHistory) -> CountedSignals:
    return CountedSignals(history, (formulas.SHEAR_SLOPE, formulas.NORMAL_SLOPE), Classes(means=1))


class ToeDamage:
    def __init__(
        self,
        table: Fatigue,
        knee_cycles: float,
        limits: Ranges[Floats],
        ranges: Ranges[Floats],
        counted: Sequence[CountedSignals],
        stresses: Mapping[str, Floats],
    ) -> None:
        """The `ranges` are (cycle, place), and each case's `stresses` (place, component)."""
        assert table.life is not None
        self._allowed, self._limits = table.life.allowed_damage, np.array(limits) / 2
        self._names = table.names

        def tensors(names: Sequence[str]) -> Floats:
            return np.stack([stresses[name][:, :3] @ _AS_TENSOR for name in names], axis=2)

        steady = tensors([table.steady])[..., 0] if table.steady else np.zeros(6)
        histories, sums = [(each, tensors(each.history.cases)) for each in counted], []
        for curve, family, own in zip(formulas.curves(knee_cycles), _FAMILIES, ranges, strict=True):
            spectra = [
                Spectra(each, of_cases, steady, family, curve) for each, of_cases in histories
            ]
            sums.append(MinerSum(curve, self._allowed, own.T / 2, np.array(table.counts), spectra))
        self.sums = Ranges(*sums)

    @property
    def used(self) -> Ranges[Floats]:
        return Ranges(*([each.utilisations for each in self.sums] / self._limits))

    def settle(self, targets: Floats) -> bool:
        """As `MinerSum` does, for the utilisation by all four."""
        used = self.used
        room = np.maximum(targets - formulas.with_shear(used), 0) / math.sqrt(2)
        straight = np.maximum(used.across, used.along) + room
        of_each = self._limits * [targets, straight, straight, used.shear + room]
        settled = [each.settle(own) for each, own in zip(self.sums, of_each, strict=True)]
        return all(settled)

    def greatest_ranges(self) -> Floats:
        """(stress, history, place)"""
        found = [[2 * each.greatest_cycles()[0] for each in own.histories] for own in self.sums]
        return np.reshape(found, (len(self.sums), -1, self._limits.shape[1]))

    def damage(self, place: int, factor: float = 1) -> float:
        """With the stresses times that factor. With shear it is the equivalent one."""
        for each, limits in zip(self.sums, self._limits, strict=True):
            each.settle_damage(np.array([place]), limits[place] / factor)
        blocks = [joined_blocks(each.blocks(np.array([place]))) for each in self.sums]
        low, high, halvings = _REPEATS
        for _ in range(halvings):
            repeats = math.sqrt(low * high)
            needed = [
                each.curve.utilisation(factor * amplitudes, repeats * counts, self._allowed)
                for each, (amplitudes, counts) in zip(self.sums, blocks, strict=True)
            ]
            is_borne = formulas.utilisation(Ranges(*(needed / self._limits[:, [place]])))[0] <= 1
            low, high = (repeats, high) if is_borne else (low, repeats)
        return float(self._allowed / low) if high < _REPEATS[1] else 0.0

    def shares(self, place: int, damage: float) -> tuple[DamageShare, ...]:
        """Of that damage."""
        leading = self._leading(place)
        (parts,) = self.sums[leading].damages(np.array([place]), self._limits[leading, place])
        return shares_of(self._names, parts, damage)

    def histories(self, place: int) -> tuple[HistoryAtSpot, ...]:
        leading = self._leading(place)
        stress = "Shear about its mean" if leading else "Hot-spot stress"
        return tuple(at_spot(each, place, stress) for each in self.sums[leading].histories)

    def _leading(self, place: int) -> int:
        """Of the sums: that of the normal stress or that of the shear, whichever is more used."""
        return -1 if self.used.shear[place] > self.used.normal[place] else 0
