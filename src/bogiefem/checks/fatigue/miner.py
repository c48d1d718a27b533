"""Miner's sum of plain cycles and load histories, at many places."""

from collections.abc import Callable, Sequence

import numpy as np

from bogiefem.checks.fatigue.histories.spectra import Blocks, Spectra, in_parts
from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve

# Of a utilisation: how closely one is counted that may govern, and what the steps between the
# directions and between the classes may hide besides.
_COUNTED_TO, _STEPS = 0.005, 0.01
_FIRST, _GROWTH = 100, 40  # the most used places go first, as they set the target for the others
_MOST_FALLS = 5  # visits to a place, after which its utilisation may only rise
_SLIGHT = 1e-3  # of the damage allowed: less than this is only estimated
_SPARE = 0.03  # a place with room for it is proven to be so much lower, as targets may still fall


class MinerSum:
    """A `limit` is the amplitude at the knee, and a utilisation the limit that is just enough."""

    def __init__(
        self,
        curve: WoehlerCurve,
        allowed: float,
        amplitudes: Floats,
        counts: Floats,
        histories: Sequence[Spectra] = (),
    ) -> None:
        """The plain cycles have these (place, cycle) equivalent amplitudes."""
        self.curve, self.allowed, self.histories = curve, allowed, histories
        self._amplitudes, self._counts = amplitudes, counts
        self.places = np.arange(len(amplitudes))
        self.utilisations = self._over(self.places, self._utilisation)
        self._proven = np.full(len(amplitudes), np.inf)  # no true utilisation is higher
        self._steps, self._visits = 0, np.zeros(len(amplitudes), np.intp)

    @property
    def uncertainty(self) -> float:
        """By how much a settled utilisation may be too low. One signal needs only its one count."""
        return (_COUNTED_TO + _STEPS) * any(len(each.counted) > 1 for each in self.histories)

    def blocks(self, places: Indices) -> list[Blocks]:
        """Of each plain cycle, and then of each history."""
        amplitudes = self._amplitudes[places]
        plain = [
            (amplitudes[:, [n]], np.full((len(places), 1), c)) for n, c in enumerate(self._counts)
        ]
        return plain + [each.blocks(places) for each in self.histories]

    def damages(self, places: Indices, limits: Floats | float) -> Floats:
        """(place, cycle or history)"""
        of_all = np.zeros((len(self.places), 1))
        of_all[places, 0] = limits

        def of_part(own: Indices) -> Floats:
            return np.transpose(
                [self.curve.damage(a / of_all[own], n) for a, n in self.blocks(own)]
            )

        return self._over(places, of_part)

    def with_errors(self, ceilings: Floats, errors: Sequence[Floats]) -> Floats:
        """The utilisations with the plain cycles at their ceilings, and each history's errors."""

        def of_part(own: Indices) -> Floats:
            plain = ceilings[own], np.tile(self._counts, (len(own), 1))
            others = (h.blocks(own, e) for h, e in zip(self.histories, errors, strict=True))
            return self.curve.utilisation(*joined_blocks([plain, *others]), self.allowed)

        return self._over(self.places, of_part)

    def settle(self, targets: Floats) -> bool:
        """A step towards proving that no true utilisation exceeds both its estimate and target.

        Returns whether that holds. If not, the estimates have changed, and so may the targets.
        """
        least = np.maximum((1 + _COUNTED_TO) * self.utilisations, 1e-30)
        (places,) = np.nonzero(self._proven > (1 + 1e-9) * np.maximum(targets, least))
        if not (self.histories and len(places)):
            return True
        room = targets[places] / least[places]
        places, room = places[np.argsort(room, kind="stable")], np.sort(room)
        count, self._steps = _FIRST * _GROWTH**self._steps, self._steps + 1
        places, room = places[:count], room[:count]
        room[room > 1 + 3 * _SPARE] /= 1 + _SPARE
        limits = least[places] * np.maximum(room, 1)
        self._proven[places] = limits
        is_counted, is_over = self._count(places, limits, self.allowed)
        self._proven[places[is_over]], places = np.inf, places[is_counted]
        self._visits[places] += 1
        # Across the knee, two signals could otherwise take turns for ever.
        kept = np.where(self._visits[places] > _MOST_FALLS, self.utilisations[places], 0)
        self.utilisations[places] = np.maximum(self._over(places, self._utilisation), kept)
        return False

    def settle_damage(self, places: Indices, limit: float) -> None:
        """Counts until the greatest damage of these places is known. Their utilisations stay.

        Where the S-N curve has a knee, another signal may do the most damage than has the greatest
        utilisation.
        """
        if self.curve.below_knee == "elementary" or not (self.histories and len(places)):
            return
        limits, proven = np.full(len(places), (1 + _COUNTED_TO) * limit), np.inf
        while proven > (1 + _COUNTED_TO) * (most := self._greatest(places, limit)):
            proven = np.inf if self._count(places, limits, most)[1].any() else most

    def _greatest(self, places: Indices, limit: float) -> float:
        return max(float(self.damages(places, limit).sum(axis=1).max()), _SLIGHT * self.allowed)

    def _count(self, places: Indices, limits: Floats, allowed: float) -> tuple[Mask, Mask]:
        """Where a loose bound did not show the damage to be allowed, and where it may not be."""
        most = self.curve.damage(self._amplitudes[places] / limits[:, None], self._counts)
        most += sum(each.most_damage(places, limits) for each in self.histories)
        is_open, is_over = most > allowed, np.zeros(len(places), dtype=bool)
        places, limits = places[is_open], limits[is_open]
        # The damage that is to spare is shared out among the histories.
        damages = self.damages(places, limits / (1 + _COUNTED_TO / 2))
        spare = np.maximum(allowed - damages.sum(axis=1), 0) / len(self.histories)
        for each, damage in zip(self.histories, damages.T[len(self._counts) :], strict=True):
            own = damage + spare
            is_over[is_open] |= each.settle(places, limits, own, _COUNTED_TO / 2) > own
        return is_open, is_over

    def _utilisation(self, places: Indices) -> Floats:
        return self.curve.utilisation(*joined_blocks(self.blocks(places)), self.allowed)

    def _over(self, places: Indices, job: Callable[[Indices], Floats]) -> Floats:
        return np.concatenate(in_parts(job, places)) if self.histories else job(places)


def joined_blocks(blocks: Sequence[Blocks]) -> Blocks:
    amplitudes, counts = (np.concatenate(each, axis=1) for each in zip(*blocks, strict=True))
    return amplitudes, counts
