"""The static stress of a cycle's cases with the steady one on top, which no other check sees."""

from collections.abc import Sequence

from bogiefem.results.stress import LEAST_ERROR, recover_all
from bogiefem.results.trial import Band, Trial


def highest_with(static: Trial, steady: str, names: Sequence[str]) -> tuple[Band, str]:
    """Judged as a case's is [MPa], and the case that gives it. An unknown name adds nothing."""
    cases = {case.name: case.displacement for case in static.solution.cases}
    found = []
    for name in names:
        sums = [cases.get(steady, 0) + cases.get(name, 0 * static.mesh.nodes)]
        (peaks,) = static.terrain.peaks(recover_all(static.mesh, static.model.material, sums), sums)
        found.append((Band(peaks.value, peaks.floor, peaks.ceiling).widened(LEAST_ERROR), name))
    return max(found, key=lambda each: each[0].ceiling)
