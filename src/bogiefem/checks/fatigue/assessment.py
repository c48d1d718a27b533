"""The fatigue check on one mesh, and its findings: hot spots, life and fields."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.checks.assessment import Assessment, Findings, SizeRequest
from bogiefem.checks.fatigue.amplitudes import Amplitudes
from bogiefem.checks.fatigue.duty import Duty
from bogiefem.checks.fatigue.haigh import haigh_diagram
from bogiefem.checks.fatigue.summary import FatigueLife, FatigueResult, FatigueSpot, section
from bogiefem.checks.judging import noted
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.meshes.faces.places import place_in_words
from bogiefem.stresses.bands import Estimate
from bogiefem.stresses.mesh_level import LevelRecord, MeshLevel


class FatigueAssessment(Assessment):
    def __init__(self, static: MeshLevel, duty: Duty, earlier: Sequence[LevelRecord]) -> None:
        self._fatigue = Amplitudes(static, duty, earlier)

    def estimates(self) -> dict[str, Estimate]:
        return self._fatigue.estimates()

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        yield SizeRequest(self._fatigue.wanted_sizes(tolerance))

    def record(self) -> LevelRecord:
        return self._fatigue.level.record()

    def conclude(self, findings: Findings) -> None:
        fatigue, duty, level = self._fatigue, self._fatigue.duty, self._fatigue.level
        checks, skin = fatigue.checks(findings.cure), level.mesh.skin.node_indices
        field = np.max([peaks.stress.von_mises for peaks in level.peaks], axis=0)
        # With a life there is one field, and every cycle is read where the damage is greatest.
        hottest = [int(peaks.regular[skin].argmax()) for peaks in level.peaks]
        places = hottest * len(fatigue.cycles) if duty.table.life else hottest
        spots = tuple(_spot(fatigue, *at) for at in zip(fatigue.cycles, places, strict=True))
        arrays = {"fatigue_utilisation": field / duty.allowable} | _worst_cycle(fatigue)
        if life := _life(fatigue) if duty.table.life else None:
            amplitudes = [cycle.found.equivalent for cycle in fatigue.cycles.values()]
            arrays["damage"] = fatigue.at_all_nodes(fatigue.damage(amplitudes))
            note = (
                f"Miner's sum is {life.damage:.3g} in {life.required_km:.12g} km, with "
                f"{life.allowed_damage:g} allowed. The life is {_distance(life.life_km)}."
            )
            checks = [noted(check, note) for check in checks]
        peak = level.mesh.nodes[np.max([peaks.judged for peaks in level.peaks], axis=0).argmax()]
        layer = findings.add_layer("fatigue", "Fatigue utilisation", peak, arrays)
        found = FatigueResult(
            duty.limit,
            duty.sensitivity,
            duty.allowable,
            spots,
            life,
            layer,
            haigh_diagram(fatigue, spots),
        )
        findings.checks += checks
        findings.summary["fatigue"] = found
        findings.sections.append(section(found, duty.table))
        findings.warnings += _exclusions(fatigue, field)


def _exclusions(fatigue: Amplitudes, field: Floats) -> Iterator[str]:
    zones = fatigue.level.estimator.excluded.listed({"": field})
    for zone in zones[len(zones) - len(fatigue.duty.table.exclude) :]:
        yield (
            f"Not judged for fatigue: {zone.zone}{f' ({zone.reason})' if zone.reason else ''}. "
            f"The amplitude there reaches {format_number(zone.peak_von_mises_mpa, 4)} MPa."
        )


def _spot(fatigue: Amplitudes, name: str, place: int) -> FatigueSpot:
    cycle, mesh = fatigue.cycles[name], fatigue.level.mesh
    found, node = cycle.found, mesh.skin.node_indices[place]
    direction = found.direction[place]
    return FatigueSpot(
        cycle=name,
        between=cycle.pairs[found.pair[place]],
        at_mm=tuple(mesh.nodes[node].tolist()),
        direction=tuple((direction * np.sign(direction[np.abs(direction).argmax()])).tolist()),
        amplitude_mpa=float(found.amplitude[place]),
        mean_mpa=float(found.mean[place]),
        equivalent_amplitude_mpa=float(found.equivalent[place]),
        where=place_in_words(mesh, node),
    )


def _worst_cycle(fatigue: Amplitudes) -> dict[str, Floats]:
    found = [cycle.found for cycle in fatigue.cycles.values()]
    worst = np.argmax([each.equivalent for each in found], axis=0)
    return {
        f"fatigue_{key}": fatigue.at_all_nodes(
            np.array([getattr(each, key) for each in found])[worst, np.arange(len(worst))]
        )
        for key in ("amplitude", "mean", "direction")
    }


def _life(fatigue: Amplitudes) -> FatigueLife:
    table, level = fatigue.duty.table.life, fatigue.level
    assert table is not None
    (peaks,), band, skin = level.peaks, level.stress_band(0), level.mesh.skin.node_indices
    judged = peaks.regular[skin] / np.maximum(peaks.stress.von_mises[skin], 1e-300)
    amplitudes = [cycle.found.equivalent * judged for cycle in fatigue.cycles.values()]
    damage, most = (
        float(fatigue.damage([scale * a for a in amplitudes]).max())
        for scale in (1, 1 + band.error)
    )
    required = table.required or table.distance
    life, least = (required * table.allowed_damage / d if d else math.inf for d in (damage, most))
    return FatigueLife(required, damage, table.allowed_damage, life, least)


def _distance(kilometres: float) -> str:
    return f"{float(f'{kilometres:.3g}'):.12g} km" if math.isfinite(kilometres) else "unlimited"
