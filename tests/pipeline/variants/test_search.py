"""The search, on closed forms that stand in for the solver."""

import math
import random

import pytest

from bogiefem.pipeline.variants.search import Search
from bogiefem.pipeline.variants.space import read_dimensions
from bogiefem.pipeline.variants.surrogate import Evaluation


class Formulas:
    """Quick solves come out `low`, and scatter by `noise` as remeshing makes them."""

    def __init__(
        self, bounds, mass, demands, *, hand=None, low=0.1, noise=0.0, seed=0, builds=None
    ):
        self.dimensions = read_dimensions([f"x{i}={b}" for i, b in enumerate(bounds)], [])
        self.mass, self.demands, self.hand = mass, demands, hand or (lambda *x: 0)
        self.low, self.noise, self.chance = low, noise, random.Random(seed)
        self.builds = builds or (lambda *x: True)

    def sizes(self, design):
        return [d.number(place) for d, place in zip(self.dimensions, design, strict=True)]

    def by_hand(self, design):
        demand = self.hand(*self.sizes(design))
        return Evaluation(None, {"hand": demand}, demand <= 1)

    def quickly(self, designs):
        scatter = lambda: 1 + self.chance.uniform(-self.noise, self.noise)  # noqa: E731
        return [self.converged(design, (1 - self.low) * scatter()) for design in designs]

    def converged(self, design, factor=1):
        sizes = self.sizes(design)
        demands = {str(i): factor * demand for i, demand in enumerate(self.demands(*sizes))}
        passes = max(*demands.values(), self.hand(*sizes)) <= 1
        return Evaluation(self.mass(*sizes), demands, passes) if self.builds(*sizes) else None

    def solve(self):
        search = Search(self.dimensions, self, 10 * len(self.dimensions))
        winner = search.run()
        assert winner is None or self.converged(winner).passes
        return search, winner and self.mass(*self.sizes(winner))


def tube(**rest):
    """In bending, with a wall of at least 1/20 of the diameter: W = 10⁴ mm³ is needed."""
    return Formulas(
        ["30:100", "1:10"],
        lambda d, t: math.pi * t * (d - t),
        lambda d, t: [1e4 / (math.pi * (d**4 - (d - 2 * t) ** 4) / (32 * d))],
        hand=lambda d, t: d / t / 20,
        **rest,
    )


TUBE_AREA = math.pi * 0.05 * 0.95 * (32e4 / (math.pi * (1 - 0.9**4))) ** (2 / 3)


def test_finds_the_tube_with_few_solves_although_they_are_low():
    search, area = tube().solve()
    assert TUBE_AREA <= area <= 1.03 * TUBE_AREA
    assert len(search.quick) <= 12
    assert len(search.confirmed) <= 4


@pytest.mark.parametrize("seed", range(3))
def test_remeshing_noise_costs_little(seed):
    _, area = tube(noise=0.04, seed=seed).solve()
    assert TUBE_AREA <= area <= 1.05 * TUBE_AREA


def test_a_peak_that_jumps_between_places():
    """Three bars in a row, each of which needs its own area."""
    problem = Formulas(["1:9"] * 3, lambda *a: sum(a), lambda a, b, c: [max(2 / a, 3 / b, 5 / c)])
    assert 10 <= problem.solve()[1] <= 11


def test_nothing_passes():
    search, mass = Formulas(["1:9"], lambda a: a, lambda a: [10 / a]).solve()
    assert (mass, search.is_exhausted, search.nearest) == (None, False, (80,))


def test_quick_solves_that_are_too_high_hide_no_passing_design():
    assert Formulas(["1:9"], lambda a: a, lambda a: [8.5 / a], low=-0.2).solve()[1] < 8.8


def test_what_fails_by_hand_is_never_solved():
    search, mass = Formulas(["1:9"], lambda a: a, lambda a: [1 / a], hand=lambda a: 10 / a).solve()
    assert (mass, search.quick, search.confirmed) == (None, {}, {})


def test_goes_round_designs_that_cannot_be_meshed():
    problem = Formulas(["1:9"], lambda a: a, lambda a: [2 / a], builds=lambda a: a >= 4)
    assert 4 <= problem.solve()[1] <= 4.3
