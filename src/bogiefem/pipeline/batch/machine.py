"""What this machine, or the container or job slot that we are in, has to give."""

import contextlib
import math
from pathlib import Path

import psutil

from bogiefem.pipeline.study import Study
from bogiefem.runtime import threads
from bogiefem.runtime.child import family

GB = 1e9
_BYTES_PER_UNKNOWN = 3500
_ONE_MESH = 1.3 * GB  # the axle beam's


def cores() -> int:
    quotas = (quota / period for quota, period, *_ in _limits("cpu", "cpu.max"))
    return max(1, math.floor(min([threads.usable_cores(), *quotas])))


def total_memory() -> float:
    limits = _limits("memory", "memory.max") + _limits("memory", "memory.limit_in_bytes")
    return float(min([psutil.virtual_memory().total, *(limit for limit, *_ in limits)]))


def free_memory() -> float:
    return float(min(psutil.virtual_memory().available, total_memory()))


def expected_memory(study: Study) -> float:
    """A guess [bytes]. A study that takes more is stopped and run again by itself."""
    refined = _BYTES_PER_UNKNOWN * study.mesh.max_unknowns
    return max(_ONE_MESH, refined) if study.mesh.refine else _ONE_MESH


def most_memory(allowed: float | None) -> float:
    """That one study may take [bytes], if a batch is `allowed` so many GB."""
    return allowed * GB if allowed else total_memory()


def memory_of(process: psutil.Process) -> float:
    """With that of its children [bytes]."""
    used = 0
    for member in family(process):
        with contextlib.suppress(psutil.Error):
            used += member.memory_info().rss
    return used


def _limits(controller: str, name: str) -> list[list[int]]:
    """The numbers in a file of each Linux control group that we are in. "max" is no number."""
    found = []
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if controllers in ("", controller):
                for place in (Path(group.lstrip("/")), *Path(group.lstrip("/")).parents):
                    with contextlib.suppress(OSError, ValueError):
                        text = Path("/sys/fs/cgroup", controllers, place, name).read_text()
                        found.append([int(word) for word in text.split()])
    return found
