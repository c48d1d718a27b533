"""The wagon's loads on one spring set, and the travel that the bogie leaves the set."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.tables import Count, Factor, Gap, Length, Mass, Symbol, Table, Unit
from bogiefem.core.units import GRAVITY
from bogiefem.forces.terms import Term, largest, smallest

g = Term(GRAVITY, "g")


class Wagon(Table):
    tare: Annotated[Mass, Symbol("m_tare")]
    payload: Annotated[float, Unit("kg"), Field(ge=0), Symbol("m_load")]
    unsprung_mass: Annotated[Mass, Symbol("m_u")]
    spring_sets: Annotated[Count, Symbol("i")]
    dynamic_allowance: Annotated[Factor, Field(le=1), Symbol("κ")]

    @model_validator(mode="after")
    def _has_a_body(self) -> Self:
        if self.unsprung_mass >= self.tare:
            raise ValueError("unsprung_mass must be less than tare. A bare mass is in kg")
        return self

    @property
    def empty_force(self) -> float:
        """On one set [N]."""
        return (self.tare - self.unsprung_mass) * g / self.spring_sets

    @property
    def laden_force(self) -> float:
        return (self.tare + self.payload - self.unsprung_mass) * g / self.spring_sets

    def cycle(self, force: float) -> tuple[float, float]:
        """The lowest and highest force while running [N]."""
        return force * (1 - self.dynamic_allowance), force * (1 + self.dynamic_allowance)

    def part_load(self, knee_force: float, empty: float, laden: float) -> float:
        """The load whose whole cycle the outer spring just bears alone [N].

        Only this one can be worse for that spring than the full load.
        """
        return smallest(largest(knee_force / (1 + self.dynamic_allowance), empty), laden)


class Travel(Table):
    """`engagement` and `stop` are compressions of the outer spring."""

    engagement: Annotated[Length, Symbol("s_e")]
    stop: Annotated[Length, Symbol("s_stop")]
    lateral: Annotated[Gap, Symbol("s_Q")]
    seating_coefficient: Annotated[Factor, Field(ge=0.5, le=2), Symbol("ν")]

    @model_validator(mode="after")
    def _engages(self) -> Self:
        if self.engagement >= self.stop:
            raise ValueError("engagement must be less than stop, or the inner spring never acts")
        return self
