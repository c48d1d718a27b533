"""The fatigue check on one mesh, and its findings: hot spots, life and fields."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, SizeRequest
from bogiefem.checks.fatigue.amplitudes import Amplitudes
from bogiefem.checks.fatigue.damage import Damage
from bogiefem.checks.fatigue.duty import Duty
from bogiefem.checks.fatigue.haigh import haigh_diagram
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.rainflow import Classes
from bogiefem.checks.fatigue.histories.summary import extreme_instants
from bogiefem.checks.fatigue.nonlinearity import doubt_on_cycles, require_one_way_on_pins
from bogiefem.checks.fatigue.summary import (
    FatigueResult,
    FatigueSpot,
    section,
)
from bogiefem.checks.judging import gain_of, noted, of_body, without_pass
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check
from bogiefem.loadcases.model import joined
from bogiefem.meshes.faces.places import place_in_words
from bogiefem.stresses.bands import Estimate
from bogiefem.stresses.exclusions import ExcludedZones, Exclusion
from bogiefem.stresses.mesh_level import LevelRecord


@dataclass(frozen=True, eq=False)
class FatigueRecord:
    bodies: list[LevelRecord]
    counted: list[CountedSignals]  # they hold on any mesh


class FatigueAssessment(Assessment):
    def __init__(
        self, context: Context, duties: Sequence[Duty], earlier: Sequence[FatigueRecord]
    ) -> None:
        self._context, static = context, context.level
        self._counted = earlier[-1].counted if earlier else list(_counted(context, duties[0]))
        self._bodies = {
            static.name_of(body): Amplitudes(
                body, duty, self._counted, [r.bodies[n] for r in earlier]
            )
            for n, (body, duty) in enumerate(zip(static.bodies, duties, strict=True))
        }
        self._zones = [fatigue.level.estimator.excluded for fatigue in self._bodies.values()]
        ExcludedZones.require_sense(self._zones)

    def estimates(self) -> dict[str, Estimate]:
        return {k: v for body, own in self._bodies.items() for k, v in own.estimates(body).items()}

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        yield SizeRequest(joined(own.wanted_sizes(tolerance) for own in self._bodies.values()))

    def record(self) -> FatigueRecord:
        return FatigueRecord([each.level.record() for each in self._bodies.values()], self._counted)

    def conclude(self, findings: Findings) -> None:
        """The figures and the diagram are those of the most used body, and the hot spots of all."""
        bodies = self._bodies
        damages = {body: Damage(own) for body, own in bodies.items() if own.miner}
        checks = {b: _checks(own, damages.get(b), findings.cure) for b, own in bodies.items()}
        spots = {body: _spots(own, body) for body, own in bodies.items()}
        worst = max(bodies, key=lambda b: max((c.utilisation for c in checks[b]), default=-1))
        fatigue, damage = bodies[worst], damages.get(worst)
        of_bodies = [_arrays(own, damages.get(body)) for body, own in bodies.items()]
        arrays = {key: joined(own[key] for own in of_bodies) for key in of_bodies[0]}
        duty, level = fatigue.duty, fatigue.level
        peak = level.mesh.nodes[np.max([peaks.judged for peaks in level.peaks], axis=0).argmax()]
        found = FatigueResult(
            duty.limit,
            duty.sensitivity,
            duty.allowable,
            tuple(spot for own in spots.values() for spot in own),
            damage.life if damage else None,
            findings.add_layer("fatigue", "Fatigue utilisation", peak, arrays),
            haigh_diagram(fatigue, spots[worst]),
            worst,
            damage.histories() if damage else (),
        )
        judged = [of_body(check, body) for body, own in checks.items() for check in own]
        doubt = doubt_on_cycles(self._context, duty.table.steady, duty.pairs)
        findings.checks += [without_pass(check, doubt) for check in judged] if doubt else judged
        for body in damages:
            greatest = max(spot.equivalent_amplitude_mpa for spot in spots[body])
            findings.gains |= {c.name: gain_of(c, greatest) for c in judged if c.body == body}
        findings.summary["fatigue"] = found
        findings.sections.append(section(found, duty, is_welded=bool(self._context.loading.welds)))
        zones = ExcludedZones.listed(self._zones, {"": joined(map(_field, bodies.values()))})
        findings.warnings += map(_not_judged, zones[len(zones) - len(duty.table.exclude) :])


def _counted(context: Context, duty: Duty) -> Iterator[CountedSignals]:
    for history in duty.histories:
        require_one_way_on_pins(context, history, duty.table.steady)
        assert duty.table.life is not None
        curve = duty.table.life.curve
        yield CountedSignals(history, curve.enclosing_slopes, Classes.for_curve(curve))


def _checks(fatigue: Amplitudes, damage: Damage | None, cure: str) -> list[Check]:
    if fatigue.level.estimator.excluded.nodes.all():
        return []
    return [noted(check, damage.in_words() if damage else "") for check in fatigue.checks(cure)]


def _field(fatigue: Amplitudes) -> Floats:
    return np.asarray(np.max([peaks.stress.von_mises for peaks in fatigue.level.peaks], axis=0))


def _arrays(fatigue: Amplitudes, damage: Damage | None) -> dict[str, Floats]:
    arrays = {"fatigue_utilisation": _field(fatigue) / fatigue.duty.allowable} | _worst_cycle(
        fatigue
    )
    return arrays | ({"damage": fatigue.at_all_nodes(damage.on_skin)} if damage else {})


def _not_judged(zone: Exclusion) -> str:
    return (
        f"Not judged for fatigue: {zone.zone}{f' ({zone.reason})' if zone.reason else ''}. "
        f"The amplitude there reaches {format_number(zone.peak_von_mises_mpa, 4)} MPa."
    )


def _spots(fatigue: Amplitudes, body: str | None) -> tuple[FatigueSpot, ...]:
    """With a life there is one field, and every cycle is read where the damage is greatest."""
    skin = fatigue.level.mesh.skin.node_indices
    hottest = [int(peaks.regular[skin].argmax()) for peaks in fatigue.level.peaks]
    places = hottest * len(fatigue.found) if fatigue.duty.table.life else hottest
    return tuple(_spot(fatigue, *at, body) for at in zip(fatigue.found, places, strict=True))


def _spot(fatigue: Amplitudes, name: str, place: int, body: str | None) -> FatigueSpot:
    found, mesh = fatigue.found[name], fatigue.level.mesh
    node, direction = mesh.skin.node_indices[place], found.direction[place]
    if name in fatigue.histories:
        between = extreme_instants(fatigue.histories[name].spectra, place)
    else:
        between = fatigue.cycles[name].pairs[found.pair[place]]
    return FatigueSpot(
        cycle=name,
        between=between,
        at_mm=tuple(mesh.nodes[node].tolist()),
        direction=tuple((direction * np.sign(direction[np.abs(direction).argmax()])).tolist()),
        amplitude_mpa=float(found.amplitude[place]),
        mean_mpa=float(found.mean[place]),
        equivalent_amplitude_mpa=float(found.equivalent[place]),
        where=place_in_words(mesh, node, body),
        body=body,
    )


def _worst_cycle(fatigue: Amplitudes) -> dict[str, Floats]:
    found = list(fatigue.found.values())
    worst = np.argmax([each.equivalent for each in found], axis=0)
    return {
        f"fatigue_{key}": fatigue.at_all_nodes(
            np.array([getattr(each, key) for each in found])[worst, np.arange(len(worst))]
        )
        for key in ("amplitude", "mean", "direction")
    }
