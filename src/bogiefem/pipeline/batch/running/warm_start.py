"""Lets the first study's process load its libraries while the command still reads the studies."""

import contextlib
import importlib
from collections.abc import Iterator

from bogiefem.runtime.isolation import start_ahead, working_ahead


def load_analysis() -> None:
    for module in ("batch.task", "analysis"):
        importlib.import_module(f"bogiefem.pipeline.{module}")


@contextlib.contextmanager
def ready_to_run() -> Iterator[None]:
    with working_ahead():
        start_ahead(load_analysis)
        yield
