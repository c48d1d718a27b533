"""The run: from a study to its result."""

import os
import platform
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from bogiefem.checks.comparison import assessment
from bogiefem.checks.strength.assessment import checks_of
from bogiefem.checks.strength.feather_edges import with_feather_edges
from bogiefem.loadcases.building import mesh_inserts
from bogiefem.meshes.files.part import MeshFile
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.mesh import Mesh
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.convergence import converge
from bogiefem.pipeline.further import with_further
from bogiefem.pipeline.plan import PartPlan, require_part
from bogiefem.pipeline.start import start
from bogiefem.pipeline.study import Study
from bogiefem.results import folder
from bogiefem.results.cautions import cautions
from bogiefem.results.result import Convergence, MeshResult, Result, SolverResult
from bogiefem.results.warnings import doubted, warnings_of
from bogiefem.runtime.stages import Stages
from bogiefem.stresses.cases import case_result

_TOOLS = ("bogiefem", "gmsh", "scikit-fem", "numpy", "scipy")


def run(
    study: Study,
    output: str | os.PathLike[str] | None = None,
    *,
    report: bool = True,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Analyses a study and, if `output` names a folder, writes the result there.

    `report=False` leaves out the pictures. `progress` is told of each stage as it starts.
    """
    stages = Stages(progress)
    if output is None:
        return analyse(study, stages, Budget())
    folder.require_usable(Path(output))
    result = analyse(study, stages, Budget())
    stages.announce("writing the results")
    return folder.write(result, Path(output), pictures=report)


def analyse(study: Study, stages: Stages, budget: Budget) -> Result:
    plan, mesh = start(study, stages)
    result = Result(
        title=study.title,
        checks=plan.sheet.checks,
        warnings=tuple(plan.sheet.warnings),
        calculation=plan.sheet,
        timings_s=stages.timings,
        versions={tool: version(tool) for tool in _TOOLS} | {"python": platform.python_version()},
        study=study.resolved(),
        inputs=study,
    )
    if plan.part is None or mesh is None:
        return result
    return _with_finite_elements(result, study, plan.part, mesh, stages, budget)


def first_mesh(study: Study) -> MeshResult:
    """The mesh that a run would start on, with its bushes and pins."""
    part = require_part(study)
    mesh = generate(part.blueprint, study.mesh, study.faces)
    return MeshResult.of(mesh, mesh_inserts(mesh, part.loading))


def _with_finite_elements(
    result: Result, study: Study, part: PartPlan, first: Mesh, stage: Stages, budget: Budget
) -> Result:
    level, convergence = converge(study, part, first, stage, budget)
    mesh, solution = level.mesh, level.solution
    cure = _cure_for_doubt(study, convergence)
    is_unconfirmed = convergence.was_cut_short or not mesh.skin.from_cad
    cases, checks, compared = {}, [], []
    with stage("post", "judging the stresses"):
        for index, solved in enumerate(solution.cases):
            cases[solved.name] = case_result(level, index, part.allowable)
            judged = [
                with_feather_edges(check, level, index, part.loading.cases[index])
                for check in checks_of(level, index, part.allowable, cure)
            ]
            checks += doubted(judged, level, index, cure if is_unconfirmed else "")
        for counterpart in part.loading.counterparts:
            compared.append(assessment.compare(counterpart, cases, level))
            if counterpart.tolerance is not None:
                checks.append(assessment.agreement(compared[-1], counterpart.tolerance))
    exclusions = level.estimator.excluded.listed({c.name: c.von_mises for c in cases.values()})
    warnings = cautions(level, convergence, list(cases.values()), exclusions)
    result = replace(
        result,
        mass_kg=part.material.mass(mesh.volume),
        material=part.material,
        allowable_mpa=part.allowable,
        mesh=MeshResult.of(mesh, {body.name: body.mesh for body in level.model.bodies[1:]}),
        loading=part.loading,
        solver=SolverResult(solution.method, solution.iterations, solution.free_motions),
        convergence=convergence,
        cases=tuple(cases.values()),
        checks=(*checks, *result.checks),
        comparisons=tuple(compared),
        exclusions=exclusions,
        warnings=(*result.warnings, *warnings_of(level, part.loading), *warnings),
    )
    return with_further(result, level, part, cure)


def _cure_for_doubt(study: Study, convergence: Convergence) -> str:
    if isinstance(study.part, MeshFile):
        return "Give the part's CAD file, or a finer mesh."
    if not study.mesh.refine:
        return "Remove mesh.refine = false."
    if convergence.converged:
        return "That is too close to call: give the design more margin, or reduce mesh.tolerance."
    return convergence.outcome
