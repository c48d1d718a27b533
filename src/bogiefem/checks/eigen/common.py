"""The table entries, fields and refusals that all eigenproblems share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import pydantic

from bogiefem.checks.display import Field, magnitudes
from bogiefem.core.errors import InputError
from bogiefem.core.tables import Count

if TYPE_CHECKING:
    from bogiefem.loadcases.model import Model

ModeCount = Annotated[Count, pydantic.Field(le=100)]
MODE_SHAPE = Field("mode shape", "", "mode_shape", magnitudes, is_shape=True)
MOST_PICTURES = 6  # of each kind of mode


def require_no_contact(one_way: Sequence[str]) -> None:
    """`one_way` is as `Loading` has it."""
    if one_way:
        raise InputError(
            f"modes are linear, and {one_way[0]} opens and closes. For vibration and buckling, "
            "run a study in which it is bonded, a spring, or a support that holds both ways."
        )


def require_linear_supports(model: Model) -> None:
    if model.supporting_contacts:
        raise InputError(
            "modes are linear, so the part cannot be held through a contact. "
            'For vibration and buckling, hold its bore with kind = "pinned" instead.'
        )
