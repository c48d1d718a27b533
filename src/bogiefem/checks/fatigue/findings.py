"""What the fatigue check found: its hot spots, its life, its fields and Haigh's diagram."""

import math
from dataclasses import replace

import numpy as np

from bogiefem.checks.fatigue.assessment import FatigueAssessment
from bogiefem.checks.fatigue.haigh import haigh_diagram
from bogiefem.checks.fatigue.summary import FatigueLife, FatigueResult, FatigueSpot
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.meshes.faces.places import place_in_words
from bogiefem.results.further import Layer
from bogiefem.results.result import Result


def with_fatigue(result: Result, assessment: FatigueAssessment, cure: str) -> Result:
    duty, level, checks = assessment.duty, assessment.level, assessment.checks(cure)
    skin = level.mesh.skin.node_indices
    field = np.max([peaks.stress.von_mises for peaks in level.peaks], axis=0)
    # With a life there is one field, and every cycle is read where the damage is greatest.
    hottest = [int(peaks.regular[skin].argmax()) for peaks in level.peaks]
    places = hottest * len(assessment.cycles) if duty.table.life else hottest
    spots = tuple(_spot(assessment, *at) for at in zip(assessment.cycles, places, strict=True))
    arrays = {"fatigue_utilisation": field / duty.allowable} | _worst_cycle(assessment)

    life = None
    if duty.table.life:
        life, amplitudes = (
            _life(assessment),
            [c.found.equivalent for c in assessment.cycles.values()],
        )
        arrays["damage"] = assessment.at_all_nodes(assessment.damage(amplitudes))
        note = (
            f"Miner's sum is {life.damage:.3g} in {life.required_km:.12g} km, with "
            f"{life.allowed_damage:g} allowed. The life is {_distance(life.life_km)}."
        )
        checks = [replace(check, note=f"{note} {check.note}".strip()) for check in checks]

    judged = np.max([peaks.judged for peaks in level.peaks], axis=0)
    peak = tuple(level.mesh.nodes[judged.argmax()].tolist())
    layer = Layer(result.free_name("fatigue"), "Fatigue utilisation", peak, arrays)
    haigh = haigh_diagram(assessment, spots)
    zones = level.estimator.excluded.listed({"": field})[
        len(level.criteria.exclude) - len(duty.table.exclude) :
    ]
    warnings = (
        f"Not judged for fatigue: {zone.zone}{f' ({zone.reason})' if zone.reason else ''}. "
        f"The amplitude there reaches {format_number(zone.peak_von_mises_mpa, 4)} MPa."
        for zone in zones
    )
    return replace(
        result,
        fatigue=FatigueResult(
            duty.limit, duty.sensitivity, duty.allowable, spots, life, layer.name, haigh
        ),
        checks=(*result.checks, *checks),
        layers=(*result.layers, layer),
        warnings=(*result.warnings, *warnings),
    )


def _spot(assessment: FatigueAssessment, name: str, place: int) -> FatigueSpot:
    cycle, mesh = assessment.cycles[name], assessment.level.mesh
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


def _worst_cycle(assessment: FatigueAssessment) -> dict[str, Floats]:
    found = [cycle.found for cycle in assessment.cycles.values()]
    worst = np.argmax([each.equivalent for each in found], axis=0)
    return {
        f"fatigue_{key}": assessment.at_all_nodes(
            np.array([getattr(each, key) for each in found])[worst, np.arange(len(worst))]
        )
        for key in ("amplitude", "mean", "direction")
    }


def _life(assessment: FatigueAssessment) -> FatigueLife:
    table, level = assessment.duty.table.life, assessment.level
    assert table is not None
    (peaks,), band, skin = level.peaks, level.stress_band(0), level.mesh.skin.node_indices
    judged = peaks.regular[skin] / np.maximum(peaks.stress.von_mises[skin], 1e-300)
    amplitudes = [cycle.found.equivalent * judged for cycle in assessment.cycles.values()]
    damage, most = (
        float(assessment.damage([scale * a for a in amplitudes]).max())
        for scale in (1, 1 + band.error)
    )
    required = table.required or table.distance
    life, least = (required * table.allowed_damage / d if d else math.inf for d in (damage, most))
    return FatigueLife(required, damage, table.allowed_damage, life, least)


def _distance(kilometres: float) -> str:
    return f"{float(f'{kilometres:.3g}'):.12g} km" if math.isfinite(kilometres) else "unlimited"
