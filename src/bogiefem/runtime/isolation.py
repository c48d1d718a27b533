"""Calls a function in a child process, where a library can hang or crash without harm.

A child can also be started ahead of its call, to use a core that is idle. That changes no answer:
it does the same as a new one would, and is dropped if the call turns out to be another.
"""

import contextlib
import math
import pickle
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import TypeVar, cast

from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.runtime import threads
from bogiefem.runtime.child import Child, CrashError, Watcher

_T = TypeVar("_T")
Step = Callable[[], object]
_AMPLE_MEMORY = 8e9  # bytes: with less, a waiting child might cost the run its last mesh

# The children that wait for their calls, by their preparations.
_ahead: ContextVar[dict[bytes, Child] | None] = ContextVar("children ahead", default=None)


def call_isolated(
    job: Callable[[], _T],
    *,
    name: str,
    time_limit: float,
    cure: str,
    watch: Watcher | None = None,
    prepare: Step | None = None,
) -> _T:
    """The result of `job()`, which must be picklable. Our own errors are raised again here.

    The child calls `prepare` first. `watch` is called again and again with the child and its news,
    and may end it by raising. The child never outlives this call or this process.
    """
    given = pickle.dumps(job)
    with contextlib.closing(_child_for(pickle.dumps(prepare), given)) as child:
        child.give(given)
        try:
            outcome = child.answer(time_limit, watch)
        except TimeoutError:
            raise RunError(f"{name} did not finish in {time_limit:g} s. {cure}") from None
        except CrashError as last_words:
            raise RunError(f"{name} crashed ({last_words}). {cure}") from None
    if isinstance(outcome, BogiefemError):
        raise outcome
    return cast(_T, outcome)


@contextlib.contextmanager
def working_ahead(memory: float = math.inf) -> Iterator[None]:
    """Allows `start_ahead`, if there is a core to spare and the run may take much memory [bytes].

    It ends the children that were not called.
    """
    children: dict[bytes, Child] = {}
    token = _ahead.set(children if threads.count() > 1 and memory >= _AMPLE_MEMORY else None)
    try:
        yield
    finally:
        _ahead.reset(token)
        for child in children.values():
            child.close()


def start_ahead(prepare: Step, job: Step | None = None) -> None:
    """Starts on a likely `call_isolated`, as far as it is known."""
    if (children := _ahead.get()) is None:
        return
    preparation, given = pickle.dumps(prepare), job and pickle.dumps(job)
    with contextlib.suppress(OSError):  # the call itself will report it
        children[preparation] = child = _child_for(preparation, given)
        if given:
            child.give(given)


def _child_for(preparation: bytes, job: bytes | None) -> Child:
    if child := (_ahead.get() or {}).pop(preparation, None):
        if child.job in (None, job):
            return child
        child.close()
    return Child(preparation)
