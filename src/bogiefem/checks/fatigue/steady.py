"""The static stress of a cycle's cases with the steady one on top, which no other check sees."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.balance import combined
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.recovery import recover_all
from bogiefem.stresses.refinement.sizes import stress_sizes


class SteadyYield:
    """Judges the sums as cases are judged, but against the yield strength."""

    def __init__(self, static: MeshLevel, steady: str | None, names: Iterable[str]) -> None:
        """A name that is no case's stands for no load."""
        self._strength, self._nodes = static.body.material.yield_strength, len(static.mesh.nodes)
        cases = {case.name: (i, case) for i, case in enumerate(static.solution.cases)}
        sums = []
        for name in sorted(names) if steady in cases else ():
            parts = [cases[each] for each in (steady, name) if each in cases]
            if sum(static.stress_band(i).ceiling for i, _ in parts) > self._strength:
                moved = np.sum([case.mechanical for _, case in parts], axis=0)
                balance = combined([case.balance for _, case in parts])
                sums.append(replace(parts[0][1], name=name, mechanical=moved, balance=balance))
        self._names = [each.name for each in sums]
        if sums:
            criteria = StressCriteria(singular="structural", exclude=static.criteria.exclude)
            solution, body = replace(static.solution, cases=tuple(sums)), static.body
            stresses = recover_all(body.mesh, body.material, (each.mechanical for each in sums))
            self._level = MeshLevel(body, solution, stresses, criteria, (), static.growing)

    def wanted_sizes(self, tolerance: float) -> Floats:
        sizes = np.full(self._nodes, np.inf)
        for index in range(len(self._names)):
            band = self._level.stress_band(index)
            if band.straddles(self._strength) and band.error > tolerance:
                sizes = np.minimum(
                    sizes, stress_sizes(self._level, index, self._strength, tolerance)
                )
        return sizes

    def doubt(self, names: Iterable[str]) -> str:
        """Why the part may yield with one of these cases, or nothing."""
        bands = {
            n: self._level.stress_band(self._names.index(n)) for n in {*names} & {*self._names}
        }
        name = max(sorted(bands), key=lambda name: bands[name].ceiling, default=None)
        if name is None or bands[name].ceiling <= self._strength:
            return ""
        yields = "yields" if bands[name].floor > self._strength else "may yield"
        return (
            f"with the steady case, {name} reaches a von Mises stress of "
            f"{bands[name].value:.4g} MPa, so the part {yields}."
        )
