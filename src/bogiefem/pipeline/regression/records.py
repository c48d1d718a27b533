"""Turns result folders into the records of a baseline."""

import contextlib
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bogiefem.checks.kind import Watched
from bogiefem.checks.registry import KINDS
from bogiefem.core.errors import InputError
from bogiefem.pipeline.batch.outcome import Figures
from bogiefem.pipeline.batch.reporting import overview
from bogiefem.pipeline.batch.reporting.findings import by_label
from bogiefem.pipeline.batch.reporting.table import NOT_RUN, rounded
from bogiefem.pipeline.batch.storing import stamp
from bogiefem.pipeline.regression.baseline import Entry, Record
from bogiefem.results.folder import SUMMARY
from bogiefem.runtime import fingerprints


def records_in(results: Path, home: Path) -> dict[str, Record]:
    """Of one result folder or of those in it, for a baseline that will lie in `home`."""
    batch = overview.read(results) or {"rows": []}
    folders = {summary.parent.name: summary.parent for summary in results.glob(f"*/{SUMMARY}")}
    if batch["rows"]:  # a study that was deleted leaves its last result behind
        for name in folders.keys() - {row["study"] for row in batch["rows"]}:
            if (found := stamp.read(folders[name])) and not Path(found.source).exists():
                del folders[name]
    if (results / SUMMARY).exists():
        found = stamp.read(results)
        name = Path(found.source).stem if found else results.resolve().name
        if name in folders:
            raise InputError(f"{results} holds two results of '{name}'. Remove the older one.")
        folders[name] = results
    unfinished = {row["study"] for row in batch["rows"] if row["verdict"] == NOT_RUN}
    unfinished |= {name for name, folder in folders.items() if stamp.is_outdated(folder)}
    if unfinished:
        raise InputError(
            f"the last run of {', '.join(sorted(unfinished))} into {results} did not finish. "
            "Run again until every study has a result."
        )
    if not folders:
        raise InputError(f"there is no result in {results}. Write some with `bogiefem run -o DIR`.")
    return {name: record_of(folders[name], home) for name in sorted(folders)}


def record_of(folder: Path, home: Path) -> Record:
    summary, found = stamp.read_summary(folder), stamp.read(folder)
    if summary is None:
        raise InputError(f"{folder / SUMMARY} is not a result of bogiefem. Move it, or run again.")
    entries = {
        label: Entry(
            value=_stored(check.value),
            limit=_stored(check.limit),
            unit=check.unit,
            verdict=check.verdict,
            kind=check.kind,
            limit_is=check.limit_is,
            error=round(check.error, 4) if math.isfinite(check.error or 0) else 0,
        )
        for label, check in by_label(Figures.of(summary).checks).items()
    }
    for kind in KINDS:
        for label, watched in kind.watched(summary).items():
            entries.setdefault(label, _without_limit(watched))
    criteria = summary["study"]["checks"]
    file = None
    with contextlib.suppress(ValueError):  # on Windows there is no way from one drive to another
        file = Path(os.path.relpath(found.source, home)).as_posix() if found else None
    return Record(
        file=file,
        design=_design(summary["study"], found),
        unknowns=summary["mesh"] and summary["mesh"]["dofs"],
        versions=summary["versions"],
        exemptions=tuple(each for kind in KINDS for each in kind.exemptions(criteria)),
        checks=entries,
    )


def with_own_tolerances(new: dict[str, Record], old: dict[str, Record]) -> dict[str, Record]:
    """Carries over the tolerances that a user has given to single checks."""
    for name in new.keys() & old.keys():
        checks = new[name].checks
        for label in checks.keys() & old[name].checks.keys():
            tolerance = old[name].checks[label].tolerance
            checks[label] = checks[label].model_copy(update={"tolerance": tolerance})
    return new


def _stored(value: float) -> float | None:
    return rounded(float(value)) if math.isfinite(value) else None


def _without_limit(watched: Watched) -> Entry:
    return Entry(
        value=_stored(watched.value),
        unit=watched.unit,
        kind=watched.quantity,
        limit_is="minimum" if watched.is_minimum else "maximum",
        error=round(watched.error, 4),
    )


def _design(study: dict[str, Any], found: stamp.Stamp | None) -> str:
    """The same wherever the study's files lie."""
    design = {key: item for key, item in study.items() if key not in ("title", "mesh", "checks")}
    for kind in KINDS:
        design |= _with_contents(kind.loads_among(study["checks"]), found.inputs if found else {})
    if "file" in design.get("part", ()):
        content = sorted(set(found.inputs.values())) if found else "unknown"
        design["part"] = design["part"] | {"file": content}
    if "bodies" in design:
        design["bodies"] = [_with_table_content(body, found) for body in design["bodies"]]
    return fingerprints.of_data(_with_table_content(design, found))[:12]


def _with_contents(data: Any, digests: Mapping[str, str]) -> Any:
    """With the digest of each file in place of its name."""
    if isinstance(data, Mapping):
        return {key: _with_contents(item, digests) for key, item in data.items()}
    if isinstance(data, list):
        return [_with_contents(item, digests) for item in data]
    return digests.get(data, data) if isinstance(data, str) else data


def _with_table_content(owner: dict[str, Any], found: stamp.Stamp | None) -> dict[str, Any]:
    """A study or a body, with the digest of its table of grades in place of that file's name."""
    if table := owner.get("material", {}).get("table"):
        return owner | {
            "material": owner["material"] | {"table": found and found.inputs.get(table)}
        }
    return owner
