"""The record, in a result folder, of what the result was computed from."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from bogiefem.core.errors import RunError
from bogiefem.results.folder import REPORT, SUMMARY
from bogiefem.runtime import fingerprints
from bogiefem.runtime.atomic_writes import write_whole
from bogiefem.runtime.fingerprints import Digests

OUTDATED = "OUTDATED.txt"
_STAMP = ".stamp.json"
_FORMAT = 1
_NOTICE = (
    "The results in this folder are from an earlier run of bogiefem.\n"
    "A later run into this folder has not finished. Run the study again before you rely on them.\n"
)


@dataclass(frozen=True)
class Stamp:
    source: str  # the study file
    tools: dict[str, str]
    inputs: Digests
    report: bool
    printout: str  # what the terminal showed, with its colours


def write(folder: Path, stamp: Stamp) -> None:
    summary = read_summary(folder) or {}
    names = [REPORT, *(name for case in summary.get("cases", ()) for name in case["files"])]
    names += summary.get("files", ())
    record = {
        "format": _FORMAT,
        "summary": fingerprints.of_file(folder / SUMMARY),
        "sizes": {name: size for name in names if (size := _size(folder / name))},
        "stamp": asdict(stamp),
    }
    write_whole(folder / _STAMP, json.dumps(record, indent=1))


def read(folder: Path) -> Stamp | None:
    """None unless the result is still the one that was stamped, and has all its files."""
    try:
        record = json.loads((folder / _STAMP).read_bytes())
        is_whole = (
            record["format"] == _FORMAT
            and record["summary"] == fingerprints.of_file(folder / SUMMARY)
            and all(_size(folder / name) == size for name, size in record["sizes"].items())
        )
        return Stamp(**record["stamp"]) if is_whole else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def read_summary(folder: Path) -> dict[str, Any] | None:
    try:
        summary: dict[str, Any] = json.loads((folder / SUMMARY).read_bytes())
        return summary if "bogiefem" in summary["versions"] else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def mark_outdated(folder: Path) -> None:
    """Keeps an earlier result, but says that it is no longer the answer."""
    if read_summary(folder) and not is_outdated(folder):
        try:
            (folder / OUTDATED).touch()  # an empty file fits even on a full disk
        except OSError as error:
            raise RunError(f"cannot write to {folder}: {error.strerror}. Choose another.") from None
        write_whole(folder / OUTDATED, _NOTICE)


def is_outdated(folder: Path) -> bool:
    return (folder / OUTDATED).exists()


def mark_current(folder: Path) -> None:
    notice = folder / OUTDATED
    try:
        if notice.exists() and notice.read_bytes() in (b"", _NOTICE.encode()):
            notice.unlink()
    except OSError as error:
        raise RunError(f"cannot remove {notice}: {error.strerror}. Remove it.") from None


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0
