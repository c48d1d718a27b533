"""Writes a study's model for another tool."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from bogiefem.errors import InputError, RunError, suggest
from bogiefem.loadcases.cases import Loading
from bogiefem.pipeline.convergence import converge
from bogiefem.pipeline.plan import require_part
from bogiefem.pipeline.stages import Stages
from bogiefem.pipeline.study import Study
from bogiefem.results.decks.deck import Solver, deck


def export_deck(
    study: Study, to: Solver, path: Path, case: str | None, progress: Callable[[str], None]
) -> None:
    """Solves first: the mesh is the converged one, and a pin's push depends on the load."""
    part = require_part(study)
    cases = _chosen_cases(part.loading, case)
    trial, _ = converge(study, part, Stages(progress))
    lines = deck(study.title, trial.model, trial.solution, cases, to)
    write_whole(path, lambda partial: partial.write_text("\n".join([*lines, ""]), "ascii"))


def write_whole(path: Path, write: Callable[[Path], object]) -> None:
    """Replaces the file only once the new one is whole."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as staging:
            write(Path(staging, path.name))
            Path(staging, path.name).replace(path)
    except OSError as error:
        raise RunError(f"cannot write {path}: {error.strerror}. Choose another place.") from None


def _chosen_cases(loading: Loading, wanted: str | None) -> list[int]:
    names = [case.name for case in loading.cases]
    if wanted is None and len({case.fit for case in loading.cases}) > 1:
        raise InputError(
            "a deck holds one interference, and the cases have two. "
            f"Choose a case with --case: {', '.join(names)}."
        )
    if wanted is not None and wanted not in names:
        raise InputError(f"there is no case '{wanted}'. {suggest(wanted, names)}")
    return [index for index, name in enumerate(names) if wanted in (None, name)]
