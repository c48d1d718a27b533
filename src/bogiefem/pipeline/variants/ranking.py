"""Ranks designs by all that is known so far, and finds the best by differential evolution."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import differential_evolution

from bogiefem.core.arrays import Floats
from bogiefem.pipeline.variants.space import Dimension
from bogiefem.pipeline.variants.surrogate import (
    Design,
    Evaluation,
    Evaluations,
    coordinates,
    logarithm,
    predictor,
)

# A design that should pass scores the logarithm of its mass, and any other above one of these.
FAILING, FAILING_BY_HAND, UNBUILDABLE = 1e3, 2e3, 1e6
_MARGIN = 0.005  # kept from the limit, and once more for each converged run that has failed


class Ranking:
    def __init__(
        self,
        dimensions: Sequence[Dimension],
        by_hand: Callable[[Design], Evaluation | None],
        quick: Evaluations,
        converged: Evaluations,
    ) -> None:
        self._dimensions, self._by_hand = dimensions, by_hand
        self.predict = predictor(dimensions, quick, converged)
        self._passes = {design: bool(found and found.passes) for design, found in converged.items()}
        self._margin = _MARGIN * (1 + list(self._passes.values()).count(False))
        self._is_built = {d: found is not None for d, found in {**quick, **converged}.items()}

    def best(self) -> Design:
        found = differential_evolution(
            lambda places: self._scores(list(map(tuple, np.rint(places.T).astype(int).tolist()))),
            [(0, dimension.steps) for dimension in self._dimensions],
            integrality=True,
            vectorized=True,
            updating="deferred",
            tol=0,
            atol=1e-4,
            maxiter=150,
            polish=False,
            rng=0,
        )
        return tuple(np.rint(found.x).astype(int).tolist())

    def score(self, design: Design) -> float:
        return float(self._scores([design])[0])

    def _scores(self, designs: Sequence[Design]) -> Floats:
        predicted = self.predict(designs)
        excess = predicted[:, 1:].max(axis=1, initial=-np.inf) + self._margin
        scores: Floats = np.array(list(map(self._score, designs, predicted[:, 0], excess)))
        if not all(self._is_built.values()):
            # What is nearest to a design that could not be meshed is taken to be another such.
            x, tried = (coordinates(self._dimensions, [*d]) for d in (designs, self._is_built))
            nearest = np.linalg.norm(x[:, None] - tried, axis=2).argmin(axis=1)
            scores[~np.array(list(self._is_built.values()))[nearest]] = UNBUILDABLE
        return scores

    def _score(self, design: Design, objective: float, excess: float) -> float:
        hand = self._by_hand(design)
        if hand is None:
            return UNBUILDABLE
        if not hand.passes:
            return FAILING_BY_HAND + sum(logarithm(d) for d in hand.utilisations.values() if d > 1)
        if not self._passes.get(design, excess <= 0):
            return FAILING + max(excess, 0)
        return objective if hand.objective is None else logarithm(hand.objective)
