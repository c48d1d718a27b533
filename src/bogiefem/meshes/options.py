"""The [mesh] table."""

from typing import Annotated

from pydantic import Field, StrictBool, field_validator

from bogiefem.tables import Length, Number, Table


class MeshOptions(Table):
    size: Length | None = None  # the largest element; each part has its own default
    per_circle: Annotated[Number, Field(ge=6, le=200)] = 10  # elements a full turn of any radius
    refine: StrictBool = False

    @field_validator("refine")
    @classmethod
    def _one_mesh_only(cls, refine: bool) -> bool:
        if refine:
            raise ValueError(
                "this version solves on one mesh and cannot refine it. "
                "Remove the key, and compare runs with a smaller size and a larger per_circle"
            )
        return refine
