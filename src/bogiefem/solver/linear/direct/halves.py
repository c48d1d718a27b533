"""Forward and back substitution on two cores, each with half of the assembly tree."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bogiefem.core.arrays import Indices, unknowns_of
from bogiefem.runtime.threads import both
from bogiefem.solver.linear.direct.fronts import Elimination

# Through the given fronts in their order, on (unknown, column) values in place.
Sweep = Callable[[NDArray[Any], Indices], None]


class Halves:
    def __init__(self, elimination: Elimination) -> None:
        self._fronts = [np.array(fronts, dtype=np.intp) for fronts in elimination.halves]
        self._of_second, self._of_top = (
            unknowns_of(np.concatenate([fronts[:0], *(elimination.fronts[i].own for i in fronts)]))
            for fronts in self._fronts[1:]
        )

    def substitute(self, values: NDArray[Any], forwards: Sweep, backwards: Sweep) -> None:
        """In place: the loads become displacements."""
        first, second, top = self._fronts
        apart = values.copy()  # both halves add to the loads of the top
        apart[self._of_top] = 0
        both(lambda: forwards(values, first), lambda: forwards(apart, second))
        values[self._of_second] = apart[self._of_second]
        values[self._of_top] += apart[self._of_top]
        forwards(values, top)

        first, second, top = (fronts[::-1].copy() for fronts in self._fronts)
        backwards(values, top)
        both(lambda: backwards(values, first), lambda: backwards(values, second))
