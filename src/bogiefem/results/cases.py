"""What one load case gives: its fields, its peaks and its checks."""

from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats, Mask, format_point
from bogiefem.loadcases.model import Model
from bogiefem.meshes.mesh import Mesh
from bogiefem.results import stress
from bogiefem.results.criteria import Criteria
from bogiefem.results.result import CaseResult, Resultant
from bogiefem.solver.statics import CaseSolution
from bogiefem.verdicts import Check, Limit, Verdict


def evaluate(
    model: Model, solution: CaseSolution, singular: Mask, allowable: float, criteria: Criteria
) -> tuple[CaseResult, list[Check]]:
    nodal = stress.recover(model.mesh, model.material, solution.displacement)
    von_mises = stress.von_mises(nodal.tensors)
    deflection = np.linalg.norm(solution.displacement, axis=1)
    at = int(von_mises.argmax())
    peak = float(von_mises[at])
    # Not only the peak's own error: a poorly resolved place elsewhere may be the true peak.
    ceiling = float((von_mises + nodal.errors).max())
    balance = solution.balance
    case = CaseResult(
        name=solution.name,
        peak_von_mises_mpa=peak,
        peak_at_mm=tuple(model.mesh.nodes[at].tolist()),
        peak_error=ceiling / peak - 1 if peak else 0.0,
        peak_singular=bool(singular[at]),
        max_deflection_mm=float(deflection.max()),
        applied=Resultant.of(balance.applied),
        reactions={name: Resultant.of(value) for name, value in balance.reactions.items()},
        inertia_relief=Resultant.of(balance.relief),
        imbalance=balance.imbalance,
        displacement=solution.displacement,
        stress=nodal.tensors,
        von_mises=von_mises,
        principal=stress.principal(nodal.tensors),
        utilisation=von_mises / allowable,
    )
    floor = float((von_mises - nodal.errors)[~singular].max(initial=0))
    checks = [_stress_check(case, floor, ceiling, allowable)]
    return case, checks + _deflection_checks(case.name, deflection, model.mesh, criteria)


def _stress_check(case: CaseResult, floor: float, ceiling: float, allowable: float) -> Check:
    """`floor` and `ceiling` are the least and the most that the true peak is taken to be."""
    peak = case.peak_von_mises_mpa
    check = Check.against(Limit(allowable), "von Mises", case.name, peak, "MPa", "stress")
    if floor > allowable:
        return check
    if case.peak_singular:
        note = (
            f"the peak at {format_point(np.array(case.peak_at_mm))} lies at a sharp inside corner "
            "or the rim of a held face, where it grows with every finer mesh. "
            "Give the corner a radius, or use a pinned or elastic support."
        )
    elif ceiling > allowable:
        note = (
            f"on this mesh the peak may be anything from {floor:.4g} to {ceiling:.4g} MPa. "
            "Reduce mesh.size and raise mesh.per_circle."
        )
    else:
        return check
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note)


def _deflection_checks(
    case: str, deflection: Floats, mesh: Mesh, criteria: Criteria
) -> list[Check]:
    limited = [
        (f"deflection of {face}", deflection[mesh.face(face).node_indices], limit)
        for face, limit in criteria.max_deflection_on.items()
    ]
    if criteria.max_deflection is not None:
        limited.insert(0, ("deflection", deflection, criteria.max_deflection))
    return [
        Check.against(Limit(limit), name, case, d.max(), "mm", "deflection")
        for name, d, limit in limited
    ]
