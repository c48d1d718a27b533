"""Checks, their verdicts, and how several verdicts combine into one."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal


class Verdict(StrEnum):
    """Listed from best to worst."""

    PASS = "pass"
    INCONCLUSIVE = "inconclusive"
    FAIL = "fail"

    @property
    def exit_status(self) -> int:
        return {Verdict.PASS: 0, Verdict.FAIL: 1, Verdict.INCONCLUSIVE: 3}[self]


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on the whole. Nothing checked is nothing proven."""
    return max(verdicts, key=list(Verdict).index, default=Verdict.INCONCLUSIVE)


@dataclass(frozen=True)
class Limit:
    """The most that a value may be or, with `is_minimum`, the least."""

    value: float
    is_minimum: bool = False

    def utilisation(self, value: float) -> float:
        """The share of the limit that is used: above 1 is a failure, either way round."""
        if not self.is_minimum:
            return value / self.value
        return self.value / value if value > 0 else math.inf

    def verdict(self, value: float) -> Verdict:
        return Verdict.PASS if self.utilisation(value) <= 1 else Verdict.FAIL


@dataclass(frozen=True)
class Check:
    """A value judged against its limit. `case` is None for a check of the hand calculation."""

    name: str
    case: str | None
    value: float
    limit: float
    unit: str
    utilisation: float
    verdict: Verdict
    note: str = ""
    kind: str = "hand"  # or the name of a quantity that FE judges
    limit_is: Literal["maximum", "minimum"] = "maximum"
    error: float = 0.0  # of an FE value: estimated, and relative
    body: str | None = None  # of an assembly, if the check is of that alone

    @classmethod
    def against(
        cls, limit: Limit, name: str, case: str | None, value: float, unit: str, kind: str = "hand"
    ) -> "Check":
        return cls(
            name,
            case,
            float(value),
            float(limit.value),
            unit,
            float(limit.utilisation(value)),
            limit.verdict(value),
            kind=kind,
            limit_is="minimum" if limit.is_minimum else "maximum",
        )

    @property
    def label(self) -> str:
        return f"{self.name}, {self.case}" if self.case else self.name


def governing(checks: Sequence[Check]) -> Check | None:
    """The most used of the checks that give the verdict. For a pass, FE's own checks come first."""
    verdict = worst(check.verdict for check in checks)
    deciding = [check for check in checks if check.verdict is verdict]
    if verdict is Verdict.PASS:
        deciding = [c for c in deciding if c.kind not in ("hand", "agreement")] or deciding
    return max(deciding, key=lambda check: check.utilisation, default=None)
