"""The singular edges that keep a stress check open, and the cures that would settle it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.core.formatting import format_number, format_point
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.loadcases.held import MOTIONS
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.loadcases.rigid import rigid_motions
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.peaks import Peaks
from bogiefem.stresses.singular.edges import (
    BOND_CORNER,
    BOND_RIM,
    CONE_TIP,
    CONTACT_RIM,
    EVER_GROWING,
    HELD_RIM,
    SHARP_CORNER,
    SingularEdges,
)
from bogiefem.stresses.stiffening import most_growth

_MOST_ZONES = 6
_REDESIGNS = {
    SHARP_CORNER: "give the corner the radius that it has in the real part",
    CONE_TIP: "round off the tip",
    BOND_CORNER: "draw the joint with the fillet that it has in the real part",
    BOND_RIM: "",
    CONTACT_RIM: "round off that edge and add the rounding to the contact's face",
    EVER_GROWING: "give the place a radius, or spread its load over a larger face",
}
_STRUCTURAL = '  singular = "structural"  # for a ductile part under static load'
_LIMIT_LOAD = " If the load is rare and the part may yield, [checks.limit_load] can judge it."


def with_singular_edges(
    check: Check, level: MeshLevel, case: int, softening: Callable[[], float]
) -> Check:
    """The check as its band has it, unless a singular edge forbids a pass.

    `softening` gives the case's `softening_share`.
    """
    peaks, singular = level.peaks[case], level.estimator.singular
    at_edges, reach = level.estimator.at_edges(peaks)
    is_peak = at_edges * singular.expected_growth > peaks.regular.max()
    is_open = (
        is_peak | (reach * singular.sharpest_growth > check.limit) | peaks.structural.is_missing
    )
    is_shown = is_open | (peaks.structural.ceilings >= peaks.value)
    if not is_shown.any():
        return with_kinks(check, level, peaks)
    edge = int(np.where(is_open if is_open.any() else is_shown, at_edges, -1).argmax())
    found = (
        f"the stress at {format_point(singular.middles[edge])} has no finite value, as that is "
        f"{singular.cause_of(edge)}. {_on_structural_stress(singular, peaks)}"
    )
    place = format_point(level.mesh.nodes[peaks.regular.argmax()])
    higher = "" if peaks.is_structural else f", but the finite stress at {place} is higher"
    if check.verdict is Verdict.FAIL:
        return replace(check, note=f"{found}{higher}.")
    is_sound = not peaks.structural.is_missing.any()
    if is_sound and (level.criteria.singular == "structural" or not is_open.any()):
        is_pass = check.verdict is Verdict.PASS
        if is_pass and singular.is_read_toe[is_shown].all():  # the study's welds say as much
            return with_kinks(check, level, peaks)
        doubt = f"; {check.note}" if check.note else "."
        judged = replace(check, note=f"{found}, and is judged in its stead{higher}{doubt}")
        return with_kinks(judged, level, peaks)
    cures = " and ".join(redesigns(singular[is_open], level.body))
    offer = _LIMIT_LOAD * (check.kind == "stress" and level.body.material.is_ductile is not False)
    if check.verdict is Verdict.PASS and is_sound:
        # An excluded section is not screened either, so its stress must have no room to grow.
        growth = most_growth(max(softening(), 0))
        is_safe = level.stress_band(case).ceiling * growth <= check.limit
        lines = [_STRUCTURAL, *(exclusion(singular, is_open, at_edges) if is_safe else ())]
        cures += f"{', or ' * bool(cures)}add {'one of these' if lines[1:] else 'this'} "
        note = "\n".join([f"{found}.{offer} To settle the check, {cures}under [checks]:", *lines])
    else:  # leaving the edge's peak aside would settle nothing, or hide a section that is too weak
        note = f"{found}; {check.note}" if check.note else f"{found}."
        note += f" To settle the edge, {cures}." if cures else ""
        note += offer
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def redesigns(edges: SingularEdges, body: Body) -> Iterator[str]:
    """What rids the model of all these edges, or nothing if some would stay."""
    is_rim = edges.are(HELD_RIM)
    holders = edges.boundary.held_nodes[edges.edges.nodes[is_rim]].all(axis=1).any(axis=0)
    nodal = [r for r in body.restraints if isinstance(r, NodalRestraint)]
    held = [_held_instead(nodal[index], body) for index in np.flatnonzero(holders)]
    others = [_REDESIGNS[edges.CAUSES[cause]] for cause in np.unique(edges.causes[~is_rim])]
    if all([*held, *others]):
        yield from (*held, *others)


def exclusion(singular: SingularEdges, is_open: Mask, stresses: Floats) -> list[str]:
    """The line that leaves these edges unjudged, unless they are too many."""
    order = np.flatnonzero(is_open)[np.argsort(-stresses[is_open])]
    highest = order[np.sort(np.unique(singular.chains[order], return_index=True)[1])]
    zones = [
        # Only an edge that the geometry shows is known before the first mesh is solved.
        f"{{ {'near' if singular.cause_of(edge) == EVER_GROWING else 'edge'} = "
        f"{format_point(singular.middles[edge])}, within = {singular.zone_radii[edge]:.2g}, "
        'reason = "why" }'
        for edge in highest[: _MOST_ZONES + 1]
    ]
    return [f"  exclude = [{', '.join(zones)}]"] if len(zones) <= _MOST_ZONES else []


def _held_instead(restraint: NodalRestraint, body: Body) -> str:
    """How a `held` support stops the same rigid motions, if one can."""
    face = body.mesh.face(restraint.name)
    if restraint.displacements.any() or not np.isin(face.node_indices, restraint.nodes).all():
        return ""
    motions = rigid_motions((body.mesh.nodes[restraint.nodes] - face.centroid) / face.area**0.5)
    work = np.einsum("mra,ra->rm", motions, restraint.directions) / len(restraint.nodes) ** 0.5
    is_stopped = np.linalg.norm(work, axis=0) > 1e-3
    if np.linalg.matrix_rank(work, tol=1e-3) < is_stopped.sum():
        return ""
    names = ", ".join(f'"{MOTIONS[motion]}"' for motion in np.flatnonzero(is_stopped))
    keys = 'kind = "held"' + ("" if is_stopped.all() else f", motions = [{names}]")
    return f"hold '{restraint.name}' with {keys}"


def _on_structural_stress(singular: SingularEdges, peaks: Peaks) -> str:
    if (unsound := np.flatnonzero(peaks.structural.is_missing)).size:
        return (
            f"No structural stress can be formed at {format_point(singular.middles[unsound[0]])}, "
            "as no line or section from there crosses a wall"
        )
    return f"The structural stress is up to {format_number(peaks.highest_structural, 4)} MPa"


def with_kinks(check: Check, level: MeshLevel, peaks: Peaks) -> Check:
    """No pass, if a slight inside corner could be over the limit when it is as sharp as can be."""
    kinks = level.estimator.kinks
    sharpest = kinks.highest(peaks.judged + peaks.errors) * kinks.sharpest_growth
    is_judged = level.criteria.singular != "structural" and check.verdict is Verdict.PASS
    if not is_judged or sharpest.max(initial=0) <= check.limit:
        return check
    edge = int(sharpest.argmax())
    note = (
        f"the surface has a slight inside corner at {format_point(kinks.middles[edge])}, where the "
        f"stress has no finite value and may reach {format_number(sharpest[edge], 3)} MPa. "
        f"To settle the check, {_REDESIGNS[SHARP_CORNER]}"
    )
    note += f", or add this under [checks]:\n{_STRUCTURAL}" if check.kind == "stress" else "."
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)
