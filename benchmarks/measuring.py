"""Times a whole process, and records its peak memory."""

import os
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

_ENOUGH = 45  # s; a command that has had this long is not run again


@dataclass(frozen=True)
class Timing:
    seconds: float
    gigabytes: float  # in the largest process
    runs: int = 1


def measure(
    commands: Mapping[str, list[str]], folder: Path, limit: float, runs: int
) -> dict[str, Timing | None]:
    """Each command's median, or None if it is not done within `limit` seconds.

    They take turns, so that a busy spell of the machine slows them all.
    """
    timings: dict[str, list[Timing | None]] = {name: [] for name in commands}
    for _ in range(runs):
        for name, earlier in timings.items():
            if all(earlier) and sum(timing.seconds for timing in earlier) < _ENOUGH:
                earlier.append(_once(commands[name], folder, limit))
    return {name: _median(each) if all(each) else None for name, each in timings.items()}


def _median(timings: list[Timing]) -> Timing:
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
    if os.waitstatus_to_exitcode(status) not in (0, 1, 3) or "Traceback" in log.read_text():
        sys.exit(f"{' '.join(command)} failed:\n{log.read_text()[-2000:]}")
    return Timing(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9)
