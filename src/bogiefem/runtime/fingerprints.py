"""Digests that tell whether anything that a stored answer depends on has changed."""

import functools
import hashlib
import json
import sys
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

Digests = dict[str, str]  # by the path of the file

PACKAGE = Path(__file__).parent.parent
_LIBRARIES = ("gmsh", "scikit-fem", "numpy", "scipy", "meshio")


def of_data(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def of_file(path: str | Path) -> str:
    """Of a file's content, or of the names in a folder. Being absent is a state like any other."""
    path = Path(path)
    try:
        if path.is_dir():
            return of_data(sorted(entry.name for entry in path.iterdir()))
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        pass
    return "absent"


def unchanged(digests: Mapping[str, str]) -> bool:
    return all(of_file(path) == digest for path, digest in digests.items())


@functools.cache
def tools() -> dict[str, str]:
    """The versions. Our own number stays the same over many commits, so our source counts too."""
    source = {
        path.relative_to(PACKAGE).as_posix(): of_file(path)
        for path in PACKAGE.rglob("*.*")
        if path.parent.name not in ("__pycache__", "examples")
    }
    return {name: version(name) for name in _LIBRARIES} | {
        "bogiefem": f"{version('bogiefem')}+{of_data(source)[:16]}",
        "python": f"{sys.version_info.major}.{sys.version_info.minor}",
    }
