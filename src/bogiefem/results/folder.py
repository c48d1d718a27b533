"""The result folder: summary.json, and a VTU and a PNG a case."""

import json
import re
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from bogiefem.errors import InputError, RunError
from bogiefem.results.pictures import draw_cases
from bogiefem.results.result import Result
from bogiefem.results.vtu import write_vtu

SUMMARY = "summary.json"
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def require_usable(folder: Path) -> None:
    """Finds out before a long run that its results could not be written."""
    _earlier_files(folder)
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror}. Choose another folder."
        ) from None


def write(result: Result, folder: Path, *, pictures: bool) -> Result:
    """Replaces an earlier result only once the new one is whole. Returns it as it was written."""
    earlier = _earlier_files(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as staging:
            result, files = _write_files(result, Path(staging), pictures)
            # The summary goes first and comes last, so that a mixed folder never looks complete.
            for name in (SUMMARY, *earlier):
                (folder / name).unlink(missing_ok=True)
            for name in (*files, SUMMARY):
                Path(staging, name).replace(folder / name)
    except OSError as error:
        raise RunError(
            f"cannot write to {folder}: {error.strerror}. Free some space or choose another folder."
        ) from None
    return result


def file_stems(names: Iterable[str]) -> list[str]:
    """Safe file names, distinct even where the file system ignores case."""
    stems: list[str] = []
    for name in names:
        base = re.sub(r"[^\w+-]+", "_", name)[:50].strip("_") or "case"
        stem, count = f"{base}_" if _RESERVED_ON_WINDOWS.fullmatch(base) else base, 1
        while stem.casefold() in map(str.casefold, stems):
            count += 1
            stem = f"{base}_{count}"
        stems.append(stem)
    return stems


def _write_files(result: Result, folder: Path, pictures: bool) -> tuple[Result, list[str]]:
    stems = file_stems(case.name for case in result.cases)
    suffixes = [".vtu"]
    if result.mesh is not None:
        for case, stem in zip(result.cases, stems, strict=True):
            write_vtu(folder / f"{stem}.vtu", result.mesh, case)
        if pictures:
            try:
                draw_cases(result, [folder / f"{stem}.png" for stem in stems])
            except RunError as error:
                result = replace(result, warnings=(*result.warnings, f"No pictures: {error}"))
            else:
                suffixes.append(".png")
    files = [[stem + suffix for suffix in suffixes] for stem in stems]
    summary = result.summary()
    for entry, names in zip(summary["cases"], files, strict=True):
        entry["files"] = names
    text = json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False)
    (folder / SUMMARY).write_text(text + "\n", encoding="utf-8")
    return result, [name for names in files for name in names]


def _earlier_files(folder: Path) -> list[str]:
    """What an earlier run wrote here. Nothing else is ever deleted."""
    path = folder / SUMMARY
    if not path.exists():
        return []
    try:
        summary = json.loads(path.read_text(encoding="utf-8"))
        if "bogiefem" in summary["versions"]:
            names = [name for case in summary["cases"] for name in case["files"]]
            return [name for name in names if re.fullmatch(r"[\w+-]+\.(vtu|png)", name)]
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(f"{path} is not a result of bogiefem. Move it, or choose another folder.")
