"""Sizes a study, and tells the user what came of it."""

from pathlib import Path

from rich.console import Console
from rich.text import Text

from bogiefem.cli.runner import print_where
from bogiefem.core import verdicts
from bogiefem.core.errors import InputError, RunError
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.pipeline.batch import overview, table
from bogiefem.pipeline.batch.findings import quantity
from bogiefem.pipeline.batch.outcome import Figures, worst_status
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.variants import sized_study
from bogiefem.pipeline.variants.family import require_symbol
from bogiefem.pipeline.variants.problem import SizingProblem
from bogiefem.pipeline.variants.search import Search
from bogiefem.pipeline.variants.surrogate import Design


def size(problem: SizingProblem, most_solves: int | None, target: Path) -> int:
    """Writes the winner as the study `target`, and returns the exit status."""
    sized_study.require_free(target, problem.family.path)
    if problem.symbol:
        require_symbol(problem.symbol, make_plan(problem.study).sheet)
    elif problem.study.part is None:
        raise InputError(
            "a hand calculation has no part to weigh. Name one of its symbols with --minimise."
        )
    most_solves = most_solves or 10 * len(problem.dimensions)
    search = Search(problem.dimensions, problem, most_solves if problem.study.part else 0)
    overview.write(problem.family.folder, problem.title, [])
    winner, console = search.run(), Console()
    if problem.runs:
        table.print_rows(console, problem.title, problem.rows(), but=["study", "title"])
        table.print_reasons(console, problem.rows(), [d.key for d in problem.dimensions])
        print_where(console, problem.family.folder, [run for _, run in problem.runs.values()])
    if winner is None:
        lines, status = _why_nothing_passes(problem, search)
        if target.exists():
            lines.append(f"{target} is from an earlier search.")
    else:
        overrides = problem.family.overrides(problem.variant(winner, refine=True))
        sized_study.write(problem.family.path, overrides, target)
        lines, status = [*_describe_winner(problem, search, winner), f"Wrote {target}"], 0
    console.print(Text("\n".join(("", *lines))), soft_wrap=True)
    return status


def _describe_winner(problem: SizingProblem, search: Search, winner: Design) -> list[str]:
    figures = _confirmed(problem, winner)
    assert figures is not None
    amount = figures.values[problem.symbol] if problem.symbol else (figures.mass_kg or 0, "kg")
    lines = [
        f"The best design found that passes: {_values(problem, winner)}",
        f"{problem.symbol or 'Mass'} {quantity(*amount)}; {_deciding(figures.checks)}.",
    ]
    lines += [figures.convergence] if figures.convergence else []
    for dimension, place in zip(problem.dimensions, winner, strict=True):
        if place in (0, dimension.steps):
            lines.append(f"{dimension.key} is at its bound: a wider one may give a better design.")
    if search.is_exhausted:
        lines.append("The search used up its solves: narrower bounds may give a better design.")
    if failed := sum(run.exit_status == RunError.exit_status for _, run in problem.runs.values()):
        lines.append(f"Runs that failed, and whose surroundings were not searched: {failed}.")
    return lines


def _why_nothing_passes(problem: SizingProblem, search: Search) -> tuple[list[str], int]:
    outcomes = [run for _, run in problem.runs.values()]
    errors = [run.exit_status for run in outcomes if run.figures is None]
    if search.nearest is None or RunError.exit_status in errors:
        lines = ["No design was found, as some could not be run. Remove the cause, and run again."]
        return lines, worst_status((InputError.exit_status, *errors))
    figures = _confirmed(problem, search.nearest)
    checks = figures.checks if figures else make_plan(problem.load(search.nearest)).sheet.checks
    is_settled = not search.is_exhausted and (figures is None or figures.verdict is Verdict.FAIL)
    lines = [
        "Nothing within the bounds passes, as far as the search can tell. Widen them, or vary more."
        if is_settled
        else "No design was proven to pass. Narrow the bounds, or see the notes in its report.",
        f"The nearest is {_values(problem, search.nearest)}: {_deciding(checks)}.",
    ]
    return lines, (Verdict.FAIL if is_settled else Verdict.INCONCLUSIVE).exit_status


def _confirmed(problem: SizingProblem, design: Design) -> Figures | None:
    run = problem.runs.get(problem.family.job(problem.variant(design, refine=True)).name)
    return run[1].figures if run else None


def _values(problem: SizingProblem, design: Design) -> str:
    return ", ".join(f"{key} = {value}" for key, value in problem.variant(design).items())


def _deciding(checks: tuple[Check, ...]) -> str:
    check = verdicts.governing(checks)
    return f"{check.label}, at {check.utilisation:.0%} of its limit" if check else "nothing checked"
