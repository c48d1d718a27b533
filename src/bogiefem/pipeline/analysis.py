"""The run: from a study to its result."""

import os
import platform
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from bogiefem.checks.assessment import Findings
from bogiefem.checks.judging import TOO_CLOSE, without_pass
from bogiefem.checks.registry import KINDS
from bogiefem.loadcases.inserts import mesh_inserts
from bogiefem.loadcases.masses import with_faces_of
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.convergence import converge, cure_for_one_mesh
from bogiefem.pipeline.output import ready_to_draw, write_result
from bogiefem.pipeline.plan import PartPlan, require_part
from bogiefem.pipeline.start import Meshed, first_mesh, start
from bogiefem.pipeline.study import Study
from bogiefem.results import folder
from bogiefem.results.mesh_result import MeshResult
from bogiefem.results.result import BodyResult, Convergence, Result, SolverResult
from bogiefem.results.warnings import warnings_of
from bogiefem.runtime.isolation import working_ahead
from bogiefem.runtime.stages import Stages
from bogiefem.runtime.threads import side_by_side
from bogiefem.stresses.cases import case_result
from bogiefem.stresses.exclusions import ExcludedZones

_TOOLS = ("bogiefem", "gmsh", "scikit-fem", "numpy", "scipy")
_MOST_THREADS = 4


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
    with ready_to_draw(report and study.part is not None):
        result = analyse(study, stages, Budget())
        stages.announce("writing the results")
        return write_result(result, Path(output), report=report)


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


def unsolved_mesh(study: Study) -> MeshResult:
    """The mesh that a run would start on, with its bushes and pins."""
    part = require_part(study)
    mesh = with_faces_of(part.loading.masses, first_mesh(study, part).mesh)
    return MeshResult.of(mesh, mesh_inserts(mesh, part.loading))


def _with_finite_elements(
    result: Result, study: Study, part: PartPlan, first: Meshed, stage: Stages, budget: Budget
) -> Result:
    with working_ahead(budget.memory):
        context, convergence = converge(study, part, first, stage, budget)
    level, mesh, solution = context.level, context.level.mesh, context.level.solution
    with stage("post", "judging the stresses"):
        cases = side_by_side(
            lambda case: case_result(level, part.loading, case, context.allowables(case)),
            range(len(solution.cases)),
            _MOST_THREADS,
        )
        findings = Findings(
            {case.name: case for case in cases},
            _cure_for_doubt(study, convergence),
            is_unconfirmed=convergence.was_cut_short or not mesh.skin.from_cad,
        )
        for assessment in context.assessments:
            assessment.conclude(findings)
        if mesh.flaw:
            findings.checks = [without_pass(check, mesh.flaw) for check in findings.checks]
    exclusions = ExcludedZones.listed(level.excluded, {case.name: case.von_mises for case in cases})
    warnings = warnings_of(level, part.loading, convergence, cases, exclusions)
    bodies = [
        BodyResult(
            b.name,
            b.material,
            b.material.mass(b.mesh.volume),
            part.allowables[b.name],
            b.mesh.nodes.size,
        )
        for b in level.part.bodies
    ]
    return replace(
        result,
        mass_kg=level.part.mass,
        material=bodies[0].material,
        allowable_mpa=min(part.allowables.values()),
        bodies=tuple(bodies) if level.is_assembly else (),
        mesh=MeshResult.of(mesh, {body.name: body.mesh for _, body in level.model.inserts}),
        loading=part.loading,
        solver=SolverResult(solution.method, solution.iterations, solution.free_motions),
        convergence=convergence,
        cases=tuple(cases),
        layers=tuple(findings.layers),
        checks=(*findings.checks, *result.checks),
        exclusions=exclusions,
        warnings=(*result.warnings, *warnings, *findings.warnings),
        findings=findings.summary,
        sections=tuple(findings.sections),
        assumptions=tuple(line for kind in KINDS for line in kind.assumptions(study.checks)),
    )


def _cure_for_doubt(study: Study, convergence: Convergence) -> str:
    if cure := cure_for_one_mesh(study):
        return cure
    if convergence.converged:
        return TOO_CLOSE
    return convergence.outcome
