"""Sliding and elastic supports that have to pull, where a part that only rests would lift off."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number, format_point
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.restraints import BedRestraint
from bogiefem.loadcases.supports import Elastic, Sliding, Support
from bogiefem.meshes.surface import Surface
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.tensors import as_matrices

_LEAST_SHARE = 1e-4  # of all that the support pushes and pulls with
_LEAST_STRESS = 0.01  # of the von Mises stress on the face: below this a sliding one's is noise
_WHERE_RIGHT = {Sliding: "on a plane of symmetry", Elastic: "where the part is bolted or bonded"}


@dataclass(frozen=True)
class _Pull:
    case: str
    force: float  # N
    stress: float  # MPa
    at: Floats
    share: float  # of the face's area


def pulling_supports(level: ModelLevel, loading: Loading) -> Iterator[str]:
    """One warning for each kind of support."""
    for kind, right in _WHERE_RIGHT.items():
        supports = [s for s in loading.supports if isinstance(s, kind) and s.on in level.mesh.faces]
        supports = [support for support in supports if not support.may_lift]
        if pulls := [text for support in supports if (text := _hardest_pull(level, support))]:
            yield (
                f"The {supports[0].kind} support has to pull {'; and '.join(pulls)}. "
                f"That is right {right}. A part that only rests there lifts off: for that, "
                "give the support lifts = true."
            )


def _hardest_pull(level: ModelLevel, support: Support) -> str:
    face, cases = level.mesh.face(support.on), level.solution.cases
    tensions = zip(cases, _tensions(level, support), strict=True)
    pulls = [pull for case, tension in tensions if (pull := _pull(case.name, face, tension))]
    if not pulls:
        return ""
    worst = max(pulls, key=lambda pull: pull.force)
    others = f", and {len(pulls) - 1} more" if pulls[1:] else ""
    return (
        f"on {worst.share:.0%} of '{support.on}', with {format_number(worst.force, 3)} N and up to "
        f"{format_number(worst.stress, 3)} MPa at {format_point(worst.at)} "
        f"(case {worst.case}{others})"
    )


def _tensions(level: ModelLevel, support: Support) -> Iterator[Floats]:
    """For each case, the reaction along the outward normal at the face's points [MPa]."""
    face = level.mesh.face(support.on)
    restraint = support.on_mesh(level.mesh)
    for index, (case, nodal) in enumerate(zip(level.solution.cases, level.stresses, strict=True)):
        if isinstance(restraint, BedRestraint):
            ground = level.model.moves(index).get(support.on, 0)
            stretch = face.at_points(case.whole_displacement) - ground
            tractions = -stretch @ restraint.rates / face.area
            noise = 1e-4 * np.abs(tractions).max()
        elif isinstance(support, Elastic):
            tractions = case.balance.reactions[support.on][None, :3] / face.area
            noise = 1e-4 * np.abs(tractions).max()
        else:
            stress = as_matrices(face.at_points(nodal.tensors))
            tractions = (stress @ face.normals[..., None])[..., 0]
            least = _LEAST_STRESS * nodal.von_mises[face.node_indices].max()
            noise = np.maximum(face.at_points(nodal.local_errors), least)
        tension = np.sum(tractions * face.normals, axis=1)
        yield tension if (tension > noise).any() else 0 * tension


def _pull(case: str, face: Surface, tension: Floats) -> _Pull | None:
    force = float(np.maximum(tension, 0) @ face.areas)
    if force <= _LEAST_SHARE * np.abs(tension) @ face.areas:
        return None
    share = face.areas[tension > 0].sum() / face.area
    return _Pull(case, force, float(tension.max()), face.points[tension.argmax()], float(share))
