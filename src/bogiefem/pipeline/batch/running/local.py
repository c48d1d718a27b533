"""Runs tasks side by side on this machine, each in a process of its own."""

import contextvars
import functools
import itertools
import math
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import TypeVar

import psutil

from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.pipeline.batch import machine
from bogiefem.pipeline.batch.jobs import BatchOptions
from bogiefem.pipeline.batch.outcome import Figures
from bogiefem.pipeline.batch.running.progress import Progress
from bogiefem.pipeline.batch.running.warm_start import load_analysis
from bogiefem.pipeline.batch.task import Task
from bogiefem.runtime import threads
from bogiefem.runtime.child import tell_parent
from bogiefem.runtime.isolation import call_isolated

_T = TypeVar("_T")
Finished = Generator[tuple[Task, Figures | BogiefemError], None, None]


class Stopped(Exception):
    """A task was ended from outside, through no fault of its own."""


@dataclass
class ProcessMonitor:
    """Keeps one process within its time and memory."""

    options: BatchOptions
    announce: Callable[[str], None]
    stop: threading.Event = field(default_factory=threading.Event)
    memory: float = 0  # in use [bytes]

    def call(self, work: Callable[[], _T]) -> _T:
        cure = "Use a coarser mesh, or allow more --timeout or --memory."
        limit = self.options.time_limit
        try:
            return call_isolated(
                work,
                name="the run",
                time_limit=limit,
                cure=cure,
                watch=self._watch,
                prepare=load_analysis,
            )
        except OSError as error:
            raise RunError(f"cannot start the run: {error}. Free some space or memory.") from None

    @functools.cached_property
    def _most_memory(self) -> float:
        return machine.most_memory(self.options.memory)

    def _watch(self, child: psutil.Process, news: list[str]) -> None:
        for stage in news:
            self.announce(stage)
        self.memory = machine.memory_of(child)
        if self.memory > self._most_memory:
            raise RunError(
                f"the run needs more than {self._most_memory / machine.GB:.3g} GB of memory. "
                "Use a coarser mesh, or allow more --memory."
            )
        if self.stop.is_set():
            raise Stopped


def run_here(tasks: Sequence[Task], options: BatchOptions, progress: Progress) -> Finished:
    """Gives each task as it ends. Closing the generator ends those that are still running."""
    slots = options.at_once or machine.cores()
    budget = options.memory * machine.GB if options.memory else machine.free_memory()
    waiting = deque((task, machine.expected_memory(task.study)) for task in tasks)
    running: dict[Future[Figures], tuple[Task, float, ProcessMonitor]] = {}
    fitting = sum(total <= budget for total in itertools.accumulate(need for _, need in waiting))
    share = max(1, min(threads.count(), machine.cores() // max(1, min(slots, fitting))))

    def has_room(need: float) -> bool:
        claimed = sum(max(claim, monitor.memory) for _, claim, monitor in running.values())
        return not running or (len(running) < slots and claimed + need <= budget)

    with ThreadPoolExecutor(slots) as pool:
        try:
            while waiting or running:
                while waiting and has_room(waiting[0][1]):
                    task, need = waiting.popleft()
                    monitor = ProcessMonitor(options, functools.partial(progress.stage, task.job))
                    work = functools.partial(_perform, task, share)
                    future = pool.submit(contextvars.copy_context().run, monitor.call, work)
                    running[future] = task, need, monitor
                for future in wait(running, 0.1, FIRST_COMPLETED).done:
                    task, *_ = running.pop(future)
                    try:
                        yield task, future.result()
                    except BogiefemError as error:
                        yield task, error
                    except Stopped:
                        progress.stage(task.job, "short of memory; waiting to run by itself")
                        waiting.append((task, math.inf))
                monitors = [monitor for *_, monitor in running.values()]
                if len(monitors) > 1 and sum(monitor.memory for monitor in monitors) > budget:
                    monitors[-1].stop.set()  # the youngest has the least to lose
        finally:
            for *_, monitor in running.values():
                monitor.stop.set()


def _perform(task: Task, share: int) -> Figures:
    """In the task's own process, with its `share` of the cores."""
    os.environ[threads.LIMIT] = str(share)
    return task.perform(tell_parent)
