"""The run: from a study to its result."""

import os
import platform
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from bogiefem.errors import RunError
from bogiefem.loadcases.model import build_model
from bogiefem.meshes.generate import generate
from bogiefem.pipeline.plan import PartPlan, make_plan
from bogiefem.pipeline.study import Study
from bogiefem.results import comparisons, folder
from bogiefem.results.cases import evaluate
from bogiefem.results.result import MeshResult, Result, SolverResult
from bogiefem.results.singular import singular_nodes
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.solver.statics import solve

_TOOLS = ("bogiefem", "gmsh", "scikit-fem", "numpy", "scipy")
_ONE_MESH = (
    "The stresses come from one mesh, and their error is estimated from that mesh alone. "
    "Before you sign off, run again with a smaller mesh.size and a larger mesh.per_circle."
)


class _Stages:
    """Times the stages of a run, and announces each."""

    def __init__(self, progress: Callable[[str], None] | None) -> None:
        self.announce = progress or (lambda message: None)
        self.timings: dict[str, float] = {}

    @contextmanager
    def __call__(self, key: str, message: str) -> Iterator[None]:
        self.announce(message)
        start = time.perf_counter()
        try:
            yield
        except MemoryError:
            raise RunError(f"memory ran out while {message}. Raise mesh.size.") from None
        self.timings[key] = round(time.perf_counter() - start, 2)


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
    plan, stages = make_plan(study), _Stages(progress)
    if output is not None:
        folder.require_usable(Path(output))
    result = Result(
        title=study.title,
        checks=plan.sheet.checks,
        warnings=tuple(plan.sheet.warnings),
        calculation=plan.sheet,
        timings_s=stages.timings,
        versions={tool: version(tool) for tool in _TOOLS} | {"python": platform.python_version()},
        study=study.resolved(),
    )
    if plan.part is not None:
        result = _with_finite_elements(result, study, plan.part, stages)
    if output is None:
        return result
    stages.announce("writing the results")
    return folder.write(result, Path(output), pictures=report)


def _with_finite_elements(result: Result, study: Study, part: PartPlan, stage: _Stages) -> Result:
    with stage("mesh", "building and meshing the part"):
        mesh = generate(part.blueprint, study.mesh, study.faces)
    for face in study.checks.max_deflection_on:
        mesh.face(face)  # a mistyped name should not cost a solve
    with stage("assemble", f"assembling {mesh.nodes.size} unknowns"):
        model = build_model(mesh, part.material, part.loading)
        stiffness = stiffness_matrix(mesh, part.material)
    with stage("solve", f"solving {mesh.nodes.size} unknowns"):
        solution = solve(model, stiffness)
    with stage("post", "recovering the stresses"):
        singular = singular_nodes(model)
        cases, checks, compared = {}, [], []
        for solved in solution.cases:
            case, case_checks = evaluate(model, solved, singular, part.allowable, study.checks)
            cases[case.name] = case
            checks += case_checks
        for counterpart in part.loading.counterparts:
            compared.append(comparisons.compare(counterpart, cases[counterpart.case], mesh.nodes))
            if counterpart.tolerance is not None:
                checks.append(comparisons.agreement(compared[-1], counterpart.tolerance))

    warnings = [*result.warnings, _ONE_MESH]
    if singular.any():
        warnings.append(
            "The model has sharp inside corners or rims of held faces. "
            "The stress there is unbounded, and a finer mesh may move the peak to them."
        )
    if mesh.straightened_nodes:
        warnings.append(
            f"{mesh.straightened_nodes} nodes were moved off the surface to untangle elements."
        )
    return replace(
        result,
        mass_kg=part.material.mass(mesh.volume),
        material=part.material,
        allowable_mpa=part.allowable,
        mesh=MeshResult.of(mesh),
        loading=part.loading,
        solver=SolverResult(solution.method, solution.iterations, solution.free_motions),
        cases=tuple(cases.values()),
        checks=(*checks, *result.checks),
        comparisons=tuple(compared),
        warnings=tuple(warnings),
    )
