"""Times a whole process, and records its peak memory."""

import os
import statistics
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

_REPEAT_UNDER = 10  # s; a longer run is made once


@dataclass(frozen=True)
class Timing:
    seconds: float
    gigabytes: float  # in the largest process
    runs: int = 1


def measure(command: list[str], folder: Path, limit: float, runs: int = 3) -> Timing | None:
    """The median of some runs, or None if the command is not done within `limit` seconds."""
    timings = []
    while len(timings) < runs and not (timings and timings[0].seconds > _REPEAT_UNDER):
        if (timing := _once(command, folder, limit)) is None:
            return None
        timings.append(timing)
    seconds = statistics.median(timing.seconds for timing in timings)
    return Timing(seconds, max(timing.gigabytes for timing in timings), len(timings))


def _once(command: list[str], folder: Path, limit: float) -> Timing | None:
    start, log = time.perf_counter(), folder / "log.txt"
    with log.open("w") as output:
        child = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    timer = threading.Timer(limit, child.kill)
    timer.start()
    _, status, usage = os.wait4(child.pid, 0)
    timer.cancel()
    if (seconds := time.perf_counter() - start) >= limit:
        return None
    if os.waitstatus_to_exitcode(status) not in (0, 1) or "Traceback" in log.read_text():
        sys.exit(f"{' '.join(command)} failed:\n{log.read_text()[-2000:]}")
    return Timing(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9)
