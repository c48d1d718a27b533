"""Finds the lightest design that passes, with few solves.

What needs no solve, which is the geometry and the hand checks, is evaluated for every candidate.
Mass and the FE checks come from a surrogate of quick solves, corrected by converged ones.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from scipy.optimize import differential_evolution
from scipy.stats import qmc

from bogiefem.arrays import Floats
from bogiefem.pipeline.variants.space import Dimension
from bogiefem.pipeline.variants.surrogate import Design, Trial, coordinates, logarithm, predictor

_MOST_CONFIRMATIONS = 6
_WORTH_A_SOLVE = 0.01  # a share of the mass
_NEAR = 0.03  # a share of the bounds
_REACHES = (0.2, 0.07)  # shares of the bounds
_MARGIN = 0.005  # kept from the limit, and once more for each confirmation that fails
_FAILING, _FAILING_BY_HAND, _UNBUILDABLE = 1e3, 2e3, 3e3  # scores above any logarithm of a mass


class Problem(Protocol):
    """Each method gives None for a design that cannot be built."""

    def by_hand(self, design: Design) -> Trial | None: ...
    def quickly(self, designs: Sequence[Design]) -> list[Trial | None]: ...
    def converged(self, design: Design) -> Trial | None: ...


class Search:
    def __init__(self, dimensions: Sequence[Dimension], problem: Problem, most_solves: int) -> None:
        self._dimensions, self._problem, self._most_solves = dimensions, problem, most_solves
        self._by_hand = functools.cache(problem.by_hand)
        self.quick: dict[Design, Trial | None] = {}
        self.confirmed: dict[Design, Trial | None] = {}
        self.nearest: Design | None = None  # to passing, where none passes
        self.is_exhausted = False  # it ran out of solves, not out of candidates

    def run(self) -> Design | None:
        """The winner, which has passed a converged run."""
        if self._most_solves:
            self._solve_quickly(self._spread())
        while len(self.confirmed) < _MOST_CONFIRMATIONS:
            design, score = self._propose()
            if score >= _FAILING_BY_HAND:
                self.nearest = design if score < _UNBUILDABLE else None
                return self.winner
            wanted = self._worth_solving(design) if self._most_solves else []
            if wanted and len(self.quick) < self._most_solves:
                self._solve_quickly(wanted[: self._most_solves - len(self.quick)])
                continue
            self.is_exhausted = bool(wanted)
            if not self._is_worth_confirming(design, score):
                break
            self.confirmed[design] = self._problem.converged(design)
        else:
            self.is_exhausted = True
        tried = [design for design, trial in self.confirmed.items() if trial]
        self.nearest = min(tried, key=lambda design: self._score()([design])[0], default=None)
        return self.winner

    @property
    def winner(self) -> Design | None:
        passed = {d: t.objective or 0 for d, t in self.confirmed.items() if t and t.passes}
        return min(passed, key=passed.__getitem__, default=None)

    def _solve_quickly(self, designs: Sequence[Design]) -> None:
        self.quick |= zip(designs, self._problem.quickly(designs), strict=True)

    def _spread(self) -> list[Design]:
        """Designs far apart, and enough to fit a power law. None if no design passes by hand."""
        steps = np.array([dimension.steps for dimension in self._dimensions])
        sample = np.rint(qmc.Sobol(len(steps), rng=0).random(128) * steps).astype(int).tolist()
        best, score = self._propose()
        if score >= _FAILING_BY_HAND:
            return []
        pool = [
            design for design in dict.fromkeys((*map(tuple, sample), best)) if self._by_hand(design)
        ]
        passing = [design for design in pool if self._hand_score(design) == 0]
        count = min(len(steps) + 2, self._most_solves, len(pool))
        pool = passing if len(passing) >= 2 * count else pool
        x = coordinates(self._dimensions, pool)
        chosen = [int(np.linalg.norm(x - x.mean(axis=0), axis=1).argmin())]
        while len(chosen) < count:
            chosen.append(int(np.linalg.norm(x[:, None] - x[chosen], axis=2).min(axis=1).argmax()))
        return [pool[index] for index in chosen]

    def _is_worth_confirming(self, design: Design, score: float) -> bool:
        if design in self.confirmed:
            return False
        if self.winner is not None:
            return bool(score < self._score()([self.winner])[0] - _WORTH_A_SOLVE)
        return score < _FAILING or len(self.confirmed) < 2  # quick solves can also be too high

    def _worth_solving(self, design: Design) -> list[Design]:
        """The design or, once it is known, its neighbours.

        A peak that jumps from place to place hides from the surrogate which dimensions matter here.
        """
        if self.confirmed:
            return [] if self._is_explored(design, 2 * _NEAR) else [design]
        if not self._is_explored(design, _NEAR):
            return [design]
        for reach in _REACHES if len(design) > 1 else ():
            neighbours = (self._neighbour(design, axis, reach) for axis in range(len(design)))
            if new := [n for n in neighbours if n and not self._is_explored(n, reach / 2)]:
                return new
        return []

    def _neighbour(self, design: Design, axis: int, reach: float) -> Design | None:
        """Along one dimension, on the lighter side or, if the design fails, the stronger."""
        places = range(self._dimensions[axis].steps + 1)
        line = [(*design[:axis], place, *design[axis + 1 :]) for place in places]
        x = coordinates(self._dimensions, line)[:, axis]
        sides = [line[np.abs(x - x[design[axis]] - way * reach).argmin()] for way in (-1, 1)]
        predicted = predictor(self._dimensions, self.quick, self.confirmed)(sides)
        passes = self._score()([design])[0] < _FAILING
        side = sides[
            (predicted[:, 0] if passes else predicted[:, 1:].max(axis=1, initial=0)).argmin()
        ]
        return None if self._hand_score(side) else side

    def _is_explored(self, design: Design, within: float) -> bool:
        solved = [d for d, trial in self.quick.items() if trial or d == design]
        x = coordinates(self._dimensions, [design, *solved])
        return bool((np.abs(x[1:] - x[0]).max(axis=1) < within).any())

    def _propose(self) -> tuple[Design, float]:
        score = self._score()
        found = differential_evolution(
            lambda places: score(list(map(tuple, np.rint(places.T).astype(int).tolist()))),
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
        return tuple(np.rint(found.x).astype(int).tolist()), float(found.fun)

    def _hand_score(self, design: Design) -> float:
        trial = self._by_hand(design)
        if trial is None:
            return _UNBUILDABLE
        excess = sum(logarithm(demand) for demand in trial.demands.values() if demand > 1)
        return 0 if trial.passes else _FAILING_BY_HAND + excess

    def _score(self) -> Callable[[Sequence[Design]], Floats]:
        """The logarithm of the mass of a design that should pass, and far more for any other."""
        predict = predictor(self._dimensions, self.quick, self.confirmed)
        failed = [d for d, trial in self.confirmed.items() if not (trial and trial.passes)]
        unbuilt = [d for d, trial in (self.quick | self.confirmed).items() if trial is None]
        built = [d for d in self.quick | self.confirmed if d not in unbuilt]
        margin = _MARGIN * (1 + len(failed))

        def score_one(design: Design, objective: float, excess: float) -> float:
            if penalty := self._hand_score(design):
                return penalty
            if design in failed or (excess > 0 and design not in self.confirmed):
                return _FAILING + max(excess, 0)
            hand = self._by_hand(design)
            return logarithm(hand.objective) if hand and hand.objective is not None else objective

        def score(designs: Sequence[Design]) -> Floats:
            predicted = predict(designs)
            excess = predicted[:, 1:].max(axis=1, initial=-np.inf) + margin
            scores: Floats = np.array(list(map(score_one, designs, predicted[:, 0], excess)))
            if unbuilt:  # what is nearest to a design that could not be meshed is taken to be one
                x, known = (coordinates(self._dimensions, d) for d in (designs, unbuilt + built))
                nearest = np.linalg.norm(x[:, None] - known, axis=2).argmin(axis=1)
                scores[nearest < len(unbuilt)] = _UNBUILDABLE
            return scores

        return score
