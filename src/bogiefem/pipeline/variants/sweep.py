"""Runs the variants of a study, and sets them side by side."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bogiefem.core.errors import InputError, RunError
from bogiefem.pipeline.batch.engine import run_jobs
from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.outcome import Outcome, worst_status
from bogiefem.pipeline.batch.reporting import overview, table
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.study import Study
from bogiefem.pipeline.study_file import load_study
from bogiefem.pipeline.variants.charts import charts_of
from bogiefem.pipeline.variants.family import Family, require_symbol
from bogiefem.pipeline.variants.ranges import Variant, keys_of
from bogiefem.runtime.atomic_writes import write_whole


@dataclass(frozen=True)
class SweepResult:
    title: str
    outcomes: Sequence[Outcome]  # in the order of the variants, as are the rows
    rows: Sequence[table.Row]

    @property
    def exit_status(self) -> int:
        """Verdicts, and variants that cannot be built, are answers."""
        errors = [outcome.exit_status for outcome in self.outcomes if outcome.figures is None]
        if len(errors) == len(self.outcomes) or RunError.exit_status in errors:
            return worst_status(errors)
        return 0


@dataclass(frozen=True)
class Sweep:
    family: Family
    variants: Sequence[Variant]
    symbols: Sequence[str] = ()  # of the hand calculation, to be shown too
    csv: Path | None = None

    def run(self, options: BatchOptions) -> SweepResult:
        jobs = [self.family.job(variant) for variant in self.variants]
        if len({job.name for job in jobs}) < len(jobs):
            raise InputError("two variants are the same. Remove one.")
        study = _first_study(jobs)
        for symbol in self.symbols:
            require_symbol(symbol, make_plan(study).sheet)
        title = f"Sweep: {study.title}"

        outcomes = run_jobs(jobs, options, lambda outcomes: self._record(title, outcomes))
        return SweepResult(title, outcomes, self._rows(outcomes))

    def _rows(self, outcomes: Sequence[Outcome]) -> list[table.Row]:
        rows, keys = [], keys_of(self.variants)
        for outcome, variant in zip(outcomes, self.variants, strict=True):
            values = outcome.figures.values if outcome.figures else {}
            leading = {key: variant.get(key) for key in keys} | {
                symbol: table.rounded(values[symbol][0]) if symbol in values else None
                for symbol in self.symbols
            }
            rows.append(table.row_of(outcome, leading))
        return rows

    def _record(self, title: str, outcomes: list[Outcome]) -> None:
        rows = self._rows(outcomes)
        charts = charts_of(self.variants, [outcome.figures for outcome in outcomes], self.symbols)
        overview.write(self.family.folder, title, rows, charts)
        if self.csv:
            write_whole(self.csv, table.as_csv(rows))


def _first_study(jobs: Sequence[Job]) -> Study:
    """If no variant can be read, a key is probably mistyped: that is an error, not a table."""
    for job in jobs:
        with contextlib.suppress(InputError):
            return load_study(job.path, job.overrides)
    return load_study(jobs[0].path, jobs[0].overrides)
