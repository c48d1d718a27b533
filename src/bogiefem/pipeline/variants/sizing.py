"""Sizes a study: runs the search, and tells what it has found."""

from dataclasses import dataclass
from pathlib import Path

from bogiefem.core.errors import InputError, RunError
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.pipeline.batch.outcome import Figures, worst_status
from bogiefem.pipeline.batch.reporting import overview
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.variants import sized_study
from bogiefem.pipeline.variants.family import require_symbol
from bogiefem.pipeline.variants.problem import SizingProblem
from bogiefem.pipeline.variants.search import Search
from bogiefem.pipeline.variants.surrogate import Design


@dataclass(frozen=True)
class SizingResult:
    problem: SizingProblem  # with all its runs
    winner: Design | None  # the best that has passed a converged run
    nearest: Design | None  # to passing, where none passes
    is_exhausted: bool  # the search ran out of solves, not out of candidates

    @property
    def failed_runs(self) -> int:
        return sum(run.exit_status == RunError.exit_status for run in self.problem.outcomes)

    @property
    def verdict(self) -> Verdict | None:
        """Whether anything within the bounds passes. None if that hangs on designs not run."""
        if self.winner is not None:
            return Verdict.PASS
        if self.nearest is None or self.failed_runs:
            return None
        figures = self.figures(self.nearest)
        is_settled = not self.is_exhausted and (figures is None or figures.verdict is Verdict.FAIL)
        return Verdict.FAIL if is_settled else Verdict.INCONCLUSIVE

    @property
    def exit_status(self) -> int:
        if self.verdict is not None:
            return self.verdict.exit_status
        errors = [run.exit_status for run in self.problem.outcomes if run.figures is None]
        return worst_status((InputError.exit_status, *errors))

    def figures(self, design: Design) -> Figures | None:
        """Of its converged run, if it has had one."""
        job = self.problem.family.job(self.problem.variant(design, refine=True))
        run = self.problem.runs.get(job.name)
        return run[1].figures if run else None

    def checks(self, design: Design) -> tuple[Check, ...]:
        """Of its converged run or, without one, of its hand calculation."""
        figures = self.figures(design)
        return figures.checks if figures else make_plan(self.problem.load(design)).sheet.checks

    def write_study(self, design: Design, target: Path) -> None:
        family = self.problem.family
        overrides = family.overrides(self.problem.variant(design, refine=True))
        sized_study.write(family.path, overrides, target)


def size(problem: SizingProblem, most_solves: int | None) -> SizingResult:
    if problem.symbol:
        require_symbol(problem.symbol, make_plan(problem.study).sheet)
    elif problem.study.part is None:
        raise InputError(
            "a hand calculation has no part to weigh. Name one of its symbols with --minimise."
        )
    most_solves = most_solves or 10 * len(problem.dimensions)
    search = Search(problem.dimensions, problem, most_solves if problem.study.part else 0)
    overview.write(problem.family.folder, problem.title, [])
    winner = search.run()
    return SizingResult(problem, winner, search.nearest, search.is_exhausted)
