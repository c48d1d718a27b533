"""Ends a child process in which gmsh hangs on a face, and says on which."""

import contextlib
import os
import re
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import mode

import numpy as np

from bogiefem.core.formatting import format_point
from bogiefem.geometry.kernel import gmsh, occ

_PATIENCE = 300  # s for one face
_PATIENCE_WHEN_CROSSED = 10  # s, once gmsh has found that a face's edges cross


def described(face: int) -> str:
    kind, area = gmsh().model.getType(2, face).lower(), occ().getMass(2, face)
    return f"face at {format_point(occ().getCenterOfMass(2, face))} ({kind}, {area:.3g} mm²)"


@contextlib.contextmanager
def watched() -> Iterator[None]:
    """gmsh cannot be interrupted, and only what it prints tells where it is."""
    log, done = Path(tempfile.mkdtemp(), "gmsh.log"), threading.Event()
    with log.open("wb") as file:
        os.dup2(file.fileno(), 1)  # its own log file is not flushed
    gmsh().option.setNumber("General.Terminal", 1)
    threading.Thread(target=_watch, args=(log, done), daemon=True).start()
    try:
        yield
    finally:
        done.set()
        gmsh().option.setNumber("General.Terminal", 0)


def _watch(log: Path, done: threading.Event) -> None:
    while not done.wait(1):
        silence = time.time() - log.stat().st_mtime
        if silence < _PATIENCE_WHEN_CROSSED:
            continue
        _, found, latest = log.read_text(errors="replace").rpartition("Meshing surface ")
        if crossed := re.findall(r"intersections in the 1D mesh \(curves ([\d ]+)", latest):
            around = [gmsh().model.getAdjacencies(1, int(edge))[0] for edge in crossed[-1].split()]
            _give_up(f"the edges of the {described(mode(np.concatenate(around)))} cross")
        if found and silence > _PATIENCE:
            _give_up(f"it hung on the {described(int(latest.split()[0]))}")


def _give_up(reason: str) -> None:
    print(reason, file=sys.stderr, flush=True)  # the parent reports a child's last words
    os._exit(1)
