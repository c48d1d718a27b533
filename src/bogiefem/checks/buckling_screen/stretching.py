"""Screens for the stretch of a part whose ends are moved sideways, and cannot come closer.

Linear theory has none of it. Under a force it would relieve the part, but under a move it adds.
So it does where springs carry the force, and their travel moves the part.
"""

from collections.abc import Mapping

import numpy as np

from bogiefem.checks.buckling.table import GUIDED
from bogiefem.checks.buckling_screen.second_term import second_term
from bogiefem.checks.buckling_screen.verdicts import Finding
from bogiefem.checks.eigen.held_part import held_parts
from bogiefem.checks.judging import CYCLIC, STATIC, without_pass
from bogiefem.core.arrays import Floats
from bogiefem.core.errors import BogiefemError
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.restraints import (
    BedRestraint,
    LiftingRestraint,
    MeanRestraint,
    NodalRestraint,
    Restraint,
)
from bogiefem.loadcases.rigid import ALIGNED, rigid_motions
from bogiefem.loadcases.supports import Displacement, Sliding, Support
from bogiefem.loadcases.symmetry import planes_of
from bogiefem.meshes.surface import Surface
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.tensors import stress_of, von_mises
from bogiefem.stresses.stiffening import gradients_at_points

# The mesh was not refined for that stress. It is a judgement, and too low risks a wrong pass.
_COARSE_MESH_MARGIN = 2
_SLIGHT_TURN = 0.004  # rad; it stretches steel by under 2 MPa
_CURE = f"Reduce the move or confirm it by a large-deflection analysis, or add:\n{GUIDED}"


def with_stretching(
    checks: list[Check], level: ModelLevel, loading: Loading, gains: Mapping[str, float]
) -> list[Check]:
    """No pass for a moved case's stress, nor in fatigue, if the stretch may reach the limit."""
    passed = {c.case for c in checks if c.kind in STATIC and c.verdict is Verdict.PASS}
    cases = [
        index
        for index, case in enumerate(level.solution.cases)
        if case.name in passed and (_is_moved(level, index) or _turns_on_springs(level, index))
    ]
    if not cases:
        return checks
    for structure, own in held_parts(level, loading, cases, _free_to_tilt(level, loading)):
        for case in (level.solution.cases[index] for index in own):
            try:
                added = _added_stresses(level, structure, case.mechanical)
            except (BogiefemError, MemoryError) as error:
                note = f"{Finding.failed(error).doubt} {_CURE}"
                checks = [without_pass(c, note) if c.case == case.name else c for c in checks]
                continue
            checks = [
                _doubted(
                    c, case.name, _COARSE_MESH_MARGIN * added.get(c.body, 0), gains.get(c.name, 1)
                )
                for c in checks
            ]
    return checks


def _is_moved(level: ModelLevel, case: int) -> bool:
    """Otherwise than under a suspension, which passes the move on as a force."""
    suspensions = (r for r in level.model.restraints if isinstance(r, MeanRestraint))
    soft = {each.name for each in suspensions if each.is_suspension}
    return any(body.is_moved(case, apart_from=soft) for body in level.model.bodies)


def _turns_on_springs(level: ModelLevel, case: int) -> bool:
    part = level.part
    is_sprung = any(
        isinstance(each, BedRestraint)
        or (isinstance(each, MeanRestraint) and each.compliances.any())
        or (isinstance(each, LiftingRestraint) and each.flexibility.count_nonzero())
        for each in part.restraints
    )
    if not (is_sprung or part.springs):
        return False
    gradients = gradients_at_points(part, level.solution.cases[case].mechanical)
    return any(np.abs(slopes).max() > _SLIGHT_TURN for _, slopes, _ in gradients)


def _added_stresses(
    level: ModelLevel, structure: Structure, displacement: Floats
) -> dict[str | None, float]:
    """The most in each body [MPa]."""
    added = np.zeros(len(level.bodies))
    terms = zip(level.mesh.integration, second_term(structure, displacement), strict=True)
    for part, (material, _, _, term) in terms:
        added[part.body] = max(added[part.body], von_mises(stress_of(material, term)).max())
    return dict(zip(map(level.name_of, level.bodies), added.tolist(), strict=True))


def _free_to_tilt(level: ModelLevel, loading: Loading) -> list[Restraint]:
    """The restraints, with each face that can turn on its support held on average only.

    Held node by node, such a face would seem to be stretched by its own turn.
    """
    mesh = level.mesh
    supports = [support for support in loading.supports if support.on in mesh.faces]
    mirrors = {plane.name for plane in planes_of(mesh, supports) if plane.is_bounding}
    restraints: list[Restraint] = []
    for support, restraint in zip(supports, level.part.restraints, strict=True):
        if (
            isinstance(restraint, NodalRestraint)
            and support.on not in mirrors
            and _can_turn(support)
        ):
            restraints.append(_on_average(restraint, mesh.face(support.on)))
        else:
            restraints.append(restraint)
    return restraints


def _can_turn(support: Support) -> bool:
    if isinstance(support, Displacement):
        return support.edge_with is None and None in (support.x, support.y, support.z)
    return isinstance(support, Sliding)


def _on_average(restraint: NodalRestraint, face: Surface) -> MeanRestraint:
    """It stops the same rigid motions of the face."""
    held = face.at_points(restraint.spans(len(face.nodes)))
    motions = rigid_motions((face.points - face.centroid) / np.sqrt(face.area))
    tractions = np.einsum("pab,mpb->mpa", held, motions) / face.area
    works = np.einsum("mpa,npa,p->mn", tractions, motions, face.areas)
    sizes, mixes = np.linalg.eigh(works)
    rows = np.tensordot(mixes[:, sizes > ALIGNED * sizes[-1]].T, tractions, axes=1)
    return MeanRestraint(restraint.name, face, rows, np.zeros(len(rows)))


def _doubted(check: Check, case: str, added: float, gain: float) -> Check:
    is_concerned = check.kind in CYCLIC or (check.kind, check.case) == ("stress", case)
    if not is_concerned or check.value * (1 + check.error) + gain * added <= check.limit:
        return check
    note = (
        f"as it moves in '{case}', the part turns. Its supports may then stretch it, "
        f"or a pull may bend it. That may add {format_number(added, 3)} MPa. {_CURE}"
    )
    return without_pass(check, note)
