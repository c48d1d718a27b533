"""The result folder: summary.json, report.html, and a VTU and a PNG a case or layer."""

import json
import re
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bogiefem.core.errors import InputError, RunError
from bogiefem.results import many_cases, staging
from bogiefem.results.fields import Arrays, envelope
from bogiefem.results.result import Result
from bogiefem.results.vtu import point_arrays
from bogiefem.results.vtu_file import Vtu, vtu_files, write_vtu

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


@dataclass(frozen=True)
class Renderings:
    """What has been made of a result, apart from its summary."""

    fields: Mapping[str | None, Vtu]  # as from `field_files`
    report: str | None = None
    pictures: Mapping[str, bytes] = field(default_factory=dict)  # PNG, by case or layer
    charts: Mapping[str, bytes] = field(default_factory=dict)  # PNG, by the stem of the file


def field_files(result: Result) -> dict[str | None, Vtu]:
    """By case or layer. If some cases get none, None has the worst of each field over all."""
    if result.mesh is None:
        return {}
    kept, fields = many_cases.cases_with_files(result), dict[str | None, Arrays]()
    fields |= {case.name: point_arrays(case) for case in result.cases if case.name in kept}
    if len(kept) < len(result.cases):
        fields[None] = envelope(map(point_arrays, result.cases))
    fields |= {layer.name: layer.arrays for layer in result.layers}
    return dict(zip(fields, vtu_files(result.mesh, fields.values()), strict=True))


def write(result: Result, folder: Path, renderings: Renderings) -> None:
    """Replaces an earlier result only once the new one is whole."""
    try:
        with staging.replacing(folder) as draft:
            _write_files(result, renderings, draft)
    except OSError as error:
        raise RunError(
            f"cannot write to {folder}: {error.strerror}. Free some space or choose another folder."
        ) from None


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


def _write_files(result: Result, renderings: Renderings, folder: Path) -> None:
    report, pictures = renderings.report, renderings.pictures
    summary = result.summary() | {"files": [] if report is None else [REPORT]}
    if report is not None:
        (folder / REPORT).write_bytes(report.encode())
    fields = renderings.fields
    names = [*(case.name for case in result.cases), *(layer.name for layer in result.layers)]
    *stems, of_envelope = file_stems([*names, *renderings.charts, "envelope"])
    if None in fields:
        summary["envelope"] = f"{of_envelope}.vtu"
        summary["files"].append(summary["envelope"])
        write_vtu(folder / summary["envelope"], fields[None])
    for name, entry, stem in zip(names, summary["cases"] + summary["layers"], stems, strict=False):
        entry["files"] = [f"{stem}.vtu"] if name in fields else []
        if name in fields:
            write_vtu(folder / f"{stem}.vtu", fields[name])
        if name in pictures:
            entry["files"].append(f"{stem}.png")
            (folder / f"{stem}.png").write_bytes(pictures[name])
    summary["files"] += [name for entry in summary["layers"] for name in entry["files"]]
    for stem, png in zip(stems[len(names) :], renderings.charts.values(), strict=True):
        summary["files"].append(f"{stem}.png")
        (folder / f"{stem}.png").write_bytes(png)
    text = json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False)
    (folder / SUMMARY).write_text(text + "\n", encoding="utf-8")
