"""The verdict on each case's stress and deflection, and what would settle an open one."""

from dataclasses import replace

import numpy as np

from bogiefem.arrays import format_point
from bogiefem.forces.terms import format_number
from bogiefem.results.singular import EVER_GROWING, HELD_RIM, SHARP_CORNER
from bogiefem.results.trial import Band, Trial
from bogiefem.verdicts import Check, Kind, Limit, Verdict

_REMEDIES = {
    SHARP_CORNER: "give the corner the radius that it has in the real part",
    HELD_RIM: 'hold the face more softly, with kind = "pinned" or kind = "elastic"',
    EVER_GROWING: "give the place a radius, or spread its load over a larger face",
}


def checks_of(trial: Trial, case: int, allowable: float, cure: str) -> list[Check]:
    """`cure` says how to narrow an error band."""
    name = trial.solution.cases[case].name
    if not trial.solution.cases[case].displacement.any() and trial.criteria.vibration:
        return []  # a part at rest proves nothing
    band = trial.stress_band(case)
    stress = judge(band, Limit(allowable), "von Mises", name, "MPa", "stress", cure)
    return [_with_singular_peak(stress, trial, case)] + [
        judge(band, Limit(limit), label, name, "mm", "deflection", cure)
        for label, (band, limit) in trial.deflection_bands(case).items()
    ]


def judge(
    band: Band, limit: Limit, name: str, case: str, unit: str, kind: Kind, cure: str
) -> Check:
    """Inconclusive unless the whole band lies on one side of the limit."""
    error = band.value / band.floor - 1 if limit.is_minimum else band.error
    check = replace(Check.against(limit, name, case, band.value, unit, kind), error=error)
    if limit.verdict(band.floor) is limit.verdict(band.ceiling):
        return check
    reach = f"{band.ceiling:.4g} {unit}".strip()
    note = f"it may be anything from {band.floor:.4g} to {reach}. {cure}"
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def _with_singular_peak(check: Check, trial: Trial, case: int) -> Check:
    """A singular place decides if it has the highest stress, or may be above the allowable."""
    peaks, singular = trial.peaks[case], trial.terrain.singular
    node = int(np.where(peaks.is_singular, peaks.judged, -1).argmax())
    highest = np.where(peaks.is_singular, peaks.judged + peaks.errors, 0).max()
    if not (peaks.is_singular[peaks.node] or highest > check.limit):
        return check
    edge = singular.nearest(trial.mesh.nodes[[node]])[1][0]
    cause, place = singular.CAUSES[singular.causes[edge]], format_point(singular.middles[edge])
    found = (
        f"the stress at {place} has no finite value, as that is {cause}. "
        f"The structural stress is up to {format_number(peaks.highest_structural, 4)} MPa"
    )
    if check.verdict is Verdict.FAIL:
        return replace(check, note=f"{found}.")
    if trial.criteria.singular == "structural":
        doubt = f"; {check.note}" if check.note else "."
        return replace(check, note=f"{found}, and is judged in its stead{doubt}")
    note = (
        f"{found}. To settle the check, {_REMEDIES[cause]}, or add one of these under [checks]:\n"
        '  singular = "structural"  # for a ductile part under static load\n'
        f'  exclude = [{{ {zone_round(cause, place, singular.zone_radii[edge])}, reason = "why" }}]'
    )
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def zone_round(cause: str, place: str, radius: float) -> str:
    """Only an edge that the geometry shows is known before the first mesh is solved."""
    return f"{'near' if cause == EVER_GROWING else 'edge'} = {place}, within = {radius:.2g}"
