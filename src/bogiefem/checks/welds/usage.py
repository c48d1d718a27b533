"""The stress ranges at the toes, and how much of each toe's strength they use."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from bogiefem.checks.fatigue.duty import Pair
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.summary import extreme_instants
from bogiefem.checks.welds.damage import ToeDamage
from bogiefem.checks.welds.duty import WeldClass, WeldDuty
from bogiefem.core.arrays import Floats, Indices
from bogiefem.forces.formulas.weld_strength import Ranges, utilisation
from bogiefem.stresses.toes.toes import Toes


class Usage:
    """Of one set of stresses: by the case, (flank, component) as a `ToeLevel` has them."""

    def __init__(
        self,
        duty: WeldDuty,
        toes: Toes,
        counted: Sequence[CountedSignals],
        stresses: Mapping[str, Floats],
    ) -> None:
        self._duty, self._toes, self._stresses = duty, toes, stresses
        self._of_cycles = np.zeros((4, len(duty.pairs), len(toes.welds)))
        for cycle, pairs in enumerate(duty.pairs.values()):
            for pair in pairs:
                self._of_cycles[:, cycle] = np.maximum(self._of_cycles[:, cycle], self._swing(pair))
        self._damages = [
            (
                own,
                ToeDamage(
                    duty.table,
                    weld.knee_cycles,
                    limits,
                    Ranges(*self._of_cycles[..., own]),
                    counted,
                    {name: each[own] for name, each in stresses.items()},
                ),
            )
            for weld, own, limits in (self._classes() if duty.table.life else ())
        ]

    @property
    def utilisations(self) -> Floats:
        """Without a life, every range must stay below the knee."""
        found = np.zeros(len(self._toes.welds))
        for own, damage in self._damages:
            found[own] = utilisation(damage.used)
        for _, own, limits in () if self._duty.table.life else self._classes():
            used = Ranges(*(self._of_cycles[..., own] / np.array(limits)[:, None]))
            found[own] = utilisation(used).max(axis=0)
        return found

    @property
    def uncertainty(self) -> float:
        return max((each.sums.normal.uncertainty for _, each in self._damages), default=0)

    def settle(self, targets: Floats) -> bool:
        """As `MinerSum` does."""
        settled = [damage.settle(targets[own]) for own, damage in self._damages]
        return all(settled)

    def ranges(self) -> Ranges[Floats]:
        """(cycle or history, flank): the greatest of each."""
        found = np.zeros((4, len(self._duty.histories), len(self._toes.welds)))
        for own, damage in self._damages:
            found[..., own] = damage.greatest_ranges()
        return Ranges(*np.concatenate([self._of_cycles, found], axis=1))

    def damage_at(self, flank: int) -> tuple[ToeDamage, int] | None:
        """With the flank's place in it. Nothing without a life, or if the flank is not read."""
        found = ((d, int(np.searchsorted(own, flank))) for own, d in self._damages if flank in own)
        return next(found, None)

    def worst_pair(self, ranges: Ranges[Floats], flank: int) -> tuple[str, Pair]:
        """The cases or the instants that give the greatest range, with their cycle or history."""
        pairs, worst = self._duty.pairs, int(ranges.normal[:, flank].argmax())
        if worst < len(pairs):
            cycle = list(pairs)[worst]
            return cycle, max(pairs[cycle], key=lambda pair: self._swing(pair, [flank]).max())
        found = self.damage_at(flank)
        assert found is not None
        spectra = found[0].sums.normal.histories[worst - len(pairs)]
        return spectra.history.name, extreme_instants(spectra, found[1])

    def _classes(self) -> Iterator[tuple[WeldClass, Indices, Ranges[Floats]]]:
        """Each with its flanks that are read, and their limits."""
        classes, gauges = self._duty.classes, self._toes.gauges
        for each in dict.fromkeys(classes):
            welds = [number for number, other in enumerate(classes) if other == each]
            if len(own := np.flatnonzero(np.isin(self._toes.welds, welds) & gauges.is_read)):
                yield each, own, each.limits(gauges.thicknesses[own])

    def _swing(self, pair: Pair, flanks: list[int] | slice = slice(None)) -> Floats:
        """The four rows of `Ranges`. A name that is no case's stands for no load."""
        first, second = (self._stresses[n][flanks] if n in self._stresses else 0 for n in pair)
        across, along, shear, _ = np.transpose(first - second)
        principal = np.abs(across + along) / 2 + np.hypot((across - along) / 2, shear)
        return np.abs([principal, across, along, shear])
