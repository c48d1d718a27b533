"""The check of the welds on one mesh, and its findings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, Priority, SizeRequest
from bogiefem.checks.fatigue.amplitudes import ALL_CYCLES
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.summary import DamageShare, HistoryAtSpot
from bogiefem.checks.fatigue.nonlinearity import doubt_on_cycles
from bogiefem.checks.judging import gain_of, judge, noted, without_pass
from bogiefem.checks.welds import refinement
from bogiefem.checks.welds.damage import counted_for_toes
from bogiefem.checks.welds.duty import WeldDuty
from bogiefem.checks.welds.profiles import profile
from bogiefem.checks.welds.summary import ROOTS, HotSpot, WeldResult, marks, section
from bogiefem.checks.welds.unread import doubt_on_unread, unread_flanks, unread_toes
from bogiefem.checks.welds.usage import Usage
from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.forces.formulas.weld_strength import (
    thickness_factor,
)
from bogiefem.stresses.bands import Band, Estimate
from bogiefem.stresses.toes.gauges import Rule
from bogiefem.stresses.toes.toe_level import FlankBands

_MOST_TOES = 10  # that a weld lists
_TOO_CLOSE = "That is too close to call: give the design more margin."
_RULES = {
    Rule.SURFACE: "surface",
    Rule.EDGE: "plate edge",
    Rule.NO_PLATE: "no plate",
    Rule.FREE_END: "free end",
}


@dataclass(frozen=True, eq=False)
class WeldRecord:
    stresses: Floats
    utilisations: Floats
    counted: list[CountedSignals]  # they hold on any mesh


class WeldAssessment(Assessment):
    def __init__(self, context: Context, duty: WeldDuty, last: WeldRecord | None) -> None:
        self._context, self._duty, toes = context, duty, context.level.toes
        assert toes is not None
        self._toes, self._gauges = toes, toes.toes.gauges
        # Later entries may have taken all the toes of an earlier one.
        numbers = toes.toes.welds
        self._flanks = {int(n): np.flatnonzero(numbers == n) for n in np.unique(numbers)}
        self._counted = last.counted if last else [*map(counted_for_toes, duty.histories)]
        self._usage = self._usage_of(toes.stresses)
        self._bands = self._settled_bands(last)
        self._ranges = self._usage.ranges()

    def record(self) -> WeldRecord:
        return WeldRecord(self._toes.stresses, self._bands.values, self._counted)

    def estimates(self) -> dict[str, Estimate]:
        band = self._band(np.arange(len(self._bands.values)))
        return {"utilisation of the welds": Estimate(band.value, "", _error(band))}

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        toes, level, welds = self._toes, self._context.level, [*self._flanks.values()]
        unknowns, before = level.mesh.nodes.size, len(level.earlier)
        for priority, wanted in {
            Priority.VERDICT: refinement.for_verdicts(toes, self._bands, welds),
            Priority.GOVERNING_VALUE: refinement.for_values(
                toes, self._bands, welds, tolerance, unknowns, before
            ),
        }.items():
            yield SizeRequest.at_points(level.mesh, toes.size_points(wanted), priority)

    def conclude(self, findings: Findings) -> None:
        duty, level = self._duty, self._context.level
        is_unread = unread_flanks(self._gauges, level, duty.table)
        doubt = doubt_on_cycles(self._context, duty.table.steady, duty.pairs)
        ranked = sorted(self._flanks, key=lambda number: -self._band(self._flanks[number]).value)
        results, may_narrow = {}, self._toes.is_finer(self._toes.to_decide(self._bands, 1))
        for number, own in self._flanks.items():
            result = self._result(number, own[is_unread[own]], is_most_used=number == ranked[0])
            results[number] = result
            check = self._check(
                number, result, findings.cure if may_narrow[own].any() else _TOO_CLOSE
            )
            if duty.table.life:
                findings.gains[check.name] = gain_of(check, result.hot_spot_range_mpa)
            reason = doubt_on_unread(result.unread) or doubt
            findings.checks.append(without_pass(check, reason) if reason else check)
        listed = tuple(results[number] for number in ranked)
        arrays = {
            "weld_utilisation": self._at_nodes(self._bands.values),
            "hot_spot_range": self._at_nodes(self._ranges.normal.max(axis=0)),
            "weld_unread": self._at_nodes(is_unread.astype(float)),
        }
        peak = np.array(listed[0].at_mm)
        layer = findings.add_layer("welds", "Utilisation of the welds", peak, arrays, marks(listed))
        worst = self._worst(self._flanks[ranked[0]])
        chart = profile(listed[0].name, self._gauges, self._bands, worst)
        findings.summary["welds"] = tuple(results.values())
        findings.sections.append(section(listed, layer, chart, has_life=bool(duty.table.life)))
        findings.warnings.append(ROOTS)
        if idle := [weld.name for n, weld in enumerate(duty.welds) if n not in self._flanks]:
            findings.warnings.append(f"Later welds take all the toes of: {', '.join(idle)}.")

    def _usage_of(self, stresses: Floats) -> Usage:
        by_case = dict(zip(self._context.level.model.case_names, stresses, strict=True))
        return Usage(self._duty, self._toes.toes, self._counted, by_case)

    def _settled_bands(self, last: WeldRecord | None) -> FlankBands:
        """Histories are counted until no toe could overturn a pass, or be the most used of all."""
        toes, usage, names = self._toes, self._usage, self._context.level.model.case_names
        cases = [number for number, name in enumerate(names) if name in self._duty.cases]
        known = {id(last.stresses): last.utilisations} if last else {}

        def utilisations(stresses: Floats) -> Floats:
            if id(stresses) not in known:
                known[id(stresses)] = self._usage_of(stresses).utilisations
            return known[id(stresses)]

        while True:
            known[id(toes.stresses)] = usage.utilisations
            bands = toes.bands(utilisations, cases)
            most, hottest = np.full(len(bands.values), 1 / (1 + usage.uncertainty)), []
            for own in self._flanks.values():
                if (bands.ceilings[own] > most[own]).any():  # it has no pass to lose
                    most[own] = np.inf
                hottest.append(own[bands.likely[own].argmax()])
            room = np.minimum(toes.room(bands, most), bands.likely.max() - bands.likely)
            room[hottest] = 0
            if usage.settle(bands.values + room):
                return replace(bands, ceilings=(1 + usage.uncertainty) * bands.ceilings)

    def _worst(self, flanks: Indices) -> int:
        return int(flanks[self._bands.likely[flanks].argmax()])

    def _band(self, flanks: Indices) -> Band:
        """Of the utilisation."""
        bands, worst = self._bands, self._worst(flanks)
        ends = bands.values[worst], bands.floors[flanks].max(), bands.ceilings[flanks].max()
        return Band(*map(float, ends))

    def _check(self, number: int, result: WeldResult, cure: str) -> Check:
        """Of the range that would use as much of a thin wall's strength at the knee."""
        allowable, band = self._duty.classes[number].normal, self._band(self._flanks[number])
        band = Band(*(allowable * end for end in vars(band).values()))
        name = f"weld '{result.name}'"
        check = judge(band, Limit(allowable), name, ALL_CYCLES, "MPa", "weld", cure)
        life = self._duty.table.life
        if (
            life
            and result.damage is not None
            and (check.verdict is not Verdict.PASS or result.histories)
        ):
            check = noted(check, life.in_words(result.damage))
        return replace(check, body=result.body)

    def _result(self, number: int, unread: Indices, *, is_most_used: bool) -> WeldResult:
        own, weld, level = self._flanks[number], self._duty.welds[number], self._context.level
        flanks, band, worst = self._gauges.flanks, self._band(own), self._worst(own)
        read = own[self._gauges.is_read[own]]
        runs = [self._worst(read[flanks.runs[read] == run]) for run in np.unique(flanks.runs[read])]
        runs.sort(key=lambda flank: (flank != worst, -self._bands.values[flank]))
        damage = life_km = least_life_km = None
        shares, histories = tuple[DamageShare, ...](), tuple[HistoryAtSpot, ...]()
        if life := self._duty.table.life:
            damage = most = 0.0
            if found := self._usage.damage_at(worst):
                sums, place = found
                most, damage = (sums.damage(place, factor) for factor in (1 + band.error, 1))
                shares = sums.shares(place, damage)
                histories = sums.histories(place) if is_most_used else ()
            life_km, least_life_km = map(life.life_km, (damage, most))
        _, stations = np.unique(flanks.origins[own], axis=0, return_index=True)
        return WeldResult(
            name=weld.name,
            hot_spot_range_mpa=float(self._ranges.normal[:, worst].max()),
            at_mm=tuple(flanks.origins[worst].tolist()),
            error=_error(band),
            utilisation=band.value,
            most_utilisation=band.ceiling,
            fat=weld.fat,
            toe_length_mm=float(flanks.lengths[own[stations]].sum()),
            damage=damage,
            life_km=life_km,
            least_life_km=least_life_km,
            hot_spots=tuple(
                self._hot_spot(flank, weld.thickness_exponent) for flank in runs[:_MOST_TOES]
            ),
            unread=unread_toes(self._gauges, unread),
            body=level.name_of(level.bodies[self._toes.toes.bodies[worst]]),
            shares=shares,
            histories=histories,
        )

    def _hot_spot(self, flank: int, exponent: float) -> HotSpot:
        gauges, ranges = self._gauges, self._ranges
        cycle, pair = self._usage.worst_pair(ranges, flank)
        return HotSpot(
            at_mm=tuple(gauges.flanks.origins[flank].tolist()),
            direction=tuple(gauges.flanks.aways[flank].tolist()),
            rule=_RULES[Rule(gauges.rules[flank])],
            thickness_mm=float(gauges.thicknesses[flank]),
            thickness_factor=float(thickness_factor(gauges.thicknesses[[flank]], exponent)[0]),
            cycle=cycle,
            between=pair,
            range_mpa=float(ranges.normal[:, flank].max()),
            across_mpa=float(ranges.across[:, flank].max()),
            along_mpa=float(ranges.along[:, flank].max()),
            shear_mpa=float(ranges.shear[:, flank].max()),
            utilisation=float(self._bands.values[flank]),
            error=_error(self._band(np.array([flank]))),
        )

    def _at_nodes(self, of_flanks: Floats) -> Floats:
        """On the nodes of the toes, and zero elsewhere."""
        values = np.zeros(len(self._context.level.mesh.nodes))
        np.maximum.at(values, self._toes.edge_nodes, of_flanks[self._toes.flanks, None])
        return values


def _error(band: Band) -> float:
    """Either way."""
    return max(band.error, 1 - band.floor / band.value) if band.value else 0.0
