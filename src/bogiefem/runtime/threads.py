"""How many threads this process may keep busy."""

import contextvars
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from threadpoolctl import threadpool_limits

_T = TypeVar("_T")
_R = TypeVar("_R")
LIMIT = "OMP_NUM_THREADS"  # the environment variable that other solvers and job queues use too


def usable_cores() -> int:
    has_affinity = hasattr(os, "sched_getaffinity")
    return len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1


def count() -> int:
    given = os.environ.get(LIMIT, "")
    return int(given) if given.isdecimal() and int(given) else usable_cores()


def side_by_side(job: Callable[[_T], _R], things: Iterable[_T], most: int) -> list[_R]:
    """The job's result for each thing. Every thread holds memory, so there are `most` or fewer."""
    with threadpool_limits(1), ThreadPoolExecutor(min(count(), most)) as pool:
        context = contextvars.copy_context()
        return list(pool.map(lambda thing: context.copy().run(job, thing), things))


def both(first: Callable[[], _T], second: Callable[[], _R]) -> tuple[_T, _R]:
    """At once, if there is a core for each, and the first in this thread."""
    with ThreadPoolExecutor(1) as pool:
        finish = pool.submit(second).result if count() > 1 else second
        return first(), finish()
