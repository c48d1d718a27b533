"""Reads a result folder back. A case's fields are read when they are asked for."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyvista

from bogiefem.checks.registry import field_limits
from bogiefem.core.errors import InputError
from bogiefem.core.verdicts import Verdict, worst
from bogiefem.results import staging
from bogiefem.results.fields import CASE_FIELDS, FIELDS, Arrays, envelope
from bogiefem.results.result import FORMAT

_AGAIN = "Run the study again."


class StoredResult:
    def __init__(self, folder: Path) -> None:
        summary = _summary_in(folder)
        self.title: str = summary["title"]
        self.limits = field_limits(summary)
        self._cases = {case["name"]: case for case in summary["cases"]}
        self._folder, self._checks = folder, summary["checks"]
        self.names = [name for name, case in self._cases.items() if case["files"]]
        self.case_count, self._envelope_file = len(self._cases), summary.get("envelope", "")
        self.layers: dict[str, dict[str, Any]] = {
            each["name"]: each for each in summary.get("layers", ())
        }
        first = self._grid(self.names[0])
        self.nodes = np.array(first.points, dtype=float)
        self.tets = np.array(first.cell_connectivity, dtype=np.intp).reshape(-1, 10)
        names = [body["name"] for body in summary.get("bodies", ())]
        numbers = first["body"] if names else np.zeros(0)
        ends = np.searchsorted(numbers, np.arange(len(names) + 1) + 0.5)
        self.bodies = {name: slice(*ends[i : i + 2]) for i, name in enumerate(names)}  # their nodes

    def arrays(self, case: str | None) -> Arrays:
        grid = self._grid(case)
        if not np.array_equal(grid.points, self.nodes):
            raise InputError(f"the files in {self._folder} are of different runs. {_AGAIN}")
        return {name: np.array(array, dtype=float) for name, array in grid.point_data.items()}

    def layer_with(self, field: str) -> str | None:
        """The first, if the field is one that only layers have."""
        layers = self.layers if field in FIELDS.keys() - CASE_FIELDS.keys() else ()
        return next((name for name in layers if field in self._grid(name).point_data), None)

    @cached_property
    def envelope(self) -> Arrays:
        return self.arrays(None) if self._envelope_file else envelope(map(self.arrays, self.names))

    def limit(self, field: str, case: str | None, body: str | None = None) -> float | None:
        """A case, and a body in it, may have an allowable stress of its own."""
        cases = [self._cases[case]] if case in self._cases else self._cases.values()
        owners = [b for c in cases for b in c["bodies"] if b["name"] == body] if body else cases
        own = [each["allowable_mpa"] for each in owners if each.get("allowable_mpa")]
        return float(min(own)) if own and field == "von_mises" else self.limits.get(field)

    def verdict(self, case: str | None) -> Verdict:
        """Of one case's checks, or of the whole study."""
        return worst(Verdict(c["verdict"]) for c in self._checks if case in (None, c["case"]))

    def hot_spots(self, case: str | None) -> list[dict[str, Any]]:
        """The highest first, each with its case. For the envelope, the worst case at each place."""
        if case in self.layers:
            return list(self.layers[case].get("marks", ()))
        spots = [
            {"case": name} | spot
            for name in (self._cases if case is None else [case])
            for spot in self._cases[name].get("hot_spots") or [_peak(self._cases[name])]
        ]
        apart = 0.01 * np.linalg.norm(np.ptp(self.nodes, axis=0)) if case is None else -1
        kept: list[dict[str, Any]] = []
        for spot in sorted(spots, key=lambda spot: -spot["von_mises_mpa"]):
            if all(np.linalg.norm(np.subtract(spot["at_mm"], k["at_mm"])) > apart for k in kept):
                kept.append(spot)
        return kept

    def _grid(self, case: str | None) -> pyvista.UnstructuredGrid:
        entries = self._cases | self.layers
        file = self._envelope_file if case is None else entries[case]["files"][0]
        path = self._folder / Path(file).name
        if not path.is_file():
            raise InputError(f"{path} is missing. {_AGAIN}")
        try:
            grid = pyvista.UnstructuredGrid(path)
        except (OSError, ValueError, RuntimeError):
            grid = pyvista.UnstructuredGrid()
        if not any(field.array in grid.point_data for field in FIELDS.values()):
            raise InputError(f"{path} is damaged. {_AGAIN}")
        return grid


def _summary_in(folder: Path) -> dict[str, Any]:
    path = folder / staging.SUMMARY
    try:
        staging.recover(folder)
        summary: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        if summary["format"] > FORMAT:
            raise InputError(f"{path} was written by a later bogiefem. Upgrade this one.")
        if not [case["files"] for case in summary["cases"]]:
            raise InputError(f"{folder} holds a hand calculation, which has no part to show.")
    except FileNotFoundError:
        inner = sorted(found.parent for found in folder.glob(f"*/{staging.SUMMARY}"))
        cure = f"Choose one in it, such as {inner[0]}." if inner else "`bogiefem run` writes one."
        raise InputError(f"{folder} is not a result folder. {cure}") from None
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged, or is not a result of bogiefem. {_AGAIN}") from None
    return summary


def _peak(case: dict[str, Any]) -> dict[str, Any]:
    return {
        "von_mises_mpa": case["peak_von_mises_mpa"],
        "at_mm": case["peak_at_mm"],
        "singular": case["peak_singular"],
    }
