"""Fatigue, vibration and buckling within a run: on each mesh, and in the result."""

from dataclasses import replace

from bogiefem.errors import InputError
from bogiefem.loadcases.symmetry import planes_of
from bogiefem.pipeline.plan import PartPlan
from bogiefem.pipeline.stages import Stages
from bogiefem.results.eigen import buckling, screen, vibration
from bogiefem.results.eigen.snap_through import with_snap_through
from bogiefem.results.fatigue import assessment as fatigue
from bogiefem.results.fatigue.findings import with_fatigue
from bogiefem.results.result import Result
from bogiefem.results.trial import Trial
from bogiefem.solver.eigen.problems import Structure

_MIRRORED = (
    "If a sliding support stands for a plane of symmetry, the modes that are not symmetric are "
    "missing, and the lowest may be among them. Model the whole part for its modes."
)
_GUIDED = (
    "checks.guided states that neighbours keep the part from buckling and from tipping over. So it "
    "was not screened for buckling, nor for the stress that its deflection adds."
)


def assess_further(trial: Trial, part: PartPlan, stage: Stages) -> Trial:
    """Adds to the trial whichever of them the study asks for, and the screen for buckling."""
    modal, stability, model = trial.criteria.vibration, trial.criteria.buckling, trial.model
    if part.duty:
        with stage("fatigue", "finding the stress cycles"):
            trial.further[fatigue.KEY] = fatigue.FatigueAssessment(trial, part.duty)
    if _uses_supports(trial) and any(insert.model.restraints for insert in model.inserts):
        raise InputError(
            "modes are linear, so the part cannot be held through a contact. "
            'For vibration and buckling, hold its bore with kind = "pinned" instead.'
        )
    structure = None
    if modal:
        with stage("modes", "finding the natural frequencies"):
            structure = Structure(model, free=modal.free)
            trial.further[vibration.KEY] = vibration.VibrationAssessment(trial, modal, structure)
            structure = None if modal.free else structure
    if stability:
        with stage("modes", "finding the buckling factors"):
            structure = structure or Structure(model)
            trial.further[buckling.KEY] = buckling.BucklingAssessment(
                trial, stability, structure, part.loading
            )
    del structure  # the screen needs its memory
    if cases := screen.screened_cases(trial.criteria, part.loading):
        with stage("post", "screening for buckling"):
            trial.further[screen.KEY] = screen.Screen(trial, part.loading, cases, part.allowable)
    return trial


def with_further(result: Result, trial: Trial, part: PartPlan, cure: str) -> Result:
    for each in trial.further.values():
        if isinstance(each, fatigue.FatigueAssessment):
            result = with_fatigue(result, each, cure)
        elif isinstance(
            each, vibration.VibrationAssessment | buckling.BucklingAssessment | screen.Screen
        ):
            result = each.added_to(result, cure)
    result = with_snap_through(result, trial, part.loading)
    if _uses_supports(trial) and planes_of(trial.mesh, part.loading.supports):
        result = replace(result, warnings=(*result.warnings, _MIRRORED))
    if trial.criteria.guided:
        result = replace(result, warnings=(*result.warnings, _GUIDED))
    return replace(result, checks=tuple(sorted(result.checks, key=lambda c: c.kind == "hand")))


def _uses_supports(trial: Trial) -> bool:
    """For an eigenproblem."""
    modal = trial.criteria.vibration
    return bool(trial.criteria.buckling or (modal and not modal.free))
