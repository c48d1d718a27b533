"""Follows a case from its elastic range to collapse, by prescribing ever more work of its loads."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.solver.plastic.equilibrium import (
    AT_THE_END,
    EXACT,
    NEAR_THE_END,
    ON_THE_WAY,
    CaseEquilibrium,
    State,
    UnsettledError,
)

# The rise of the load as the work doubles. The part has collapsed below the first, and between the
# others the steps are shorter, to show the curve's knee.
_FLAT, _AFTER_KNEE, _BEFORE_KNEE = 0.005, 0.05, 0.85
_FAR = 30  # plastic over elastic work: a part that has not collapsed by then leans on something
_FLOWS_FREELY = 100  # times the yield strain
_MOST_STEPS = 40
_BELOW_YIELD = 0.9


@dataclass(frozen=True)
class Work:
    """Of the elements [N·mm]."""

    plastic: float
    elastic: float


class LoadPath:
    """`states` are in the order of their work."""

    def __init__(self, equilibrium: CaseEquilibrium) -> None:
        self.equilibrium, self.law = equilibrium, equilibrium.structure.law
        self.has_collapsed = self.has_ended = False
        self.elastic = equilibrium.elastic(1)
        # Scaled down to the yield strength, the elastic stress proves that this load is borne.
        load = _BELOW_YIELD / self.law.shares(equilibrium.strain(self.elastic.displacement)).max()
        self._response = equilibrium.structure.solve(equilibrium.forces)[0]
        guess = self.elastic.displacement + (load - 1) * self._response
        self.states = [equilibrium.solve(self.law, guess, float(load), ON_THE_WAY)]

    def follow(self, up_to: float = np.inf) -> None:
        """Until the part collapses, has yielded far, or bears that load."""
        equilibrium, states = self.equilibrium, self.states
        start = self.work(states[0]).plastic
        while not self.has_ended and states[-1].load < up_to:
            last, work, rise = states[-1], self.work(states[-1]), self._rise()
            is_far = work.plastic - start > _FAR * work.elastic or len(states) > _MOST_STEPS
            is_doubled = is_far or (len(states) > 1 and not _AFTER_KNEE < rise < _BEFORE_KNEE)
            guess = self._guess(2 if is_doubled else 1.5)
            equilibrium.redistribute(last)
            tolerance = NEAR_THE_END if rise < _AFTER_KNEE else ON_THE_WAY
            state = equilibrium.solve(self.law, guess, None, tolerance)
            if not state.load > 0:
                raise UnsettledError()
            if is_far or self._has_collapsed(state, is_doubled):
                state = equilibrium.solve(self.law, state.displacement, None, AT_THE_END)
                self.has_collapsed = self._has_collapsed(state, is_doubled)
            self.has_ended = is_far or self.has_collapsed
            states.append(state)

    def at(self, load: float, tolerance: float = EXACT) -> State:
        """At a load that the path has passed."""
        self.forces_at(load)
        return self.equilibrium.solve(self.law, self._below(load).displacement, load, tolerance)

    def forces_at(self, load: float) -> Floats:
        """The unscaled forces, spread as they are there. Later solves take them."""
        self.equilibrium.redistribute(next(s for s in self.states if s.load >= load))
        return self.equilibrium.forces

    def _below(self, load: float) -> State:
        return next((s for s in reversed(self.states) if s.load <= load), self.states[0])

    def stress(self, state: State) -> Floats:
        return self.law.stress(self.equilibrium.strain(state.displacement))

    def work(self, state: State) -> Work:
        strain = self.equilibrium.strain(state.displacement)
        strains, stresses = self.law.split(strain)[0], self.law.split(self.law.stress(strain))[0]
        elastic = float(np.vdot(stresses, stresses))
        return Work(float(np.vdot(stresses, strains)) - elastic, elastic)

    def _has_collapsed(self, state: State, is_doubled: bool) -> bool:
        """In the state after the last. A small zone that takes all the work needs no more steps."""
        if is_doubled and state.load < (1 + _FLAT) * self.states[-1].load:
            return True
        if state.load > (1 + _AFTER_KNEE / 2) * self.states[-1].load:
            return False
        structure = self.equilibrium.structure
        beyond = np.maximum(self.law.shares(self.equilibrium.strain(state.displacement)) - 1, 0)
        mean = weighted_mean(beyond, structure.model.mesh.point_volumes)
        return mean > _FLOWS_FREELY and not structure.may_lean

    def _travel(self, state: State) -> float:
        """The work of the unscaled forces, from no load [N·mm]."""
        first = self.states[0]
        moved = state.displacement - first.displacement + first.load * self._response
        return float(self.equilibrium.forces @ moved)

    def _rise(self) -> float:
        if len(self.states) == 1:
            return 1
        before, last = self.states[-2:]
        doublings = np.log2(self._travel(last) / self._travel(before))
        return float((last.load / before.load) ** (1 / doublings) - 1)

    def _guess(self, growth: float) -> Floats:
        """Along the last step, to so many times the work."""
        *before, last = self.states
        step = last.displacement - before[-1].displacement if before else self._response
        more = (growth - 1) * self._travel(last) / (self.equilibrium.forces @ step)
        return np.asarray(last.displacement + more * step)


def weighted_mean(strains: Floats, volumes: Floats) -> float:
    """Of a plastic strain, weighted by itself: neither the elastic rest nor a corner sways it."""
    return float(np.sum(volumes * strains**2) / max(np.sum(volumes * strains), 1e-300))
