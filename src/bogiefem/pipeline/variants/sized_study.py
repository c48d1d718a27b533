"""Writes a study again with other values, and keeps its comments."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from bogiefem.core.errors import InputError
from bogiefem.pipeline.batch.storing.inputs import named_files
from bogiefem.pipeline.study_file import load_study, read_text, set_value
from bogiefem.runtime import fingerprints
from bogiefem.runtime.atomic_writes import write_whole


def require_free(target: Path, source: Path) -> None:
    """Only what an earlier search wrote may be replaced, and only if nobody has edited it."""
    if not target.exists():
        return
    with contextlib.suppress(InputError):
        first, _, rest = read_text(target).partition("\n")
        if first == _first_line(rest) and target.resolve() != source.resolve():
            return
    raise InputError(f"{target} exists. Move it, or choose another name with --write.")


def write(source: Path, overrides: Mapping[str, Any], target: Path) -> None:
    require_free(target, source)
    study = load_study(source, overrides)
    document = tomlkit.parse(read_text(source).replace("\r\n", "\n"))
    files = {key: _seen_from(target, file) for key, file in named_files(study).items()}
    for key, value in {"title": study.title, **overrides, **files}.items():
        set_value(document, key, value)
    text = tomlkit.dumps(document)
    write_whole(target, f"{_first_line(text)}\n{text}")


def _first_line(rest: str) -> str:
    return f"# Written by `bogiefem size` ({fingerprints.of_data(rest)[:8]})."


def _seen_from(target: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, target.parent.resolve())).as_posix()
    except ValueError:  # on another drive
        return file.as_posix()
