"""One case's peak stress on one mesh, with the least and the most that it may be."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.stresses.hidden_bending import HiddenBending
from bogiefem.stresses.nodal.recovery import NodalStress
from bogiefem.stresses.structural.edge_stresses import EdgeStresses


@dataclass(frozen=True, eq=False)
class Peaks:
    """One case on one mesh. Stresses are von Mises stresses [MPa]."""

    stress: NodalStress
    judged: Floats  # (node,): zero in the excluded zones
    errors: Floats  # (node,)
    is_singular: Mask  # in an edge's zone, with the stress rising all the way to the edge
    on_flank: Mask  # rising to an edge as well, but up to a wall's thickness from it
    structural: EdgeStresses
    hidden: HiddenBending

    @property
    def node(self) -> int:
        """Of the highest stress, singular or not."""
        return int(self.judged.argmax())

    @property
    def regular(self) -> Floats:
        """The judged stress, and zero where it is singular."""
        return np.where(self.is_singular, 0, self.judged)

    @property
    def regular_errors(self) -> Floats:
        return np.where(self.is_singular, 0, self.errors)

    @property
    def highest_structural(self) -> float:
        return _highest(self.structural.values)

    @property
    def value(self) -> float:
        """The stress that is held against the allowable."""
        return max(float(self.regular.max()), self.highest_structural)

    @property
    def is_structural(self) -> bool:
        """Whether that is a structural stress."""
        return bool(self.highest_structural > self.regular.max())

    @property
    def regular_ceiling(self) -> float:
        """Not only the peak plus its error: a poorly resolved place may be the true peak."""
        return float((self.regular + self.regular_errors).max())

    @property
    def ceiling(self) -> float:
        hidden = self.hidden.stresses.max()
        return _highest(np.r_[self.regular_ceiling, self.structural.ceilings, hidden])

    @property
    def floor(self) -> float:
        return _highest(np.r_[self.regular - self.regular_errors, self.structural.floors])


def _highest(values: Floats) -> float:
    return float(np.fmax.reduce(values, initial=0))
