"""Solves on finer and finer meshes, until every case's peak is known to the tolerance."""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError, TooLargeError
from bogiefem.loadcases.building import build_model, mesh_inserts
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.generation.size_forecast import foreseen_unknowns
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MOST_UNKNOWNS_OF_ALL_CASES
from bogiefem.meshes.size_field import SizeField
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.further import assess_further
from bogiefem.pipeline.plan import PartPlan
from bogiefem.pipeline.study import Study
from bogiefem.results.result import Convergence, Step
from bogiefem.runtime.stages import Stages
from bogiefem.solver.independent_loads import solve_cases
from bogiefem.solver.supported import assemble
from bogiefem.stresses.mesh_level import LevelRecord, MeshLevel
from bogiefem.stresses.probes.placed import Probes
from bogiefem.stresses.refinement.sizes import minor_cases, wanted_sizes

_MOST_MESHES = 8
_BOLDNESS = (1, 0.75, 0.5, 0.3)  # the shares of a step that are tried, to stay within the budget
_ONE_MESH = (
    "The stresses come from one mesh, and their error is estimated from that mesh alone. "
    "Before you sign off, run again without mesh.refine = false."
)
_GIVEN_MESH = (
    "The part is a mesh without geometry, so it cannot be refined, and the error is estimated from "
    "that mesh alone. Not confirmed: that the peaks have converged, and that the mesh follows the "
    "real part's radii. Before you sign off, compare with a finer mesh, or give the CAD file."
)


def converge(
    study: Study, part: PartPlan, mesh: Mesh, stage: Stages, budget: Budget
) -> tuple[MeshLevel, Convergence]:
    """The last mesh, and the way to it from the first."""
    options, size_field, was_cut_short = study.mesh, SizeField(), False
    with budget.step(is_first=True):
        level = _solve(study, part, mesh, stage, (), ())
    history, obstacle = [_step(level)], "" if options.refine else _ONE_MESH
    obstacle = obstacle if mesh.skin.from_cad else _GIVEN_MESH
    while not obstacle:
        cases = range(len(level.peaks))
        wanted = np.array(
            [wanted_sizes(level, c, part.allowable, options.tolerance) for c in cases]
            + [each.wanted_sizes(options.tolerance) for each in level.further.values()]
        )
        wanted[list(minor_cases(level, part.allowable))] = np.inf
        if np.isinf(wanted).all():
            break
        if len(history) == _MOST_MESHES:
            obstacle = f"The refinement ended at its limit of {_MOST_MESHES} meshes."
            break
        try:
            with budget.step():
                with stage("mesh", f"refining: mesh {len(history) + 1}"):
                    mesh, size_field = _finer_mesh(study, part, level, wanted, size_field, budget)
                earlier = (*level.earlier, level.record())
                level = _solve(study, part, mesh, stage, earlier, level.growing)
        except (TooLargeError, RunError) as error:
            obstacle, was_cut_short = f"The refinement ended early: {error}", True
        else:
            history.append(_step(level))
    minor = minor_cases(level, part.allowable)
    converged, outcome = _outcome(level, options.tolerance, len(history), obstacle, minor)
    return level, Convergence(
        options.tolerance, options.max_unknowns, converged, outcome, tuple(history), was_cut_short
    )


def _solve(
    study: Study,
    part: PartPlan,
    mesh: Mesh,
    stage: Stages,
    earlier: Sequence[LevelRecord],
    growing: Sequence[Floats],
) -> MeshLevel:
    for face in study.checks.max_deflection_on:
        mesh.face(face)  # a mistyped name should not cost a solve
    with stage("assemble", f"assembling {mesh.nodes.size} unknowns"):
        probes = Probes(part.loading.probes, mesh)
        model = build_model(mesh, part.material, part.loading, mesh_inserts(mesh, part.loading))
        supported = assemble(model)
    with stage("solve", f"solving {mesh.nodes.size} unknowns"):
        solution = solve_cases(model, supported)
    del supported  # the stresses need its memory
    with stage("post", "recovering the stresses"):
        level = MeshLevel(model, solution, probes, study.checks, earlier, growing)
    return assess_further(level, part, stage)


def _finer_mesh(
    study: Study,
    part: PartPlan,
    level: MeshLevel,
    wanted: Floats,
    size_field: SizeField,
    budget: Budget,
) -> tuple[Mesh, SizeField]:
    """Where the budget does not allow all that is wanted, the cases that decide come first."""
    of_the_run = budget.most_unknowns(level.mesh.nodes.size)
    limits = {
        "Raise mesh.max_unknowns": study.mesh.max_unknowns,
        "Take fewer cases": MOST_UNKNOWNS_OF_ALL_CASES // len(level.peaks),
    } | of_the_run
    cure, most = min(limits.items(), key=lambda limit: limit[1])
    present = level.mesh.node_sizes
    bands = [level.stress_band(case) for case in range(len(level.peaks))]
    deciding = min(part.allowable, max(band.floor for band in bands))
    decides = [band.ceiling >= deciding for band in bands] + [True] * len(level.further)
    urgent = wanted[decides].min(axis=0)
    urgent = urgent if np.isfinite(urgent).any() else wanted.min(axis=0)
    further = wanted[len(bands) :].min(axis=0, initial=np.inf)
    if np.isfinite(further).any() and not any(b.straddles(part.allowable) for b in bands):
        urgent = further  # the stresses have their verdicts
    underrating = 1.0
    for sizes, boldness in [(wanted.min(axis=0), 1), *((urgent, share) for share in _BOLDNESS)]:
        marked = np.isfinite(sizes)
        more = SizeField(
            level.mesh.nodes[marked], (present * (sizes / present) ** boldness)[marked]
        )
        foreseen = foreseen_unknowns(level.mesh, more)
        if underrating * foreseen <= most:
            mesh = generate(
                part.blueprint, study.mesh, study.faces, size_field + more, level.mesh.remedy
            )
            if mesh.nodes.size <= most:
                return mesh, size_field + more
            underrating = 1.05 * mesh.nodes.size / foreseen
        budget.was_reached |= cure in of_the_run
    excess = "not fit into the run's limits" if cure in of_the_run else f"have over {most} unknowns"
    raise TooLargeError(f"a finer mesh would {excess}. {cure}.")


def _step(level: MeshLevel) -> Step:
    bands = {case.name: level.stress_band(i) for i, case in enumerate(level.solution.cases)}
    return Step(
        level.mesh.nodes.size,
        {name: band.value for name, band in bands.items()},
        {name: band.error for name, band in bands.items()},
        level.further_estimates(),
    )


def _outcome(
    level: MeshLevel, tolerance: float, meshes: int, obstacle: str, minor: set[int]
) -> tuple[bool, str]:
    if obstacle in (_ONE_MESH, _GIVEN_MESH):
        return False, obstacle
    cases = set(range(len(level.peaks))) - minor
    singular = [case for case in cases if level.peaks[case].is_singular[level.peaks[case].node]]
    error = max((level.peak_error(case) for case in cases if case not in singular), default=0)
    if error > tolerance:
        stalled = "Finer elements did not reduce the error, as where a load ends abruptly."
        return False, f"The peaks are known to {error:.1%} only. {obstacle or stalled}"
    further = {name: estimate.error for name, estimate in level.further_estimates().items()}
    error = max([error, *further.values()])
    if error > tolerance:
        name = max(further, key=lambda name: further[name])
        return False, f"The {name} is known to {error:.1%} only. {obstacle}".strip()
    if singular:
        rest = max(level.stress_band(case).error for case in singular)
        known = f"A singular peak cannot converge; without it the stress is known to {rest:.1%}."
        return False, f"{known} {obstacle}".strip()
    which = f", but those of {len(minor)} cases that are too low to govern," if minor else ""
    reached = (
        f"Every peak{which} is known to {error:.1%}, after {meshes} mesh{'es' * (meshes > 1)}."
    )
    return True, f"{reached} {obstacle}".strip()
