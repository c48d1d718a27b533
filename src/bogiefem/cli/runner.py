"""Runs studies for the terminal: one with all its details, or a batch as one table."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.text import Text

from bogiefem.cli.batch_table import print_rows, print_where
from bogiefem.pipeline.batch.engine import run_jobs
from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.outcome import Outcome, worst_status
from bogiefem.pipeline.batch.reporting import overview, table
from bogiefem.pipeline.batch.reporting.findings import Finding, findings_of
from bogiefem.pipeline.batch.reporting.junit import as_junit
from bogiefem.pipeline.batch.storing import stamp
from bogiefem.pipeline.regression.compare import Reference
from bogiefem.runtime.atomic_writes import write_whole
from bogiefem.views.terminal import printing


@dataclass(frozen=True)
class Runner:
    options: BatchOptions
    overview: Path | None  # the folder of a batch; None for one study
    details: bool = False  # print each study of a batch in full
    junit: Path | None = None
    csv: Path | None = None
    baseline: Reference | None = None

    def run(self, jobs: Sequence[Job]) -> int:
        """Returns the worst exit status."""
        if self.baseline:
            self.baseline.require_any([job.name for job in jobs])
        console, outcomes = Console(), run_jobs(jobs, self.options, self._record)
        for outcome in outcomes:
            if outcome.figures is None:
                printing.print_error(type(outcome.error)(f"{outcome.job.path}: {outcome.reason}"))
            elif self.details or self.overview is None:
                _print_in_full(console, outcome)
        if self.overview is not None:
            print_rows(console, "All studies", self._rows(outcomes), but=["title"])
            print_where(console, self.overview, outcomes)
        if self.baseline is None:
            return worst_status(outcome.exit_status for outcome in outcomes)
        has_regressed = _print_regressions(console, self.baseline, self._findings(outcomes))
        unfinished = (outcome.exit_status for outcome in outcomes if outcome.figures is None)
        return worst_status((int(has_regressed), *unfinished))

    def _record(self, outcomes: list[Outcome]) -> None:
        if self.overview is None:
            overview.amend(outcomes[0])
        else:
            overview.write(self.overview, "All studies", self._rows(outcomes))
        if self.csv:
            write_whole(self.csv, table.as_csv(self._rows(outcomes)))
        if self.junit:
            write_whole(self.junit, as_junit(self._findings(outcomes)))

    def _rows(self, outcomes: list[Outcome]) -> list[table.Row]:
        rows = [table.row_of(outcome) for outcome in outcomes]
        for row, outcome in zip(rows, outcomes, strict=True):
            if self.baseline and outcome.figures:
                states = {finding.state for finding in self.baseline.findings(outcome)}
                held = "held" if outcome.job.name in self.baseline.studies else "new"
                row["baseline"] = "worse" if "failed" in states else held
        return rows

    def _findings(self, outcomes: list[Outcome]) -> dict[str, list[Finding]]:
        judge = self.baseline.findings if self.baseline else findings_of
        findings = {outcome.job.name: judge(outcome) for outcome in outcomes}
        return findings | (self.baseline.vanished(findings) if self.baseline else {})


def _print_in_full(console: Console, outcome: Outcome) -> None:
    if found := stamp.read(outcome.job.folder):
        console.print(Text.from_ansi(found.printout.rstrip("\n")), soft_wrap=True)
    note = " (unchanged, and not run again)" if outcome.reused else ""
    console.print(Text(f"Results are in {outcome.job.folder}{note}\n"), soft_wrap=True)


def _print_regressions(
    console: Console, baseline: Reference, studies: dict[str, list[Finding]]
) -> bool:
    def say(text: str, style: str = "") -> None:
        console.print(Text(text, style), soft_wrap=True)

    states = [finding.state for findings in studies.values() for finding in findings]
    if "failed" in states:
        say(f"Worse than the baseline {baseline.path}:", "bold red")
    elif "error" not in states:
        say(f"Nothing is worse than the baseline {baseline.path}.", "bold green")
    for name, findings in studies.items():
        for finding in findings:
            if finding.state == "failed":
                say(f"  {name}: {finding.label}: {finding.message}")
    if known := states.count("known"):
        say(f"Checks that do not pass, but are no worse: {known}.")
    if new := studies.keys() - baseline.studies.keys():
        say(f"Not in the baseline: {', '.join(sorted(new))}.")
    if left_out := baseline.studies.keys() - studies.keys():
        say(f"In the baseline, but not run: {', '.join(sorted(left_out))}.")
    return "failed" in states
