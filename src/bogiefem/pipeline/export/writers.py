"""Writes a study's model for another tool."""

from collections.abc import Callable
from pathlib import Path

from bogiefem.core.errors import InputError, suggest
from bogiefem.loadcases.cases import Loading, fit_suffixes
from bogiefem.meshes.files.part import GivenMesh
from bogiefem.meshes.generation.export import as_msh, as_step
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.convergence import converge
from bogiefem.pipeline.export.decks.deck import Solver, deck
from bogiefem.pipeline.plan import require_part
from bogiefem.pipeline.start import first_mesh, geometry_of, start
from bogiefem.pipeline.study import Study
from bogiefem.runtime.atomic_writes import write_whole
from bogiefem.runtime.stages import Stages
from bogiefem.stresses.model_level import ModelLevel


def export_deck(
    study: Study, to: Solver, path: Path, case: str | None, progress: Callable[[str], None]
) -> None:
    """Solves first: the mesh is the converged one, and a pin's push depends on the load."""
    cases = _chosen_cases(require_part(study).loading, case)
    level = _last_level(study, progress)
    lines = deck(study.title, level.model, level.solution, cases, to)
    write_whole(path, "\n".join([*lines, ""]).encode("ascii"))


def export_step(study: Study, path: Path) -> None:
    """The part's solid, as it is analysed: healed, bonded and in mm."""
    write_whole(path, as_step(geometry_of(study, require_part(study)).blueprints.values()))


def export_msh(study: Study, path: Path, progress: Callable[[str], None]) -> None:
    """The mesh that a run ends on. Only one that is refined needs the solves."""
    part = require_part(study)
    if study.mesh.refine and not isinstance(part.blueprint, GivenMesh):
        mesh = _last_level(study, progress).mesh
    else:
        mesh = first_mesh(study, part).mesh
    write_whole(path, as_msh(mesh))


def _last_level(study: Study, progress: Callable[[str], None]) -> ModelLevel:
    stages = Stages(progress)
    plan, mesh = start(study, stages)
    assert plan.part is not None
    assert mesh is not None
    return converge(study, plan.part, mesh, stages, Budget())[0].level


def _chosen_cases(loading: Loading, wanted: str | None) -> list[int]:
    names = [case.name for case in loading.cases]
    if wanted is None and len(fit_suffixes(loading.fits)) > 1:
        raise InputError(
            "a deck holds one interference, and the cases have several. "
            f"Choose a case with --case: {', '.join(names)}."
        )
    if wanted is not None and wanted not in names:
        raise InputError(f"there is no case '{wanted}'. {suggest(wanted, names)}")
    return [index for index, name in enumerate(names) if wanted in (None, name)]
