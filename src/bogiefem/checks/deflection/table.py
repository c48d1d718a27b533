"""The keys of [checks] that limit deflections."""

from typing import NamedTuple

from pydantic import Field

from bogiefem.core.tables import Length, Name
from bogiefem.stresses.criteria import StressCriteria


class DeflectionLimit(NamedTuple):
    face: str | None  # None is the whole part
    value: float  # [mm]


Limits = dict[str, DeflectionLimit]  # by the name of the check


class DeflectionCriteria(StressCriteria):
    max_deflection: Length | None = None
    max_deflection_on: dict[Name, Length] = Field(default_factory=dict)  # by face

    @property
    def deflection_limits(self) -> Limits:
        limits = [(None, self.max_deflection), *self.max_deflection_on.items()]
        return {
            f"deflection of {face}" if face else "deflection": DeflectionLimit(face, value)
            for face, value in limits
            if value is not None
        }
