"""The stress ranges at the toes, and how much of each toe's strength they use."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bogiefem.checks.fatigue.duty import Pair
from bogiefem.checks.welds.duty import WeldClass, WeldDuty
from bogiefem.core.arrays import Floats, Indices
from bogiefem.forces.formulas.weld_strength import Ranges, thickness_factor
from bogiefem.stresses.toes.toes import Toes

_REPEATS = (1e-12, 1e12, 40)  # from, to, and halvings on a logarithmic scale


class Usage:
    """Stresses are (case, flank, component), as a `ToeLevel` has them."""

    def __init__(self, duty: WeldDuty, toes: Toes, case_names: Sequence[str]) -> None:
        self._duty, self._toes = duty, toes
        self._numbers = {name: number for number, name in enumerate(case_names)}

    @property
    def cases(self) -> list[int]:
        names = {name for pairs in self._duty.pairs.values() for pair in pairs for name in pair}
        return sorted(self._numbers[name] for name in names & self._numbers.keys())

    def ranges(self, stresses: Floats) -> Ranges:
        found = np.zeros((4, len(self._duty.pairs), stresses.shape[1]))
        for cycle, pairs in enumerate(self._duty.pairs.values()):
            for pair in pairs:
                found[:, cycle] = np.maximum(found[:, cycle], self._swing(stresses, pair))
        return Ranges(*found)

    def utilisations(self, stresses: Floats) -> Floats:
        classes, found = self._duty.classes, np.zeros(stresses.shape[1])
        for each in set(classes):
            welds = [number for number, other in enumerate(classes) if other is each]
            (own,) = np.nonzero(np.isin(self._toes.welds, welds) & self._toes.gauges.is_read)
            ranges = self.ranges(stresses[:, own])
            found[own] = each.spectrum.utilisation(ranges, *self._limits(each, own))
        return found

    def worst_pair(self, stresses: Floats, flank: int) -> tuple[str, Pair]:
        """With its cycle: the one that gives the greatest range."""
        every = ((cycle, pair) for cycle, pairs in self._duty.pairs.items() for pair in pairs)
        return max(every, key=lambda each: self._swing(stresses[:, [flank]], each[1]).max())

    def damage(self, stresses: Floats, flank: int, factor: float = 1) -> float:
        """Miner's sum, with the stresses times that factor. With shear it is the equivalent one."""
        own, weld = np.array([flank]), self._duty.classes[self._toes.welds[flank]]
        ranges, spectrum = self.ranges(factor * stresses[:, own]), weld.spectrum
        assert spectrum.counts is not None
        low, high, halvings = _REPEATS
        for _ in range(halvings):
            repeats = math.sqrt(low * high)
            repeated = replace(spectrum, counts=repeats * spectrum.counts)
            is_borne = repeated.utilisation(ranges, *self._limits(weld, own))[0] <= 1
            low, high = (repeats, high) if is_borne else (low, repeats)
        return float(spectrum.allowed_damage / low) if high < _REPEATS[1] else 0.0

    def _limits(self, weld: WeldClass, flanks: Indices) -> tuple[Floats, Floats]:
        factors = thickness_factor(self._toes.gauges.thicknesses[flanks], weld.thickness_exponent)
        return weld.normal * factors, weld.shear * factors

    def _swing(self, stresses: Floats, pair: Pair) -> Floats:
        """The four rows of `Ranges`. A name that is no case's stands for no load."""
        first, second = (stresses[self._numbers[n]] if n in self._numbers else 0 for n in pair)
        across, along, shear, _ = np.transpose(first - second)
        principal = np.abs(across + along) / 2 + np.hypot((across - along) / 2, shear)
        return np.abs([principal, across, along, shear])
