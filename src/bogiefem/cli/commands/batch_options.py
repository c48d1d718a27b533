"""The flags that say how studies are run, for every command that runs a batch."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from bogiefem.cli.commands.options import Fresh, NoReport
from bogiefem.pipeline.batch.jobs import DEFAULT_TIME_LIMIT, BatchOptions

AtOnce = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Studies at once. Default: one a core."),
]
Memory = Annotated[
    float | None,
    typer.Option("--memory", metavar="GB", help="For all studies together. Default: what is free."),
]
Timeout = Annotated[
    float, typer.Option("--timeout", metavar="SECONDS", help="Give a study up after this time.")
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Solve on this Dask scheduler's workers."),
]


def _from_flags(
    no_report: NoReport = False,
    fresh: Fresh = False,
    at_once: AtOnce = None,
    memory: Memory = None,
    timeout: Timeout = DEFAULT_TIME_LIMIT,
    scheduler: Scheduler = None,
) -> BatchOptions:
    return BatchOptions(not no_report, fresh, at_once, memory, timeout, scheduler)


def with_batch_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command these flags, and hands them to it as its argument `batch`.

    Typer has no groups of options, but takes a command's flags from its signature.
    """
    flags = inspect.signature(_from_flags).parameters
    own = [each for each in inspect.signature(command).parameters.values() if each.name != "batch"]

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> None:
        batch = _from_flags(**{name: arguments.pop(name) for name in flags})
        command(**arguments, batch=batch)

    with_flags.__signature__ = inspect.Signature([*own, *flags.values()])  # type: ignore[attr-defined]
    return with_flags
