"""The static stress of sums of cases that only fatigue meets, and that no other check sees.

They are a cycle's cases with the steady one on top, and the highest instants of a history.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from bogiefem.checks.fatigue.duty import Duty, Pair
from bogiefem.checks.fatigue.histories.instants import highest_instants
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.arrays import Floats
from bogiefem.solver.balance import combined
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.nodal.recovery import recover_all
from bogiefem.stresses.refinement.sizes import stress_sizes

_Sums = dict[str, dict[str, float]]  # the factors on the cases, by what each sum is called


class Yielding:
    """Judges the sums as cases are judged, but against the yield strength."""

    def __init__(self, static: MeshLevel, duty: Duty) -> None:
        self._strength, self._nodes = static.body.material.yield_strength, len(static.mesh.nodes)
        steady, names = duty.table.steady, [case.name for case in static.solution.cases]
        self._sums = {name: _with_steady(pairs, steady) for name, pairs in duty.pairs.items()}
        self._sums |= {each.name: _at_instants(static, each, steady) for each in duty.histories}
        sums, loads = [], []
        for name, own in {k: v for each in self._sums.values() for k, v in each.items()}.items():
            if _may_yield(static, own.items()):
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

    def doubt(self, cycle: str | None) -> str:
        """Why the part may yield in that cycle or, without one, in any cycle or history."""
        bands = {
            name: self._level.stress_band(index)
            for index, name in enumerate(self._names)
            if cycle is None or name in self._sums[cycle]
        }
        name = max(sorted(bands), key=lambda name: bands[name].ceiling, default=None)
        if name is None or bands[name].ceiling <= self._strength:
            return ""
        yields = "yields" if bands[name].floor > self._strength else "may yield"
        found = f"{name} reaches a von Mises stress of {bands[name].value:.4g} MPa"
        return f"{found}, so the part {yields}."


def _with_steady(pairs: Iterable[Pair], steady: str | None) -> _Sums:
    if steady is None:
        return {}
    cases = sorted({case for pair in pairs for case in pair})
    return {f"with the steady case, {c}": {steady: 1.0, c: 1.0 + (c == steady)} for c in cases}


def _at_instants(static: MeshLevel, history: LoadHistory, steady: str | None) -> _Sums:
    reaches = np.abs(history.factors[:, history.extremes]).max(axis=1)
    if not _may_yield(static, [*zip(history.cases, reaches, strict=True), (steady or "", 1)]):
        return {}
    return {
        f"at {history.instant(sample)}, '{history.name}'": history.combination(sample, steady)
        for sample in highest_instants(static, history, steady, 2)
    }


def _may_yield(static: MeshLevel, factors: Iterable[tuple[str, float]]) -> bool:
    """Whether the cases' peaks would be enough if they met. A name that is no case's is no load."""
    numbers = {case.name: number for number, case in enumerate(static.solution.cases)}
    most = sum(abs(f) * static.stress_band(numbers[n]).ceiling for n, f in factors if n in numbers)
    return most > static.body.material.yield_strength
