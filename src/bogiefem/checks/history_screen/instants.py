"""The instants of a history that are screened. They are found by a search, which is no proof."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.buckling.case_modes import prestress_of
from bogiefem.checks.fatigue.histories.instants import highest_instants
from bogiefem.checks.fatigue.histories.load_history import LoadHistory
from bogiefem.core.arrays import Floats, Singles
from bogiefem.solver.eigen.problems import Structure, reduced_softenings

_ROUNDS, _SOFTEST = 3, 2
_NO_LOAD = 1e-10


def instants_of(
    history: LoadHistory, steady: str | None, context: Context, held: Callable[[], Structure]
) -> list[int]:
    """Those with the highest stress, the greatest deflection and the lowest buckling factor."""
    level = context.level
    cases = [level.model.case_names.index(name) for name in (*history.cases, steady) if name]
    moved = np.array([level.solution.cases[case].mechanical for case in cases])
    moved = (moved - moved.mean(axis=1, keepdims=True)).reshape(len(cases), -1)
    own, lasting = moved[: len(history.cases)], moved[len(history.cases) :].sum(axis=0)
    products, offsets = own @ own.T, 2 * own @ lasting[:, None]

    def deflections(factors: Singles) -> Floats:
        """The sums of their squares."""
        squares = np.sum(factors * (products @ factors + offsets), axis=0) + lasting @ lasting
        return np.atleast_2d(squares)

    found = {*history.extremes.tolist()}
    if len(history.table.channels) > 1:
        found = {*history.greatest(deflections).tolist()}
        found.update(s for each in level.bodies for s in highest_instants(each, history, steady, 1))
        prestresses = [prestress_of(level, context.loading, case) for case in cases]
        found.update(_softest(history, reduced_softenings(held(), prestresses)))
        # A move can stretch a part that it hardly deflects.
        is_moved = np.array([level.model.is_moved(case) for case in cases[: len(own)]])
        found.update(int(np.abs(row).argmax()) for row in history.factors[is_moved])
    (sizes,) = deflections(history.factors[:, samples := sorted(found)])
    return [s for s, size in zip(samples, sizes, strict=True) if size > _NO_LOAD * sizes.max()]


def _softest(history: LoadHistory, softenings: Floats) -> Sequence[int]:
    """From each case's mode to the instant that softens it most, to that one's mode, and so on."""
    if not softenings.size:
        return []
    count, own = len(softenings), len(history.cases)
    factors = np.vstack([np.eye(count), -np.eye(count)])
    for _ in range(_ROUNDS):
        modes = np.linalg.eigh(np.tensordot(factors, softenings, 1))[1][..., -1]
        works = np.vecdot(modes @ softenings[:own], modes).T
        samples = history.greatest(functools.partial(np.matmul, works))
        factors = np.ones((len(samples), count))  # the steady case comes last
        factors[:, :own] = history.factors[:, samples].T
    inverses = np.linalg.eigvalsh(np.tensordot(factors, softenings, 1))[:, -1]
    return list(dict.fromkeys(samples[np.argsort(-inverses, kind="stable")].tolist()))[:_SOFTEST]
