"""Times the stages of a run, and announces each."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bogiefem.core.errors import RunError


class Stages:
    def __init__(self, progress: Callable[[str], None] | None) -> None:
        self.announce = progress or (lambda message: None)
        self.timings: dict[str, float] = {}  # [s], over all the meshes

    @contextmanager
    def __call__(self, key: str, message: str) -> Iterator[None]:
        self.announce(message)
        start = time.perf_counter()
        try:
            yield
        except MemoryError:
            raise RunError(
                f"memory ran out while {message}. Raise mesh.size, or reduce mesh.max_unknowns."
            ) from None
        self.timings[key] = round(self.timings.get(key, 0) + time.perf_counter() - start, 2)
