"""The [checks] table."""

from typing import Annotated

from pydantic import Field

from bogiefem.tables import Factor, Length, Name, SafetyFactor, Symbol, Table


class Criteria(Table):
    safety_factor: Annotated[SafetyFactor, Symbol("S")] = 1.5
    pulsating_factor: Annotated[Factor, Field(le=1), Symbol("c_II")] = 1.0
    max_deflection: Length | None = None
    max_deflection_on: dict[Name, Length] = Field(default_factory=dict)  # by face
