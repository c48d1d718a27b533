"""A job whose study has been read: how it is computed, stored and found again."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from rich.console import Console

from bogiefem.pipeline.batch import machine
from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.outcome import Figures
from bogiefem.pipeline.batch.storing import stamp
from bogiefem.pipeline.batch.storing.inputs import input_files, table_files
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.output import ready_to_draw, write_result
from bogiefem.pipeline.study import Study
from bogiefem.pipeline.study_file import load_study
from bogiefem.results.result import Result
from bogiefem.runtime import fingerprints
from bogiefem.runtime.fingerprints import Digests
from bogiefem.runtime.stages import Stages
from bogiefem.views.terminal import printing


@dataclass(frozen=True)
class Task:
    job: Job
    options: BatchOptions
    study: Study
    inputs: Digests
    width: int  # of the terminal

    @classmethod
    def of(cls, job: Job, options: BatchOptions) -> Self:
        study = load_study(job.path, job.overrides)
        return cls(job, options, study, input_files(study), Console().width)

    def stored(self) -> Figures | None:
        """The figures in the job's folder, if they are the answer to exactly this task."""
        found = stamp.read(self.job.folder)
        is_current = (
            found is not None
            and found.tools == fingerprints.tools()
            and found.report >= self.options.report
            and self.inputs.keys() <= found.inputs.keys()
            and fingerprints.unchanged(found.inputs)
        )
        summary = stamp.read_summary(self.job.folder) if is_current else None
        if summary is None or summary["study"] != self.study.resolved():
            return None
        return Figures.of(summary)

    def compute(self, progress: Callable[[str], None]) -> tuple[Result, Digests]:
        """The result, and every file that it depends on."""
        budget = Budget(self.options.time_limit, machine.most_memory(self.options.memory))
        # A second of imports, which bad input and a stored result never wait for.
        from bogiefem.meshes.generation import cache
        from bogiefem.pipeline.analysis import analyse

        tables = table_files(self.study)
        with cache.in_use(self.inputs, reuse=not self.options.fresh, loads=tables) as reads:
            result = analyse(self.study, Stages(progress), budget)
        # No file has that digest, so a result that was cut short is never reused.
        return result, reads | ({"budget": "reached"} if budget.was_reached else {})

    def store(self, result: Result, reads: Digests) -> Figures:
        result = write_result(result, self.job.folder, report=self.options.report)
        printout = io.StringIO()
        console = Console(file=printout, width=self.width, color_system="standard")
        printing.print_result(console, result)
        source = str(self.job.path.absolute())
        stamp.write(
            self.job.folder,
            stamp.Stamp(
                source, fingerprints.tools(), reads, self.options.report, printout.getvalue()
            ),
        )
        return Figures.of(result.summary())

    def perform(self, progress: Callable[[str], None]) -> Figures:
        will_draw = self.options.report and self.study.part is not None
        with ready_to_draw(will_draw, machine.most_memory(self.options.memory)):
            result, reads = self.compute(progress)
            progress("writing the results")
            return self.store(result, reads)
