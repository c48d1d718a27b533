"""Ends the refinement before a run's time or memory does, so that its result is still written."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import psutil

# A poor value ends the refinement early, or lets the run overrun its limit. Those for time are
# judgements.
_TIME_EXPONENT = 1.3  # a step's time grows as its unknowns to this power
_STEPS_IN_HAND = 2  # the next step, and the report, which takes up to as long
_TIME_RESERVE = 0.1  # of the time limit
_PEAK_OVER_KEPT = 2  # memory during a step, over that in use after it: 1.3 to 1.9 was measured


@dataclass
class Budget:
    seconds: float = math.inf
    memory: float = math.inf  # [bytes]
    was_reached: bool = False  # so that another run with a larger one may give more
    _start: float = field(default_factory=time.monotonic)
    _last_step: float = 0  # [s]
    _aside: float = 0  # [s]
    _aside_from: float | None = None

    @contextmanager
    def step(self, *, is_first: bool = False) -> Iterator[None]:
        """Times the making and solving of one mesh. The first counts from the run's start."""
        start, self._aside = self._start if is_first else time.monotonic(), 0
        yield
        self._last_step = time.monotonic() - start - self._aside

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Times work within a step that the next will not repeat. Its own steps are that long."""
        self._aside_from = time.monotonic()
        try:
            yield
        finally:
            self._aside += time.monotonic() - self._aside_from
            self._aside_from = None

    def most_unknowns(self, present: int) -> dict[str, float]:
        """The most that each limit allows the next mesh, keyed by the advice on that limit."""
        left = max((1 - _TIME_RESERVE) * self.seconds - (time.monotonic() - self._start), 0)
        step = time.monotonic() - self._aside_from if self._aside_from else self._last_step
        steps = left / max(_STEPS_IN_HAND * step, 1e-9)
        used = _PEAK_OVER_KEPT * psutil.Process().memory_info().rss
        return {
            "Allow more --timeout": present * steps ** (1 / _TIME_EXPONENT),
            "Allow more --memory": present * self.memory / used,
        }
