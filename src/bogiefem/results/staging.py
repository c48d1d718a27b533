"""Replaces the files of a result folder all at once, or not at all.

The new files are written into a hidden folder, and the old ones step aside into it. The summary
leaves first and arrives last, so a mixed folder never looks complete. Until it arrives, every step
can be undone from what is on the disk: at once after an error, or by the next visitor after a kill.
"""

import contextlib
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bogiefem.core.errors import InputError

SUMMARY = "summary.json"
_PREFIX = ".partial-bogiefem-"
_OUR_NAMES = re.compile(r"[\w+-]+\.(vtu|png|html)")


@contextlib.contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Gives a folder for the new files. Their summary, which lists them, is to be written last."""
    folder.mkdir(parents=True, exist_ok=True)
    with _alone_in(folder):
        _undo_unfinished(folder)
        earlier = listed_files(folder)
        staging = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
        try:
            (staging / "draft").mkdir()
            (staging / "old").mkdir()
            yield staging / "draft"
            new = (staging / "draft").rename(staging / "new")
            _move([SUMMARY, *earlier], folder, staging / "old")
            names = listed_files(new)
            for name in names:
                _keep_aside(folder / name)
            _move([*names, SUMMARY], new, folder)
        finally:
            _undo_unfinished(folder)


def recover(folder: Path) -> None:
    """Puts back the result that a killed run was replacing, and clears away its leavings."""
    if any(folder.glob(f"{_PREFIX}*")):
        with _alone_in(folder):
            _undo_unfinished(folder)


def listed_files(folder: Path) -> list[str]:
    """What the folder's summary says that we wrote. Nothing else is ever deleted."""
    path = folder / SUMMARY
    if not path.exists():
        return []
    try:
        summary = json.loads(path.read_text(encoding="utf-8"))
        if "bogiefem" in summary["versions"]:
            names = [name for case in summary["cases"] for name in case["files"]]
            return [name for name in names + summary.get("files", []) if _OUR_NAMES.fullmatch(name)]
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(f"{path} is not a result of bogiefem. Move it, or choose another folder.")


def _undo_unfinished(folder: Path) -> None:
    for staging in folder.glob(f"{_PREFIX}*"):
        new, old = staging / "new", staging / "old"
        if (new / SUMMARY).exists():
            _move([name for name in listed_files(new) if not (new / name).exists()], folder, new)
            _move([*listed_files(old), SUMMARY], old, folder)
            (new / SUMMARY).unlink()  # first, or a half-deleted folder would read as half-moved
        shutil.rmtree(staging)


def _move(names: list[str], source: Path, target: Path) -> None:
    for name in names:
        if (source / name).is_file():
            (source / name).replace(target / name)


def _keep_aside(path: Path) -> None:
    """A file that we did not write, with a name that we need, becomes NAME.bak."""
    kept = path
    while os.path.lexists(kept):
        kept = kept.with_name(f"{kept.name}.bak")
    if kept != path:
        path.rename(kept)


@contextlib.contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Waits for another run that is writing here. The system drops a killed run's lock."""
    with contextlib.ExitStack() as held:
        if sys.platform != "win32":
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            held.callback(os.close, handle)
            with contextlib.suppress(OSError):  # some network drives have no locks
                fcntl.flock(handle, fcntl.LOCK_EX)
        yield
