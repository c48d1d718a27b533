"""The [checks] table."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from bogiefem.checks.buckling.table import Buckling, Vibration
from bogiefem.checks.fatigue.table import Fatigue
from bogiefem.core.tables import Factor, Length, Name, SafetyFactor, Symbol, Table
from bogiefem.stresses.criteria import Exclude

__all__ = ["Criteria", "Exclude"]


class Criteria(Table):
    safety_factor: Annotated[SafetyFactor, Symbol("S")] = 1.5
    pulsating_factor: Annotated[Factor, Field(le=1), Symbol("c_II")] = 1.0
    max_deflection: Length | None = None
    max_deflection_on: dict[Name, Length] = Field(default_factory=dict)  # by face
    singular: Literal["inconclusive", "structural"] = "inconclusive"  # how such a peak is judged
    exclude: tuple[Exclude, ...] = ()
    fatigue: Fatigue | None = None
    vibration: Vibration | None = None
    buckling: Buckling | None = None
    guided: StrictBool = False  # true: neighbours keep the part from buckling
