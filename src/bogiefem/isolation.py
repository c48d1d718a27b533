"""Calls a function in a child process, where a library can hang or crash without harm.

`multiprocessing` would import the user's main script again, and would not let us have its output.
"""

import os
import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from bogiefem.errors import BogiefemError, RunError

_T = TypeVar("_T")


def call_isolated(job: Callable[[], _T], *, name: str, time_limit: float, cure: str) -> _T:
    """The result of `job()`, which must be picklable. Our own errors are raised again here."""
    with tempfile.TemporaryDirectory(prefix="bogiefem-") as folder:
        question, answer = Path(folder, "job"), Path(folder, "answer")
        question.write_bytes(pickle.dumps(job))
        try:
            child = subprocess.run(
                [sys.executable, "-P", "-m", __name__, question, answer],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(p for p in sys.path if p)},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=time_limit,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise RunError(f"{name} did not finish in {time_limit:g} s. {cure}") from None
        if child.returncode != 0 or not answer.exists():
            reason = _last_words(child.stderr) or f"exit status {child.returncode}"
            raise RunError(f"{name} crashed ({reason}). {cure}")
        outcome = pickle.loads(answer.read_bytes())
    if isinstance(outcome, BogiefemError):
        raise outcome
    return cast(_T, outcome)


def _last_words(output: bytes) -> str:
    """The last line that a child printed, without its colours or VTK's time stamp."""
    text = re.sub(r"\x1b\[[\d;]*m", "", output.decode(errors="replace"))
    return re.sub(r".* (WARN|ERR)\| ", "", text.strip().rpartition("\n")[2])


def _serve(question: Path, answer: Path) -> None:
    try:
        outcome = pickle.loads(question.read_bytes())()
    except BogiefemError as error:
        outcome = error
    answer.write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]), Path(sys.argv[2]))
