"""Prints what a sizing has tried and found."""

from pathlib import Path

from rich.console import Console
from rich.text import Text

from bogiefem.cli.batch_table import print_reasons, print_rows, print_where
from bogiefem.core import verdicts
from bogiefem.core.verdicts import Verdict
from bogiefem.pipeline.batch.reporting.findings import quantity
from bogiefem.pipeline.variants.problem import SizingProblem
from bogiefem.pipeline.variants.sizing import SizingResult
from bogiefem.pipeline.variants.surrogate import Design


def print_runs(problem: SizingProblem) -> None:
    if problem.runs:
        console, rows = Console(), problem.rows()
        print_rows(console, problem.title, rows, but=["study", "title"])
        print_reasons(console, rows, [dimension.key for dimension in problem.dimensions])
        print_where(console, problem.family.folder, problem.outcomes)


def print_conclusion(result: SizingResult, target: Path) -> None:
    """`target` is the study that the winner, if there is one, has been written to."""
    if result.winner is None:
        lines = _why_nothing_passes(result)
        if target.exists():
            lines.append(f"{target} is from an earlier search.")
    else:
        lines = [*_describe_winner(result, result.winner), f"Wrote {target}"]
    Console().print(Text("\n".join(("", *lines))), soft_wrap=True)


def _describe_winner(result: SizingResult, winner: Design) -> list[str]:
    problem, figures = result.problem, result.figures(winner)
    assert figures is not None
    amount = figures.values[problem.symbol] if problem.symbol else (figures.mass_kg or 0, "kg")
    lines = [
        f"The best design found that passes: {_values(problem, winner)}",
        f"{problem.symbol or 'Mass'} {quantity(*amount)}; {_governing(result, winner)}.",
    ]
    lines += [figures.convergence] if figures.convergence else []
    for dimension, place in zip(problem.dimensions, winner, strict=True):
        if place in (0, dimension.steps):
            lines.append(f"{dimension.key} is at its bound: a wider one may give a better design.")
    if result.is_exhausted:
        lines.append("The search used up its solves: narrower bounds may give a better design.")
    if failed := result.failed_runs:
        lines.append(f"Runs that failed, and whose surroundings were not searched: {failed}.")
    return lines


def _why_nothing_passes(result: SizingResult) -> list[str]:
    nearest = result.nearest
    if nearest is None or result.verdict is None:
        return ["No design was found, as some could not be run. Remove the cause, and run again."]
    return [
        "Nothing within the bounds passes, as far as the search can tell. Widen them, or vary more."
        if result.verdict is Verdict.FAIL
        else "No design was proven to pass. Narrow the bounds, or see the notes in its report.",
        f"The nearest is {_values(result.problem, nearest)}: {_governing(result, nearest)}.",
    ]


def _values(problem: SizingProblem, design: Design) -> str:
    return ", ".join(f"{key} = {value}" for key, value in problem.variant(design).items())


def _governing(result: SizingResult, design: Design) -> str:
    check = verdicts.governing(result.checks(design))
    return f"{check.label}, at {check.utilisation:.0%} of its limit" if check else "nothing checked"
