"""The lowest buckling factor at a history's extreme instants, which lie beyond any of its cases."""

import functools
import operator
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.buckling import bounds
from bogiefem.checks.buckling.case_modes import compression, is_compressed, prestress_of
from bogiefem.checks.buckling.table import DEFAULT_FACTOR, GUIDED
from bogiefem.checks.eigen.locking import Locking
from bogiefem.checks.eigen.thin_walls import ThinWalls
from bogiefem.checks.fatigue.histories.instants import highest_instants
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Check
from bogiefem.solver.eigen.problems import Structure, buckling

_AMPLE = 50  # above this factor, bending grows by under 2 %, which is left out


@dataclass(frozen=True)
class Stability:
    factor: float = np.inf  # on the mesh
    floor: float = np.inf  # if its thin walls lock
    when: str = ""

    @property
    def is_settled(self) -> bool:
        return not self.floor < DEFAULT_FACTOR <= self.factor

    def doubt(self, check: Check) -> str:
        """On a check of stresses that bending by second order would raise."""
        ceiling = check.value * (1 + check.error)
        if self.floor < DEFAULT_FACTOR:
            found = f"the buckling factor may be {self.floor:.3g}, and must be {DEFAULT_FACTOR:g}"
        elif self.factor < _AMPLE and ceiling > check.limit * (1 - 1 / self.factor):
            found = (
                f"the loads may raise the bending by {1 / (self.factor - 1):.1%} in second order"
            )
        else:
            return ""
        return f"{self.when}, {found}. Stiffen the part, or add:\n{GUIDED}"


def stability_of(
    history: LoadHistory, steady: str | None, context: Context, held: Callable[[], Structure]
) -> Stability:
    level, names = context.level, context.level.model.case_names
    samples = {*history.extremes.tolist()}.union(
        *(highest_instants(body, history, steady) for body in level.bodies)
    )
    of_case = functools.cache(functools.partial(prestress_of, level, context.loading))
    factors = {
        sample: {names.index(name): factor for name, factor in own.items()}
        for sample in sorted(samples)
        if (own := history.combination(sample, steady))
    }

    def tensors(sample: int) -> Floats:
        return np.asarray(sum(f * level.stresses[c].tensors for c, f in factors[sample].items()))

    prestresses = {
        sample: total
        for sample, own in factors.items()
        for total in [functools.reduce(operator.add, (of_case(c).times(f) for c, f in own.items()))]
        if total.has_load_stiffness or is_compressed(tensors(sample)[level.mesh.corners])
    }
    if not prestresses:
        return Stability()
    structure, walls = held(), ThinWalls(level)
    rough = bounds.one_by_one(structure, list(prestresses.values())).tolist()
    lowest, floor, worst = np.inf, np.inf, 0
    for factor, sample in sorted(zip(rough, prestresses, strict=True)):
        locking = Locking.in_buckling(walls, compression(walls.membrane(tensors(sample))))
        if factor < min(_AMPLE, lowest):
            modes = buckling(structure, structure.softening(prestresses[sample]), 1, 1000, _AMPLE)
            factor = max(factor, min([modes.rest, *modes.values]))
        if locking.floor(factor) < floor:
            floor, worst = locking.floor(factor), sample
        lowest = min(lowest, factor)
    return Stability(lowest, floor, f"at {history.instant(worst)} of '{history.name}'")
