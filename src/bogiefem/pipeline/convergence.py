"""Solves on finer and finer meshes, until no kind of check asks for finer elements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from bogiefem.checks.assessment import Context, Remeshing, SizeRequest
from bogiefem.core.errors import RunError, TooLargeError
from bogiefem.loadcases.building import build_model
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.inserts import mesh_inserts
from bogiefem.loadcases.model import Model
from bogiefem.meshes.files.part import MeshFile
from bogiefem.meshes.generation.bodies import SizeFields
from bogiefem.meshes.mesh import Mesh
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.next_mesh import finer_mesh, minor_cases, start_finer_mesh, wanted_sizes
from bogiefem.pipeline.plan import PartPlan
from bogiefem.pipeline.start import Meshed
from bogiefem.pipeline.study import Study
from bogiefem.results.result import Convergence, Step
from bogiefem.runtime.memory import release_memory
from bogiefem.runtime.stages import Stages
from bogiefem.solver.independent_loads import solve_cases
from bogiefem.solver.supported import assemble
from bogiefem.stresses.bands import Band
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.model_level import ModelLevel, ModelRecord
from bogiefem.stresses.probes.placed import probes_by_body
from bogiefem.stresses.toes.toes import Toes

_MOST_MESHES = 8  # a judgement: a run that reaches it says so, and judges what it has
_LARGE = 200_000  # unknowns
_ONE_MESH = (
    "The stresses come from one mesh, and their error is estimated from that mesh alone. "
    "Before you sign off, run again without mesh.refine = false."
)
_GIVEN_MESH = (
    "The part is a mesh without geometry, so it cannot be refined, and the error is estimated from "
    "that mesh alone. Not confirmed: that the peaks have converged, and that the mesh follows the "
    "real part's radii. Before you sign off, compare with a finer mesh, or give the CAD file."
)


@dataclass(frozen=True, eq=False)
class _Record:
    """What is kept of a mesh once the next one is made."""

    level: ModelRecord
    assessments: list[Any]


def converge(
    study: Study, part: PartPlan, first: Meshed, stage: Stages, budget: Budget
) -> tuple[Context, Convergence]:
    """The last mesh with its assessments, and the way to it from the first."""
    options, geometry, mesh, was_cut_short = study.mesh, first.geometry, first.mesh, False
    fields: SizeFields = {}
    records: list[_Record] = []
    with budget.step(is_first=True):
        context = _assess(study, part, first, fields, stage, records, budget)
    history, obstacle = [_step(context)], "" if options.refine else _ONE_MESH
    obstacle = obstacle if mesh.skin.from_cad else _GIVEN_MESH
    while not obstacle and (wanted := wanted_sizes(context, options.tolerance)):
        if len(history) == _MOST_MESHES:
            obstacle = f"The refinement ended at its limit of {_MOST_MESHES} meshes."
            break
        try:
            with budget.step():
                with stage("mesh", f"refining: mesh {len(history) + 1}"):
                    mesh, fields = finer_mesh(geometry, context.level.part, wanted, fields, budget)
                records.append(
                    _Record(context.level.record(), [a.record() for a in context.assessments])
                )
                meshed = Meshed(geometry, mesh)
                context = _assess(study, part, meshed, fields, stage, records, budget)
        except (TooLargeError, RunError) as error:
            obstacle, was_cut_short = f"The refinement ended early: {error}", True
        else:
            history.append(_step(context))
            if mesh.nodes.size > _LARGE:
                release_memory()
    converged, outcome = _outcome(context, options.tolerance, len(history), obstacle)
    return context, Convergence(
        options.tolerance, options.max_unknowns, converged, outcome, tuple(history), was_cut_short
    )


def _assess(
    study: Study,
    part: PartPlan,
    meshed: Meshed,
    fields: SizeFields,
    stage: Stages,
    records: Sequence[_Record],
    budget: Budget,
) -> Context:
    """Solves on one mesh, and lets each kind of check assess the answer."""
    mesh, loading = meshed.mesh, part.loading
    with stage("assemble", f"assembling {mesh.nodes.size} unknowns"):
        probes = probes_by_body(loading.probes, mesh)
        model = _model_of(mesh, part)
        for kind, plan in part.checks.items():
            kind.validate(plan, model)
        toes = _toes(model, loading, records)
        supported = assemble(model)
    if may_refine := study.mesh.refine and mesh.skin.from_cad:
        meshed.geometry.mesh_ahead(None, mesh)
    with stage("solve", f"solving {mesh.nodes.size} unknowns"):
        solution = solve_cases(model, supported)
    del supported  # the stresses need its memory
    with stage("post", "recovering the stresses"):
        level = ModelLevel(model, solution, probes, study.checks, [r.level for r in records], toes)
    remeshing = _remeshing(study, part, meshed, budget)
    solve_other = partial(_level_of, mesh, part, toes)
    context = Context(level, loading, stage, remeshing=remeshing, solve_other=solve_other)
    for index, (kind, plan) in enumerate(part.checks.items()):
        if may_refine and kind.seldom_refines:
            if wanted := wanted_sizes(context, study.mesh.tolerance):
                start_finer_mesh(meshed.geometry, model.part, wanted, fields)
            context = replace(context, is_provisional=bool(wanted))
        own = [record.assessments[index] for record in records]
        context.assessments.append(kind.assess(plan, context, own))
    context.cache.clear()
    return context


def _model_of(mesh: Mesh, part: PartPlan) -> Model:
    inserts = mesh_inserts(mesh, part.loading)
    return build_model(mesh, [*part.materials.values()], part.loading, inserts)


def _level_of(
    mesh: Mesh, part: PartPlan, toes: Toes | None, loading: Loading, criteria: StressCriteria
) -> ModelLevel:
    model = _model_of(mesh, replace(part, loading=loading))
    solution = solve_cases(model, assemble(model))
    return ModelLevel(model, solution, probes_by_body((), mesh), criteria, [], toes)


def _remeshing(study: Study, part: PartPlan, meshed: Meshed, budget: Budget) -> Remeshing:
    def finer(
        model: Model, request: SizeRequest, fields: SizeFields, most: int
    ) -> tuple[Model, SizeFields]:
        wanted = {request.priority: request}
        mesh, fields = finer_mesh(geometry, model.part, wanted, fields, budget, most)
        return _model_of(mesh, part), fields

    geometry, cure = meshed.geometry, cure_for_one_mesh(study)
    may_refine = meshed.mesh.skin.from_cad and not cure
    return Remeshing(study.mesh.tolerance, finer if may_refine else None, cure, budget.aside)


def cure_for_one_mesh(study: Study) -> str:
    """Empty if the study's mesh is refined."""
    if isinstance(study.part, MeshFile):
        return "Give the part's CAD file, or a finer mesh."
    return "" if study.mesh.refine else "Remove mesh.refine = false."


def _toes(model: Model, loading: Loading, records: Sequence[_Record]) -> Toes | None:
    """Those of the first mesh, so that every mesh is read at the same points."""
    if records and (last := records[-1].level.toes):
        return last.toes
    return Toes.of(model.part, loading.welds) if loading.welds else None


def _step(context: Context) -> Step:
    level = context.level

    def of_most_used_body(case: int) -> Band:
        bands = {body.stress_band(case): context.allowable(case, body) for body in level.bodies}
        return max(bands, key=lambda band: band.value / bands[band])

    bands = {case.name: of_most_used_body(i) for i, case in enumerate(level.solution.cases)}
    return Step(
        level.mesh.nodes.size,
        {name: band.value for name, band in bands.items()},
        {name: band.error for name, band in bands.items()},
        context.estimates(),
    )


def _outcome(context: Context, tolerance: float, meshes: int, obstacle: str) -> tuple[bool, str]:
    if obstacle in (_ONE_MESH, _GIVEN_MESH):
        return False, obstacle
    level, minor = context.level, minor_cases(context)
    cases = set(range(len(context.loading.cases))) - minor
    peaks = [
        (body, case) for body in level.bodies for case in cases if not level.is_idle(body, case)
    ]
    singular = [(b, case) for b, case in peaks if b.peaks[case].is_singular[b.peaks[case].node]]
    error = max((b.peak_error(case) for b, case in peaks if (b, case) not in singular), default=0)
    if error > tolerance:
        stalled = "Finer elements did not reduce the error, as where a load ends abruptly."
        return False, f"The peaks are known to {error:.1%} only. {obstacle or stalled}"
    errors = {name: estimate.error for name, estimate in context.estimates().items()}
    error = max([error, *errors.values()])
    if error > tolerance:
        name = max(errors, key=lambda name: errors[name])
        return False, f"The {name} is known to {error:.1%} only. {obstacle}".strip()
    if singular:
        rest = max(body.stress_band(case).error for body, case in singular)
        known = f"A singular peak cannot converge; without it the stress is known to {rest:.1%}."
        return False, f"{known} {obstacle}".strip()
    which = f", but those of {len(minor)} cases that are too low to govern," if minor else ""
    reached = (
        f"Every peak{which} is known to {error:.1%}, after {meshes} mesh{'es' * (meshes > 1)}."
    )
    return True, f"{reached} {obstacle}".strip()
