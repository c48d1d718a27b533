"""Finds out which files a meshing job reads: a user's script may import or open anything."""

import functools
import os
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from bogiefem.geometry.kernel import gmsh
from bogiefem.runtime import fingerprints
from bogiefem.runtime.fingerprints import Digests

_T = TypeVar("_T")
_NO_FILES = ("/proc", "/sys", "/dev")
_STANDARD_LIBRARY = sysconfig.get_path("stdlib")


def with_reads(job: Callable[[], _T]) -> tuple[_T, Digests]:
    """The job's result, and each file that this child process has read, as it was then."""
    log = _log()
    return job(), dict(log.digests)


@functools.cache
def _log() -> "_Log":
    # gmsh reads in C++, unseen by Python's audit hook.
    occ, log = gmsh().model.occ, _Log()
    readers = (gmsh(), "open"), (gmsh(), "merge"), (occ, "importShapes"), (occ, "import_shapes")
    for owner, name in readers:
        setattr(owner, name, log.around(getattr(owner, name)))
    # Python would take the byte code of a module that is edited within the second for current.
    sys.dont_write_bytecode = True
    sys.addaudithook(log.audit)
    return log


class _Log:
    def __init__(self) -> None:
        self.digests: Digests = {}
        self._busy = False
        self._covered = (str(fingerprints.PACKAGE), *np.__path__, tempfile.gettempdir(), *_NO_FILES)

    def around(self, read: Callable[..., Any]) -> Callable[..., Any]:
        def noting(fileName: str, *arguments: Any, **options: Any) -> Any:
            self._note(fileName)
            return read(fileName, *arguments, **options)

        return noting

    def audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not arguments[2] & (os.O_WRONLY | os.O_TRUNC):
            self._note(arguments[0])
        elif event in ("os.listdir", "os.scandir"):
            is_import = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
            if not is_import:
                self._note(arguments[0] or ".")

    def _note(self, file: int | str | bytes) -> None:
        if self._busy or isinstance(file, int):
            return
        path = Path(os.fsdecode(file))
        if path.suffix == ".pyc" and path.parent.name == "__pycache__":
            path = path.parent.parent / f"{path.name.partition('.')[0]}.py"
        if str(path) in self.digests or self._is_covered(path):
            return
        self._busy = True  # taking the digest opens the file too
        try:
            self.digests[str(path)] = fingerprints.of_file(path)
        finally:
            self._busy = False

    def _is_covered(self, path: Path) -> bool:
        """By the versions of the tools, or because it is no input."""
        is_standard = path.is_relative_to(_STANDARD_LIBRARY) and "site-packages" not in path.parts
        return is_standard or any(path.is_relative_to(folder) for folder in self._covered)
