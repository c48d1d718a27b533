"""What is screened."""

from dataclasses import dataclass

from bogiefem.checks.fatigue.histories.load_history import LoadHistory


@dataclass(frozen=True)
class Screened:
    histories: tuple[LoadHistory, ...]
    steady: str | None
    is_guided: bool  # and so cannot buckle
