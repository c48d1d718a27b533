"""The [[bodies]] of a study."""

from typing import Self

from pydantic import StrictInt, model_validator

from bogiefem.core.tables import Name, Point, Table
from bogiefem.materials import MaterialTable

PART = "part"  # the name of the one body of a study that lists none


class BodyTable(Table):
    name: Name
    near: Point | None = None  # a point inside it
    solid: StrictInt | str | tuple[StrictInt | str, ...] | None = None  # a list is fused
    material: MaterialTable | None = None  # in place of [material]

    @model_validator(mode="after")
    def _chosen_one_way(self) -> Self:
        if self.near is not None and self.solid is not None:
            raise ValueError("give a point `near` that lies inside it, or its `solid`, not both")
        return self
