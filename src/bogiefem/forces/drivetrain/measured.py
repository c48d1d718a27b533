"""A shaft's or a coupling's stiffness, from the result of its own FE study."""

import json
from dataclasses import dataclass
from pathlib import Path

STIFFNESS, INERTIA = "Torsional stiffness", "Polar inertia"  # among the result's comparisons
_OUTDATED = "OUTDATED.txt"  # a run into the folder that did not finish leaves this


@dataclass(frozen=True)
class MeasuredShaft:
    title: str
    stiffness: float  # N·m/rad
    inertia: float | None  # kg·m², of a shaft
    is_converged: bool


def read_shaft(path: Path) -> MeasuredShaft:
    """From a summary.json. Raises ValueError with a message for the user."""
    if (path.parent / _OUTDATED).exists():
        raise ValueError(f"{path} is outdated. Run the shaft's study again")
    try:
        summary = json.loads(path.read_bytes())
        found = {each["name"]: float(each["fe"]) for each in summary["comparisons"]}
        converged = bool(summary["convergence"]["converged"])
        return MeasuredShaft(str(summary["title"]), found[STIFFNESS], found.get(INERTIA), converged)
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(
            f"{path} is not the result of a shaft under a torque. Run a study with a part of kind "
            '"shaft" or "coupling" and [forces], and name its summary.json'
        ) from None
