"""Fatigue, vibration and buckling within a run: on each mesh, and in the result."""

from dataclasses import replace

from bogiefem.checks.buckling import assessment as buckling
from bogiefem.checks.buckling_screen import assessment as screen
from bogiefem.checks.buckling_screen.snap_through import with_snap_through
from bogiefem.checks.fatigue import assessment as fatigue
from bogiefem.checks.fatigue.findings import with_fatigue
from bogiefem.checks.vibration import assessment as vibration
from bogiefem.core.errors import InputError
from bogiefem.loadcases.symmetry import planes_of
from bogiefem.pipeline.plan import PartPlan
from bogiefem.results.result import Result
from bogiefem.runtime.stages import Stages
from bogiefem.solver.eigen.problems import Structure
from bogiefem.stresses.mesh_level import MeshLevel

_MIRRORED = (
    "If a sliding support stands for a plane of symmetry, the modes that are not symmetric are "
    "missing, and the lowest may be among them. Model the whole part for its modes."
)
_GUIDED = (
    "checks.guided states that neighbours keep the part from buckling and from tipping over. So it "
    "was not screened for buckling, nor for the stress that its deflection adds."
)


def assess_further(level: MeshLevel, part: PartPlan, stage: Stages) -> MeshLevel:
    """Adds to the level whichever of them the study asks for, and the screen for buckling."""
    modal, stability, model = level.criteria.vibration, level.criteria.buckling, level.model
    if part.duty:
        with stage("fatigue", "finding the stress cycles"):
            level.further[fatigue.KEY] = fatigue.FatigueAssessment(level, part.duty)
    if _uses_supports(level) and model.supporting_contacts:
        raise InputError(
            "modes are linear, so the part cannot be held through a contact. "
            'For vibration and buckling, hold its bore with kind = "pinned" instead.'
        )
    structure = None
    if modal:
        with stage("modes", "finding the natural frequencies"):
            structure = Structure(model, free=modal.free)
            level.further[vibration.KEY] = vibration.VibrationAssessment(level, modal, structure)
            structure = None if modal.free else structure
    if stability:
        with stage("modes", "finding the buckling factors"):
            structure = structure or Structure(model)
            level.further[buckling.KEY] = buckling.BucklingAssessment(
                level, stability, structure, part.loading
            )
    del structure  # the screen needs its memory
    if cases := screen.screened_cases(level.criteria, part.loading):
        with stage("post", "screening for buckling"):
            level.further[screen.KEY] = screen.Screen(level, part.loading, cases, part.allowable)
    return level


def with_further(result: Result, level: MeshLevel, part: PartPlan, cure: str) -> Result:
    for each in level.further.values():
        if isinstance(each, fatigue.FatigueAssessment):
            result = with_fatigue(result, each, cure)
        elif isinstance(
            each, vibration.VibrationAssessment | buckling.BucklingAssessment | screen.Screen
        ):
            result = each.added_to(result, cure)
    result = with_snap_through(result, level, part.loading)
    if _uses_supports(level) and planes_of(level.mesh, part.loading.supports):
        result = replace(result, warnings=(*result.warnings, _MIRRORED))
    if level.criteria.guided:
        result = replace(result, warnings=(*result.warnings, _GUIDED))
    return replace(result, checks=tuple(sorted(result.checks, key=lambda c: c.kind == "hand")))


def _uses_supports(level: MeshLevel) -> bool:
    """For an eigenproblem."""
    modal = level.criteria.vibration
    return bool(level.criteria.buckling or (modal and not modal.free))
