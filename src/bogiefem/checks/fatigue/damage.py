"""The damage of one body's surface on the last mesh, and the life that follows from it."""

import numpy as np

from bogiefem.checks.fatigue.amplitudes import Amplitudes
from bogiefem.checks.fatigue.histories.summary import HistoryAtSpot, at_spot, shares_of
from bogiefem.checks.fatigue.summary import FatigueLife


class Damage:
    def __init__(self, fatigue: Amplitudes) -> None:
        miner, table, level = fatigue.miner, fatigue.duty.table.life, fatigue.level
        assert miner is not None
        assert table is not None
        self._fatigue, self._table, allowable = fatigue, table, fatigue.duty.allowable
        self._is_welded = bool(level.estimator.welded.middles.size)
        regular = level.peaks[0].regular[level.mesh.skin.node_indices]
        (judged,) = np.nonzero(regular)
        lowered = allowable / (1 + level.stress_band(0).error) / (1 + miner.uncertainty)
        miner.settle_damage(judged, lowered)
        most = float(miner.damages(judged, lowered).sum(axis=1).max(initial=0))
        miner.settle_damage(judged, allowable)
        damages = miner.damages(miner.places, allowable)
        self.on_skin = damages.sum(axis=1)

        self._hottest = int(np.lexsort([regular, self.on_skin * (regular > 0)])[-1])
        damage = float(self.on_skin[judged].max(initial=0))
        shares = shares_of(fatigue.duty.table.names, damages[self._hottest], damage)
        life, least = map(table.life_km, (damage, most))
        self.life = FatigueLife(
            table.required_km, damage, table.allowed_damage, life, least, shares
        )

    def in_words(self) -> str:
        whose = " That is the parent metal's: the welds have their own." * self._is_welded
        return self._table.in_words(self.life.damage) + whose

    def histories(self) -> tuple[HistoryAtSpot, ...]:
        spectra = (each.spectra for each in self._fatigue.histories.values())
        return tuple(at_spot(each, self._hottest, "Stress") for each in spectra)
