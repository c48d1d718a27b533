"""What is asked of the springs that are to be designed, and the rates that follow from it."""

import math
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from bogiefem.core.errors import InputError
from bogiefem.core.tables import Factor, Frequency, Gap, Length, Symbol, Table
from bogiefem.forces.suspension.buffers import Buffers
from bogiefem.forces.suspension.characteristic import Characteristic, bounce_frequency
from bogiefem.forces.suspension.coil import Steel
from bogiefem.forces.suspension.wagon import Travel, Wagon


class Design(Table):
    target_frequency: Annotated[Frequency, Symbol("f_target")]  # of the empty wagon's bounce
    laden_deflection: Length | None = None  # by default the largest for which springs fit
    empty_length: Annotated[Length, Symbol("L_empty")]  # between the seats
    outer_diameter: Annotated[Length, Symbol("D_space")]
    guide_diameter: Annotated[Gap, Symbol("D_guide")]  # within the inner spring
    clearance: Annotated[Gap, Symbol("c")]  # between the two springs, on the radius
    min_index: Annotated[Factor, Field(gt=2)] = 3.0
    min_active_coils: Factor = 3.0


@dataclass(frozen=True)
class Brief:
    """All that the search for springs needs."""

    design: Design
    wagon: Wagon
    travel: Travel
    steel: Steel
    buffers: Buffers | None

    def characteristic(self, laden_deflection: float) -> Characteristic:
        engagement = self.travel.engagement
        rest = self.wagon.laden_force - self.outer_rate * laden_deflection
        return Characteristic(
            self.outer_rate, float(rest / (laden_deflection - engagement)), engagement
        )

    @property
    def outer_rate(self) -> float:
        at_unit_rate = bounce_frequency(1, self.wagon.empty_force)
        return float((self.design.target_frequency / at_unit_rate) ** 2)

    @property
    def empty_deflection(self) -> float:
        return float(self.wagon.empty_force / self.outer_rate)

    def laden_deflections(self) -> list[float]:
        """The ones to try, softest first."""
        least, most = self.travel.engagement, self.wagon.laden_force / self.outer_rate
        if self.empty_deflection >= least:
            raise InputError(
                "at forces.design.target_frequency the empty wagon sinks "
                f"{self.empty_deflection:.1f} mm, onto the inner springs. "
                "Raise it, or forces.travel.engagement."
            )
        wanted = self.design.laden_deflection
        steps = [wanted] if wanted else range(math.ceil(min(most, self.travel.stop)), 0, -1)
        possible = [float(step) for step in steps if least < step < most]
        if not possible:
            raise InputError(
                f"the inner springs engage at {least:g} mm, and the outer ones alone bear the "
                f"laden wagon at {most:.1f} mm. "
                "forces.design.laden_deflection must lie between the two."
            )
        return [step for step in possible if self._keeps_clear(step)] or possible[-1:]

    def _keeps_clear(self, laden_deflection: float) -> bool:
        """Of the stop, and of the buffers' least height."""
        _, highest = self.wagon.cycle(self.wagon.laden_force)
        if self.characteristic(laden_deflection).deflection(highest) > self.travel.stop:
            return False
        buffers = self.buffers
        return (
            not buffers
            or buffers.lowest(self.empty_deflection, laden_deflection) >= buffers.min_height
        )
