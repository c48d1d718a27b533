"""The result folder: summary.json, report.html, and a VTU and a PNG a case."""

import json
import re
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from bogiefem.errors import InputError, RunError
from bogiefem.results import many_cases, staging
from bogiefem.results.pictures import Pictures, draw
from bogiefem.results.result import Result
from bogiefem.results.vtu import write_vtu

SUMMARY = staging.SUMMARY
REPORT = "report.html"
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def require_usable(folder: Path) -> None:
    """Finds out before a long run that its results could not be written."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    try:
        tempfile.TemporaryFile(dir=existing).close()
        staging.recover(folder)
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror}. Choose another folder."
        ) from None
    staging.listed_files(folder)


def write(result: Result, folder: Path, *, pictures: bool) -> Result:
    """Replaces an earlier result only once the new one is whole. Returns it as it was written.

    Without `pictures` there is no report either.
    """
    drawn, report = Pictures(), None
    if pictures:
        from bogiefem.results.report.page import render  # loads Matplotlib

        try:
            drawn = draw(result)
        except (RunError, OSError) as error:
            result = replace(result, warnings=(*result.warnings, f"No pictures: {error}"))
        report = render(result, drawn)
    try:
        with staging.replacing(folder) as draft:
            _write_files(result, drawn, report, draft)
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


def _write_files(result: Result, drawn: Pictures, report: str | None, folder: Path) -> None:
    summary = result.summary() | {"files": [] if report is None else [REPORT]}
    if report is not None:
        (folder / REPORT).write_bytes(report.encode())
    *stems, envelope = file_stems([*(case.name for case in result.cases), "envelope"])
    kept = many_cases.cases_with_files(result)
    if len(kept) < len(stems):
        summary["envelope"] = f"{envelope}.vtu"
        summary["files"].append(summary["envelope"])
        many_cases.write_envelope(folder / summary["envelope"], result)
    for case, entry, stem in zip(result.cases, summary["cases"], stems, strict=True):
        assert result.mesh is not None
        entry["files"] = [f"{stem}.vtu"] if case.name in kept else []
        if case.name in kept:
            write_vtu(folder / f"{stem}.vtu", result.mesh, case)
        if case.name in drawn.cases:
            entry["files"].append(f"{stem}.png")
            (folder / f"{stem}.png").write_bytes(drawn.cases[case.name].png)
    text = json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False)
    (folder / SUMMARY).write_text(text + "\n", encoding="utf-8")
