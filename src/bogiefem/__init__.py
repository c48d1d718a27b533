"""Open strength analysis for rail running gear: from vehicle data to a verdict.

    result = bogiefem.run(bogiefem.load_study("link.toml"))

The names in `__all__` are the public interface. They load on first use, to keep start-up fast.
"""

import importlib
from typing import TYPE_CHECKING, Any

from bogiefem.core.errors import BogiefemError, InputError, RunError

if TYPE_CHECKING:
    from bogiefem.core.verdicts import Verdict
    from bogiefem.pipeline.analysis import run
    from bogiefem.pipeline.plan import calculate
    from bogiefem.pipeline.study import Study
    from bogiefem.pipeline.study_file import load_study
    from bogiefem.results.result import Result

__all__ = [
    "BogiefemError",
    "InputError",
    "Result",
    "RunError",
    "Study",
    "Verdict",
    "calculate",
    "load_study",
    "run",
]

_HOMES = {
    "Result": "results.result",
    "Study": "pipeline.study",
    "Verdict": "core.verdicts",
    "calculate": "pipeline.plan",
    "load_study": "pipeline.study_file",
    "run": "pipeline.analysis",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'bogiefem' has no attribute '{name}'")
    return getattr(importlib.import_module(f"bogiefem.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
