"""Brings the result folders of many jobs up to date."""

import contextlib
import functools
from collections.abc import Callable, Sequence

from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.outcome import Figures, Outcome
from bogiefem.pipeline.batch.running.local import Finished, run_here
from bogiefem.pipeline.batch.running.progress import Progress
from bogiefem.pipeline.batch.running.remote import run_on_cluster
from bogiefem.pipeline.batch.storing import stamp
from bogiefem.pipeline.batch.task import Task
from bogiefem.results.folder import require_usable


def run_jobs(
    jobs: Sequence[Job],
    options: BatchOptions,
    record: Callable[[list[Outcome]], None] = lambda outcomes: None,
    *,
    quiet: bool = False,
) -> list[Outcome]:
    """The outcomes in the order of the jobs, whose names must differ. None stops another.

    `record` is given them before the first run and after the last, also on Ctrl-C, so that what it
    writes never shows an earlier batch as this one.
    """
    outcomes = {job.name: Outcome(job) for job in jobs}
    record(list(outcomes.values()))
    try:
        with Progress(len(jobs), quiet=quiet) as progress:

            def finish(job: Job, answer: Figures | BogiefemError, reused: bool = False) -> None:
                outcomes[job.name] = _outcome(job, answer, reused)
                progress.finished(outcomes[job.name])

            tasks = []
            for job in jobs:
                found = _look_up(job, options)
                if isinstance(found, Task):
                    tasks.append(found)
                else:
                    finish(job, found, reused=True)
            with contextlib.closing(_run(tasks, options, progress)) as finished:
                for task, answer in finished:
                    finish(task.job, answer)
    finally:
        record(list(outcomes.values()))
    return list(outcomes.values())


def _look_up(job: Job, options: BatchOptions) -> Figures | Task | BogiefemError:
    """The stored answer, or else the work that it takes."""
    try:
        task = Task.of(job, options)
        if not options.fresh and (figures := task.stored()):
            return figures
        require_usable(job.folder)
        stamp.mark_outdated(job.folder)
    except BogiefemError as error:
        return error
    except Exception as error:  # noqa: BLE001 (one study's fault must not stop the others)
        return _crash(error)
    return task


def _run(tasks: Sequence[Task], options: BatchOptions, progress: Progress) -> Finished:
    for task in tasks:
        if task.study.part is None:  # a hand calculation is over before a process has started
            try:
                yield task, task.perform(functools.partial(progress.stage, task.job))
            except BogiefemError as error:
                yield task, error
            except Exception as error:  # noqa: BLE001 (as above)
                yield task, _crash(error)
    solves = [task for task in tasks if task.study.part is not None]
    if solves and options.scheduler:
        yield from run_on_cluster(solves, options.scheduler, progress)
    else:
        yield from run_here(solves, options, progress)


def _crash(error: Exception) -> RunError:
    return RunError(f"the run crashed ({type(error).__name__}: {error}). Check the study's values.")


def _outcome(job: Job, answer: Figures | BogiefemError, reused: bool) -> Outcome:
    if isinstance(answer, BogiefemError):
        with contextlib.suppress(RunError):  # the first error says more
            stamp.mark_outdated(job.folder)
        return Outcome(job, error=answer.with_traceback(None))
    stamp.mark_current(job.folder)
    return Outcome(job, answer, reused=reused)
