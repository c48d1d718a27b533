"""A child process that does one job, with the folder through which it talks to its parent.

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

import psutil

from bogiefem.core.errors import BogiefemError
from bogiefem.runtime.startup import tune_process

_POLL = 0.1  # s
_EXCHANGE = "BOGIEFEM_EXCHANGE"  # names the folder that a child shares with its parent

Watcher = Callable[[psutil.Process, list[str]], None]


class CrashError(Exception):
    """Its text is the child's last words."""


class Child:
    """It runs the `preparation` at once, and the job when it is given. Both are pickled."""

    def __init__(self, preparation: bytes) -> None:
        self.job: bytes | None = None
        with contextlib.ExitStack() as stack:
            exchange = stack.enter_context(
                tempfile.TemporaryDirectory(prefix="bogiefem-", ignore_cleanup_errors=True)
            )
            self._folder = folder = Path(exchange)
            (folder / "preparation").write_bytes(preparation)
            paths = os.pathsep.join(path for path in sys.path if path)
            self._news = stack.enter_context(
                (folder / "news").open("w+", encoding="utf-8", errors="replace")
            )
            self._process = stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__, str(os.getpid())],
                    # With its temporary files in ours, a child that is killed leaves none behind.
                    env=os.environ | {"PYTHONPATH": paths, _EXCHANGE: exchange, "TMPDIR": exchange},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=stack.enter_context((folder / "errors").open("wb")),
                )
            )
            self._handle = handle = psutil.Process(self._process.pid)
            stack.callback(lambda: _kill(family(handle)))
            self.close = stack.pop_all().close

    def give(self, job: bytes) -> None:
        if self.job is None:
            self.job, draft = job, self._folder / "draft"
            draft.write_bytes(job)
            draft.rename(self._folder / "job")

    def answer(self, time_limit: float, watch: Watcher | None) -> object:
        """What the job returned, or the error of ours that it raised. May raise TimeoutError."""
        deadline, answer = time.monotonic() + time_limit, self._folder / "answer"
        while self._process.returncode is None:
            if time.monotonic() > deadline:
                raise TimeoutError
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(_POLL)
            if watch:
                watch(self._handle, self._news.read().splitlines())
        if (status := self._process.returncode) != 0 or not answer.exists():
            errors = (self._folder / "errors").read_bytes()
            raise CrashError(_last_words(errors) or f"exit status {status}")
        return pickle.loads(answer.read_bytes())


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
        if prepare := pickle.loads((folder / "preparation").read_bytes()):
            prepare()
        while not (folder / "job").exists():
            time.sleep(_POLL / 10)
        outcome = pickle.loads((folder / "job").read_bytes())()
    except BogiefemError as error:
        outcome = error
    (folder / "answer").write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _serve(int(sys.argv[1]), Path(os.environ[_EXCHANGE]))
