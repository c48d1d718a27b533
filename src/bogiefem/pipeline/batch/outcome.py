"""What became of a job: small enough to keep for thousands of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any, Self

from bogiefem.core import verdicts
from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.pipeline.batch.jobs import Job

# A study that did not run matters more than any verdict, and a failure more than a doubt.
_EXIT_STATUS_FROM_BEST = (0, 3, 1, 2, 4)


@dataclass(frozen=True)
class Figures:
    """The main figures of a summary. A hand calculation has no mass, stress or deflection."""

    title: str
    checks: tuple[Check, ...]
    values: dict[str, tuple[float, str]]  # of the hand calculation, by symbol, with their units
    mass_kg: float | None
    peak_mpa: float | None
    deflection_mm: float | None
    convergence: str | None  # a sentence

    @classmethod
    def of(cls, summary: dict[str, Any]) -> Self:
        cases = summary["cases"]
        return cls(
            summary["title"],
            tuple(map(_read_check, summary["checks"])),
            {
                line["symbol"]: (_number(line["value"]), line["unit"])
                for line in summary["calculation"]
            },
            summary["mass_kg"],
            max((case["peak_von_mises_mpa"] for case in cases), default=None),
            max((case["max_deflection_mm"] for case in cases), default=None),
            summary["convergence"] and summary["convergence"]["outcome"],
        )

    @property
    def verdict(self) -> Verdict:
        return verdicts.worst(check.verdict for check in self.checks)

    @property
    def governing(self) -> Check | None:
        return verdicts.governing(self.checks)


@dataclass(frozen=True)
class Outcome:
    """Has figures only if the job's folder holds the result of exactly this job."""

    job: Job
    figures: Figures | None = None
    error: BogiefemError = field(default_factory=lambda: RunError("the run has not finished."))
    reused: bool = False

    @property
    def exit_status(self) -> int:
        return self.figures.verdict.exit_status if self.figures else self.error.exit_status

    @property
    def reason(self) -> str:
        """Why there are no figures, without the study's path."""
        return str(self.error).replace(f"{self.job.path}: ", "")


def worst_status(statuses: Iterable[int]) -> int:
    return max(statuses, key=_EXIT_STATUS_FROM_BEST.index)


def _read_check(entry: dict[str, Any]) -> Check:
    stored = {f.name: entry[f.name] for f in fields(Check) if f.name in entry}
    stored |= {key: _number(entry[key]) for key in ("value", "limit", "utilisation")}
    return Check(**stored | {"verdict": Verdict(entry["verdict"])})


def _number(stored: float | None) -> float:
    return math.inf if stored is None else stored
