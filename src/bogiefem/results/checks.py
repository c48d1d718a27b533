"""The verdict on each case's stress and deflection, and what would settle an open one."""

from dataclasses import replace

from bogiefem.arrays import format_point
from bogiefem.results.open_edges import with_singular_edges
from bogiefem.results.trial import Band, Trial
from bogiefem.verdicts import Check, Kind, Limit, Verdict


def checks_of(trial: Trial, case: int, allowable: float, cure: str) -> list[Check]:
    """`cure` says how to narrow an error band."""
    name = trial.solution.cases[case].name
    if not trial.solution.cases[case].displacement.any() and trial.criteria.vibration:
        return []  # a part at rest proves nothing
    stress = judge(
        trial.stress_band(case), Limit(allowable), "von Mises", name, "MPa", "stress", cure
    )
    if face := trial.underrated_face(case):
        found = f"this is what statics gives on the held face '{face}', where the mesh shows less."
        stress = replace(stress, note=f"{found} {stress.note}".strip())
    hidden = trial.peaks[case].hidden.stresses
    if stress.verdict is Verdict.INCONCLUSIVE and hidden.max() > allowable:
        place = format_point(trial.mesh.nodes[hidden.argmax()])
        found = f"the elements at {place} are too wide for the thin wall there to show its bending:"
        stress = replace(stress, note=f"{found} {stress.note}")
    return [with_singular_edges(stress, trial, case)] + [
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
