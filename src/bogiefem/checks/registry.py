"""The kinds of check, and what follows from their list."""

import importlib
from typing import TYPE_CHECKING, Any

from pydantic import create_model

from bogiefem.checks.kind import CheckKind, Stored
from bogiefem.stresses.criteria import StressCriteria

# Each folder has a module `kind` with a `KIND`. A kind sees the findings of those before it.
_FOLDERS = (
    "strength",
    "deflection",
    "comparison",
    "fatigue",
    "welds",
    "limit_load",
    "vibration",
    "buckling",
    "buckling_screen",
    "history_screen",
)

KINDS: tuple[CheckKind[Any, Any], ...] = tuple(
    importlib.import_module(f"{__package__}.{folder}.kind").KIND for folder in _FOLDERS
)
QUANTITIES = {quantity.name: quantity for kind in KINDS for quantity in kind.quantities}

if TYPE_CHECKING:
    Criteria = StressCriteria
else:
    _tables = dict.fromkeys(kind.criteria for kind in KINDS)
    Criteria = create_model(
        "Criteria",
        __base__=tuple(reversed(_tables)),
        __doc__="The [checks] table: the keys of all the kinds.",
        __module__=__name__,
    )


def field_limits(summary: Stored) -> dict[str, float | None]:
    return {name: limit for kind in KINDS for name, limit in kind.field_limits(summary).items()}
