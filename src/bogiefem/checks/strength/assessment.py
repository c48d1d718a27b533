"""The verdict on each case's stress and deflection, and what would settle an open one."""

from dataclasses import replace

from bogiefem.checks.strength.open_edges import with_singular_edges
from bogiefem.core.formatting import format_point
from bogiefem.core.verdicts import Check, Kind, Limit, Verdict
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import MeshLevel


def checks_of(level: MeshLevel, case: int, allowable: float, cure: str) -> list[Check]:
    """`cure` says how to narrow an error band."""
    name = level.solution.cases[case].name
    if not level.solution.cases[case].displacement.any() and level.criteria.vibration:
        return []  # a part at rest proves nothing
    stress = judge(
        level.stress_band(case), Limit(allowable), "von Mises", name, "MPa", "stress", cure
    )
    if face := level.underrated_face(case):
        found = f"this is what statics gives on the held face '{face}', where the mesh shows less."
        stress = replace(stress, note=f"{found} {stress.note}".strip())
    hidden = level.peaks[case].hidden.stresses
    if stress.verdict is Verdict.INCONCLUSIVE and hidden.max() > allowable:
        place = format_point(level.mesh.nodes[hidden.argmax()])
        found = f"the elements at {place} are too wide for the thin wall there to show its bending:"
        stress = replace(stress, note=f"{found} {stress.note}")
    return [with_singular_edges(stress, level, case)] + [
        judge(band, Limit(limit), label, name, "mm", "deflection", cure)
        for label, (band, limit) in level.deflection_bands(case).items()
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
