"""Runs studies one after another in the terminal, with progress and a closing table."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.text import Text

from bogiefem.errors import BogiefemError, InputError, naming
from bogiefem.pipeline import terminal
from bogiefem.pipeline.study import Study
from bogiefem.pipeline.study_file import load_study
from bogiefem.results.result import Result

# A study that did not run matters more than any verdict, and a failure more than a doubt.
_EXIT_STATUS_FROM_BEST = (0, 3, 1, 2, 4)


def result_folders(studies: Sequence[Path], output: Path | None) -> list[Path]:
    if output is not None and len(studies) == 1:
        return [output]
    names = [study.stem.casefold() for study in studies]
    for study, name in zip(studies, names, strict=True):
        if names.count(name) > 1:
            raise InputError(
                f"two studies are named '{study.stem}' and would share a folder. Rename one."
            )
    return [(output or Path("results")) / study.stem for study in studies]


def run_studies(
    jobs: Sequence[tuple[Path, Path]], overrides: Mapping[str, Any], report: bool
) -> int:
    """Runs each study into its folder, and returns the worst exit status."""
    console, statuses = Console(), []
    rows: list[terminal.Row] = []
    for path, folder in jobs:
        try:
            result = _run_with_progress(path, load_study(path, overrides), folder, report)
        except BogiefemError as error:
            terminal.print_error(error)
            statuses.append(error.exit_status)
            rows.append((path.stem, "not run", str(error)))
        else:
            terminal.print_result(console, result)
            console.print(Text(f"Results are in {folder}\n"), soft_wrap=True)
            statuses.append(result.verdict.exit_status)
            rows.append((path.stem, result.verdict, terminal.governing(result)))
    if len(jobs) > 1:
        terminal.print_table(console, "All studies", ("Study", "Verdict", "Decided by"), rows)
    return max(statuses, key=_EXIT_STATUS_FROM_BEST.index)


def _run_with_progress(path: Path, study: Study, folder: Path, report: bool) -> Result:
    # A second of imports, which bad input never waits for.
    from bogiefem.pipeline.analysis import run

    console = Console(stderr=True)
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(path.stem)

        def announce(stage: str) -> None:
            bar.update(task, description=f"{path.stem}: {stage}")
            if not console.is_terminal:
                console.print(Text(f"{path.stem}: {stage}"))

        with naming(path):
            return run(study, folder, report=report, progress=announce)
