"""Calls a function in a child process, where a library can hang or crash without harm.

`multiprocessing` would import the user's main script again, and would not let us have its output.
"""

import contextlib
import os
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import psutil

from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.runtime.startup import tune_process

_T = TypeVar("_T")
_POLL = 0.1  # s
_EXCHANGE = "BOGIEFEM_EXCHANGE"  # names the folder that a child shares with its parent

Watcher = Callable[[psutil.Process, list[str]], None]


def call_isolated(
    job: Callable[[], _T],
    *,
    name: str,
    time_limit: float,
    cure: str,
    watch: Watcher | None = None,
) -> _T:
    """The result of `job()`, which must be picklable. Our own errors are raised again here.

    `watch` is called again and again with the child and its news, and may end it by raising.
    The child never outlives this call or this process.
    """
    with tempfile.TemporaryDirectory(prefix="bogiefem-", ignore_cleanup_errors=True) as exchange:
        folder = Path(exchange)
        (folder / "job").write_bytes(pickle.dumps(job))
        try:
            status = _run_child(folder, time_limit, watch or (lambda child, news: None))
        except TimeoutError:
            raise RunError(f"{name} did not finish in {time_limit:g} s. {cure}") from None
        if status != 0 or not (folder / "answer").exists():
            reason = _last_words((folder / "errors").read_bytes()) or f"exit status {status}"
            raise RunError(f"{name} crashed ({reason}). {cure}")
        outcome = pickle.loads((folder / "answer").read_bytes())
    if isinstance(outcome, BogiefemError):
        raise outcome
    return cast(_T, outcome)


def tell_parent(news: str) -> None:
    """In a child: sends a line to the parent's `watch`."""
    with Path(os.environ[_EXCHANGE], "news").open("a", encoding="utf-8") as file:
        file.write(news + "\n")


def family(process: psutil.Process) -> list[psutil.Process]:
    """The process and all that it has started, or nothing if it has ended."""
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _run_child(folder: Path, time_limit: float, watch: Watcher) -> int:
    deadline = time.monotonic() + time_limit
    paths = os.pathsep.join(path for path in sys.path if path)
    with (
        (folder / "errors").open("wb") as errors,
        (folder / "news").open("w+", encoding="utf-8", errors="replace") as news,
        subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid())],
            # With its temporary files in ours, a child that is killed leaves none behind.
            env=os.environ | {"PYTHONPATH": paths, _EXCHANGE: str(folder), "TMPDIR": str(folder)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        ) as child,
    ):
        process = psutil.Process(child.pid)
        try:
            while child.returncode is None:
                if time.monotonic() > deadline:
                    raise TimeoutError
                with contextlib.suppress(subprocess.TimeoutExpired):
                    child.wait(_POLL)
                watch(process, news.read().splitlines())
        finally:
            _kill(family(process))
    return child.returncode


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()


def _last_words(output: bytes) -> str:
    """The last line that a child printed, without its colours or VTK's time stamp."""
    text = re.sub(r"\x1b\[[\d;]*m", "", output.decode(errors="replace"))
    return re.sub(r".* (WARN|ERR)\| ", "", text.strip().rpartition("\n")[2])


def _end_with(parent_id: int, folder: Path) -> None:
    """A parent that is killed cannot end its children, so each keeps watch itself."""
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(5 * _POLL)
    _kill(family(psutil.Process())[1:])
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def _serve(parent_id: int, folder: Path) -> None:
    tune_process()
    threading.Thread(target=_end_with, args=(parent_id, folder), daemon=True).start()
    try:
        outcome = pickle.loads((folder / "job").read_bytes())()
    except BogiefemError as error:
        outcome = error
    (folder / "answer").write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _serve(int(sys.argv[1]), Path(os.environ[_EXCHANGE]))
