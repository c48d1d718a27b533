"""The static stress of sums of cases that only fatigue meets, and that no other check sees.

They are a cycle's cases with the steady one on top, and the highest instants of a history.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.balance import combined
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.recovery import recover_all
from bogiefem.stresses.refinement.sizes import stress_sizes


def may_yield(static: MeshLevel, factors: Iterable[tuple[str, float]]) -> bool:
    """Whether the peaks of those cases would be enough, if they met in one place."""
    numbers = {case.name: number for number, case in enumerate(static.solution.cases)}
    most = sum(abs(f) * static.stress_band(numbers[n]).ceiling for n, f in factors if n in numbers)
    return most > static.body.material.yield_strength


class Yielding:
    """Judges the sums as cases are judged, but against the yield strength."""

    def __init__(self, static: MeshLevel, factors: Mapping[str, Mapping[str, float]]) -> None:
        """Those on the cases, by what each sum is called. A name that is no case's is no load."""
        self._strength, self._nodes = static.body.material.yield_strength, len(static.mesh.nodes)
        names, sums, loads = [case.name for case in static.solution.cases], [], []
        for name, own in factors.items():
            if may_yield(static, own.items()):
                terms = {names.index(each): f for each, f in own.items() if each in names}
                parts = [(static.solution.cases[case], f) for case, f in terms.items()]
                moved = np.sum([factor * case.mechanical for case, factor in parts], axis=0)
                balance = combined([case.balance.times(factor) for case, factor in parts])
                sums.append(replace(parts[0][0], name=name, mechanical=moved, balance=balance))
                forces = np.sum([f * static.body.cases[c].forces for c, f in terms.items()], axis=0)
                loads.append(replace(static.body.cases[min(terms)], name=name, forces=forces))
        self._names = [each.name for each in sums]
        if sums:
            criteria = StressCriteria(singular="structural", exclude=static.criteria.exclude)
            solution = replace(static.solution, cases=tuple(sums))
            body = replace(static.body, cases=tuple(loads))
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
        """Why the part may yield with one of these sums, or nothing."""
        bands = {
            n: self._level.stress_band(self._names.index(n)) for n in {*names} & {*self._names}
        }
        name = max(sorted(bands), key=lambda name: bands[name].ceiling, default=None)
        if name is None or bands[name].ceiling <= self._strength:
            return ""
        yields = "yields" if bands[name].floor > self._strength else "may yield"
        found = f"{name} reaches a von Mises stress of {bands[name].value:.4g} MPa"
        return f"{found}, so the part {yields}."
