"""Equivalent amplitudes on one mesh. They have their own peaks, which converge as stresses do."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bogiefem.checks.fatigue.cycles import cycle_stresses
from bogiefem.checks.fatigue.duty import Duty
from bogiefem.checks.fatigue.steady import SteadyYield
from bogiefem.checks.judging import judge
from bogiefem.checks.kind import name_in
from bogiefem.checks.strength.open_edges import exclusion, redesigns, with_kinks
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_point
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve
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

    def __init__(self, static: MeshLevel, duty: Duty, earlier: Sequence[LevelRecord]) -> None:
        self.duty, self.cycles = duty, cycle_stresses(static, duty)
        self._steady = SteadyYield(static, duty.table.steady, self._cases_of(ALL_CYCLES))
        self._skin, self._nodes = static.mesh.skin.node_indices, len(static.mesh.nodes)
        fields = {
            name: (cycle.found.equivalent, cycle.ceiling, cycle.energy_errors)
            for name, cycle in self.cycles.items()
        }
        self._title = "fatigue amplitude"
        if duty.table.life:
            values, ceilings, energies = zip(*fields.values(), strict=True)
            energy = max(energies, key=np.sum)
            fields = {ALL_CYCLES: (self._for_life(values), self._for_life(ceilings), energy)}
            self._title = "damage-equivalent amplitude"
        self.names = list(fields)
        zones = static.criteria.exclude + duty.table.exclude
        criteria = StressCriteria(exclude=zones)
        growing = [*static.growing, *(earlier[-1].growing if earlier else ())]
        inherited = max(peaks.stress.inherited_error for peaks in static.peaks)
        self.level = MeshLevel(
            static.body,
            static.solution,
            [replace(self._as_stress(*f), inherited_error=inherited) for f in fields.values()],
            criteria,
            earlier,
            list({tuple(point): point for point in growing}.values()),
            welded=static.estimator.welded,
            is_static=False,
        )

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
        return np.asarray(np.min([*wanted, self._steady.wanted_sizes(tolerance)], axis=0))

    def checks(self, cure: str) -> list[Check]:
        limit, checks = Limit(self.duty.allowable), []
        for index, name in enumerate(self.names):
            band = self.level.stress_band(index)
            if not self.level.earlier and band.error > 1.01 * LEAST_ERROR:
                band = band.widened(2 * band.error)  # no second mesh has tested the estimate
            check = judge(band, limit, self._title, name, "MPa", "fatigue", cure)
            checks.append(self._with_singular_edges(self._with_steady_yield(check), index))
        return checks

    def damage(self, amplitudes: Sequence[Floats]) -> Floats:
        """Over the required distance, from each cycle's equivalent amplitudes."""
        curve, counts = self._spectrum()
        return curve.damage(np.array(amplitudes) / self.duty.allowable, counts)

    def at_all_nodes(self, on_skin: Floats) -> Floats:
        values = np.zeros((self._nodes, *on_skin.shape[1:]))
        values[self._skin] = on_skin
        return values

    def _spectrum(self) -> tuple[WoehlerCurve, Floats]:
        life = self.duty.table.life
        assert life is not None
        curve = WoehlerCurve(life.slope, life.knee_cycles, life.below_knee)
        return curve, np.array(self.duty.table.counts)

    def _for_life(self, amplitudes: Sequence[Floats]) -> Floats:
        """Within the allowable amplitude exactly if the damage is within what is allowed."""
        (curve, counts), life = self._spectrum(), self.duty.table.life
        assert life is not None
        return curve.utilisation(np.array(amplitudes), counts, life.allowed_damage)

    def _as_stress(self, values: Floats, ceilings: Floats, energy_errors: Floats) -> NodalStress:
        """It has no tensors, and so no structural stress that could stand in for a peak."""
        nodal, errors = self.at_all_nodes(values), self.at_all_nodes(ceilings - values)
        return NodalStress(np.zeros((self._nodes, 6)), nodal, np.maximum(errors, 0), energy_errors)

    def _cases_of(self, cycle: str | None) -> set[str]:
        cycles = (pairs for name, pairs in self.duty.pairs.items() if cycle in (name, ALL_CYCLES))
        return {case for pairs in cycles for pair in pairs for case in pair}

    def _with_steady_yield(self, check: Check) -> Check:
        if check.verdict is Verdict.PASS and (
            note := self._steady.doubt(self._cases_of(check.case))
        ):
            return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)
        return check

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
