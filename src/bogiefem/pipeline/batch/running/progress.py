"""Shows on standard error how far a batch has come."""

from typing import Self

import rich.progress
from rich.console import Console
from rich.text import Text

from bogiefem.pipeline.batch.jobs import Job
from bogiefem.pipeline.batch.outcome import Outcome


class Progress:
    """A live line for each running study in a terminal, and a line for each stage in a log."""

    def __init__(self, total: int, *, quiet: bool = False) -> None:
        self._total, self._done = total, 0
        self._console = Console(stderr=True, quiet=quiet)
        self._lines: dict[str, rich.progress.TaskID] = {}
        self._live = rich.progress.Progress(
            rich.progress.SpinnerColumn(),
            rich.progress.TextColumn("{task.description}", markup=False),
            rich.progress.TimeElapsedColumn(),
            console=self._console,
            transient=True,
            disable=quiet or not self._console.is_terminal,
        )
        self._count = self._live.add_task(f"0 of {total} done", visible=total > 1)

    def __enter__(self) -> Self:
        self._live.start()
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if not self._live.disable:
            self._live.stop()
        if kind is KeyboardInterrupt:
            self.say("Interrupted. What is finished is kept, and the same command resumes.")

    def say(self, message: str) -> None:
        self._console.print(Text(message), soft_wrap=True)

    def stage(self, job: Job, stage: str) -> None:
        if job.name not in self._lines:
            self._lines[job.name] = self._live.add_task(job.name)
        self._live.update(self._lines[job.name], description=f"{job.name}: {stage}")
        if not self._console.is_terminal:
            self.say(f"{job.name}: {stage}")

    def finished(self, outcome: Outcome) -> None:
        name, self._done = outcome.job.name, self._done + 1
        if name in self._lines:
            self._live.remove_task(self._lines.pop(name))
        self._live.update(self._count, description=f"{self._done} of {self._total} done")
        if self._total > 1 and not self._console.is_terminal:
            state = outcome.figures.verdict if outcome.figures else "not run"
            reused = ", reused" if outcome.reused else ""
            self.say(f"{name}: {state}{reused} ({self._done} of {self._total})")
