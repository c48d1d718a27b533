"""Finds the lightest design that passes, with few solves: surrogate-based optimisation.

What needs no solve, which is the geometry and the hand checks, is evaluated for every candidate.
Mass and the FE checks come from a surrogate of quick solves, corrected by converged ones.
"""

import functools
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy.stats import qmc

from bogiefem.pipeline.variants.ranking import FAILING, FAILING_BY_HAND, UNBUILDABLE, Ranking
from bogiefem.pipeline.variants.space import Dimension
from bogiefem.pipeline.variants.surrogate import Design, Evaluation, coordinates

_MOST_CONFIRMATIONS = 6
_WORTH_A_SOLVE = 0.01  # a share of the mass
_NEAR = 0.03  # a share of the bounds
_REACHES = (0.2, 0.07)  # shares of the bounds


class Problem(Protocol):
    """Each method gives None for a design that cannot be built."""

    def by_hand(self, design: Design) -> Evaluation | None: ...
    def quickly(self, designs: Sequence[Design]) -> list[Evaluation | None]: ...
    def converged(self, design: Design) -> Evaluation | None: ...


class Search:
    def __init__(self, dimensions: Sequence[Dimension], problem: Problem, most_solves: int) -> None:
        self._dimensions, self._problem, self._most_solves = dimensions, problem, most_solves
        self._by_hand = functools.cache(problem.by_hand)
        self.quick: dict[Design, Evaluation | None] = {}
        self.confirmed: dict[Design, Evaluation | None] = {}
        self.nearest: Design | None = None  # to passing, where none passes
        self.is_exhausted = False  # it ran out of solves, not out of candidates

    def run(self) -> Design | None:
        """The winner, which has passed a converged run."""
        if self._most_solves:
            self._solve_quickly(self._initial_designs())
        while len(self.confirmed) < _MOST_CONFIRMATIONS:
            design = self._ranking.best()
            score = self._ranking.score(design)
            if score >= FAILING_BY_HAND:
                self.nearest = design if score < UNBUILDABLE else None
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
        tried = [design for design, evaluation in self.confirmed.items() if evaluation]
        self.nearest = min(tried, key=self._ranking.score, default=None)
        return self.winner

    @property
    def winner(self) -> Design | None:
        passed = {d: t.objective or 0 for d, t in self.confirmed.items() if t and t.passes}
        return min(passed, key=passed.__getitem__, default=None)

    @property
    def _ranking(self) -> Ranking:
        return Ranking(self._dimensions, self._by_hand, self.quick, self.confirmed)

    def _solve_quickly(self, designs: Sequence[Design]) -> None:
        self.quick |= zip(designs, self._problem.quickly(designs), strict=True)

    def _initial_designs(self) -> list[Design]:
        """A maximin choice from a Sobol sample, enough for a power law, if any passes by hand."""
        steps = np.array([dimension.steps for dimension in self._dimensions])
        sample = np.rint(qmc.Sobol(len(steps), rng=0).random(128) * steps).astype(int).tolist()
        best = self._ranking.best()
        if self._ranking.score(best) >= FAILING_BY_HAND:
            return []
        pool = [
            design for design in dict.fromkeys((*map(tuple, sample), best)) if self._by_hand(design)
        ]
        passing = [design for design in pool if self._passes_by_hand(design)]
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
            return score < self._ranking.score(self.winner) - _WORTH_A_SOLVE
        return score < FAILING or len(self.confirmed) < 2  # quick solves can also be too high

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
        predicted = self._ranking.predict(sides)
        masses, utilisations = predicted[:, 0], predicted[:, 1:].max(axis=1, initial=0)
        side = sides[(masses if self._ranking.score(design) < FAILING else utilisations).argmin()]
        return side if self._passes_by_hand(side) else None

    def _passes_by_hand(self, design: Design) -> bool:
        evaluation = self._by_hand(design)
        return evaluation is not None and evaluation.passes

    def _is_explored(self, design: Design, within: float) -> bool:
        solved = [d for d, evaluation in self.quick.items() if evaluation or d == design]
        x = coordinates(self._dimensions, [design, *solved])
        return bool((np.abs(x[1:] - x[0]).max(axis=1) < within).any())
