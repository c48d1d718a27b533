"""Equivalent amplitudes on one mesh. They have their own peaks, which converge as stresses do."""

import functools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bogiefem.checks.fatigue.cycles import cycle_stresses
from bogiefem.checks.fatigue.directions import Governing
from bogiefem.checks.fatigue.duty import Duty
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.surface import HistoryStress
from bogiefem.checks.fatigue.miner import MinerSum
from bogiefem.checks.fatigue.table import Life
from bogiefem.checks.fatigue.yielding import Yielding
from bogiefem.checks.judging import judge, without_pass
from bogiefem.checks.kind import name_in
from bogiefem.checks.strength.open_edges import exclusion, redesigns, with_kinks
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_point
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.stresses.bands import Estimate
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.mesh_level import LevelRecord, MeshLevel
from bogiefem.stresses.nodal.recovery import LEAST_ERROR, NodalStress
from bogiefem.stresses.refinement.sizes import is_minor, stress_sizes
from bogiefem.stresses.singular.edges import BOND_CORNER, SHARP_CORNER

ALL_CYCLES = "all cycles"
# An edge counts as unloaded below this share of the peak, if even as the tip of a crack, on
# elements as small as the steel's grains, it would stay within the limit.
_UNLOADED, _GRAIN = 0.05, 0.05


class Amplitudes:
    """Judges each cycle's equivalent amplitude or, with a life, one for the damage of them all."""

    def __init__(
        self,
        static: MeshLevel,
        duty: Duty,
        counted: Sequence[CountedSignals],
        earlier: Sequence[LevelRecord],
    ) -> None:
        self.duty, self.cycles, life = duty, cycle_stresses(static, duty), duty.table.life
        self._static, self._earlier = static, earlier
        self._skin, self._nodes = static.mesh.skin.node_indices, len(static.mesh.nodes)
        self._yielding = Yielding(static, duty)
        self.histories, self.miner = dict[str, HistoryStress](), None
        if life is None:
            self.names, self._title = list(self.cycles), "fatigue amplitude"
            fields = [
                (c.found.equivalent, c.ceiling, c.energy_errors) for c in self.cycles.values()
            ]
            self.level = self._level_of(fields)
            return
        self.names, self._title = [ALL_CYCLES], "damage-equivalent amplitude"
        for each in counted:
            found = HistoryStress(static, each, duty.table.steady, life.curve, duty.sensitivity)
            self.histories[each.history.name] = found
        self.miner, self.level = self._for_life(life)

    @functools.cached_property
    def found(self) -> dict[str, Governing]:
        """Of each cycle, and the greatest cycle of each history."""
        return {name: each.found for name, each in (self.cycles | self.histories).items()}

    def estimates(self, body: str | None) -> dict[str, Estimate]:
        return {
            f"{name_in(self._title, body)}, {name}": Estimate(
                peaks.value, "MPa", self.level.peak_error(index)
            )
            for index, (name, peaks) in enumerate(zip(self.names, self.level.peaks, strict=True))
        }

    def wanted_sizes(self, tolerance: float) -> Floats:
        fields, allowable = list(range(len(self.names))), self.duty.allowable
        # In a welded part the peak lies beside a toe, and never settles.
        if self.level.estimator.welded.middles.size:
            fields = [f for f in fields if not is_minor(self.level.stress_band(f), allowable)]
        wanted = [stress_sizes(self.level, index, allowable, tolerance) for index in fields]
        return np.asarray(np.min([*wanted, self._yielding.wanted_sizes(tolerance)], axis=0))

    def checks(self, cure: str) -> list[Check]:
        limit, checks = Limit(self.duty.allowable), []
        for index, name in enumerate(self.names):
            band = self.level.stress_band(index)
            if not self.level.earlier and band.error > 1.01 * LEAST_ERROR:
                band = band.widened(2 * band.error)  # no second mesh has tested the estimate
            if self.miner:
                band = replace(band, ceiling=band.ceiling * (1 + self.miner.uncertainty))
            check = judge(band, limit, self._title, name, "MPa", "fatigue", cure)
            checks.append(self._with_singular_edges(self._with_yielding(check), index))
        return checks

    def at_all_nodes(self, on_skin: Floats) -> Floats:
        values = np.zeros((self._nodes, *on_skin.shape[1:]))
        values[self._skin] = on_skin
        return values

    def _for_life(self, life: Life) -> tuple[MinerSum, MeshLevel]:
        """One amplitude, which is within the allowable one exactly if the damage is allowed."""
        cycles, histories = self.cycles.values(), self.histories.values()
        values, ceilings = (
            np.reshape(each, (len(cycles), len(self._skin))).T
            for each in ([c.found.equivalent for c in cycles], [c.ceiling for c in cycles])
        )
        counts, spectra = np.array(self.duty.table.counts), [h.spectra for h in histories]
        miner = MinerSum(life.curve, life.allowed_damage, values, counts, spectra)
        errors = miner.with_errors(ceilings, [h.errors for h in histories]) - miner.utilisations
        energy = max(
            [*(c.energy_errors for c in cycles), *(h.energy_errors for h in histories)], key=np.sum
        )
        while True:
            level = self._level_of([(miner.utilisations, miner.utilisations + errors, energy)])
            (peaks,) = level.peaks
            # No node may turn out to raise the peak, or the most that the peak may be.
            targets = np.minimum(peaks.value, peaks.regular_ceiling - peaks.errors)
            targets[peaks.is_singular | level.estimator.excluded.nodes] = np.inf
            if miner.settle(targets[self._skin]):
                return miner, level

    def _level_of(self, fields: Sequence[tuple[Floats, Floats, Floats]]) -> MeshLevel:
        static, earlier = self._static, self._earlier
        growing = [*static.growing, *(earlier[-1].growing if earlier else ())]
        inherited = max(peaks.stress.inherited_error for peaks in static.peaks)
        return MeshLevel(
            static.body,
            static.solution,
            [replace(self._as_stress(*each), inherited_error=inherited) for each in fields],
            StressCriteria(exclude=static.criteria.exclude + self.duty.table.exclude),
            earlier,
            list({tuple(point): point for point in growing}.values()),
            welded=static.estimator.welded,
            is_static=False,
        )

    def _as_stress(self, values: Floats, ceilings: Floats, energy_errors: Floats) -> NodalStress:
        """It has no tensors, and so no structural stress that could stand in for a peak."""
        nodal, errors = self.at_all_nodes(values), self.at_all_nodes(ceilings - values)
        return NodalStress(np.zeros((self._nodes, 6)), nodal, np.maximum(errors, 0), energy_errors)

    def _with_yielding(self, check: Check) -> Check:
        note = self._yielding.doubt(None if self.miner else check.case)
        return without_pass(check, note) if note else check

    def _with_singular_edges(self, check: Check, index: int) -> Check:
        peaks, singular = self.level.peaks[index], self.level.estimator.singular
        reach = singular.highest(peaks.judged + peaks.errors)
        sharpened = reach * np.sqrt(np.maximum(singular.edges.lengths / _GRAIN, 1))
        is_loaded = (reach > _UNLOADED * peaks.value) | (sharpened > check.limit)
        is_loaded &= ~self.level.estimator.welded.among(singular)
        if not is_loaded.any():
            return with_kinks(check, self.level, peaks)
        edge = int(np.where(is_loaded, reach, -1).argmax())
        place = format_point(singular.middles[edge])
        note = (
            f"the amplitude at {place} has no finite value, as that is {singular.cause_of(edge)}."
        )
        if check.verdict is Verdict.FAIL:
            return replace(check, note=f"it fails elsewhere, and {note}")
        cures = [" and ".join(redesigns(singular[is_loaded], self.level.body))]
        if singular.cause_of(edge) in (SHARP_CORNER, BOND_CORNER):
            cures[0] += ", or " * bool(cures[0]) + "list it under [[welds]] if it is a weld's toe"
        for line in exclusion(singular, is_loaded, reach):
            cures += [
                f"assess the place by other means and add this under [checks.fatigue]:\n{line}"
            ]
        if offered := ", or ".join(filter(None, cures)):
            note += f" To settle the check, {offered}{'.' * (len(cures) == 1)}"
        return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)
