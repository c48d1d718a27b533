"""One case's equilibrium, at a given load or at a given work of its loads.

The energy is convex. It is minimised by L-BFGS (Nocedal, 1980), from a factor that is renewed only
when the iteration is slow. Each iteration also gives a stress that balances the loads exactly. The
iteration ends once that stress is admissible too, which by the static theorem proves the load.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError
from bogiefem.solver.plastic.law import Law, flat, lengths_of
from bogiefem.solver.plastic.structure import PlasticStructure
from bogiefem.solver.plastic.tractions import redistribution

ON_THE_WAY, NEAR_THE_END, AT_THE_END, EXACT = 0.05, 0.02, 0.01, 0.001  # tolerances
_PER_FACTOR = 14  # iterations, which cost about as much as the factor
_PER_FACTOR_IN_CONTACT, _CHANGED_GAPS = 6, 0.05  # if more than that share has opened or closed
_MOST_FACTORS = 30
_FLAT_ENOUGH = 0.2  # of the slope at the start of a line search
_LINE_STEPS = 20
_MISMATCH_WEIGHT = 3  # it is a mean, beside a greatest value


class UnsettledError(RunError):
    """No equilibrium was found. That proves no collapse."""

    def __str__(self) -> str:
        return "the plastic iteration did not converge. Try another mesh.size."


@dataclass(frozen=True, eq=False)
class State:
    load: float  # the factor on the case's forces
    displacement: Floats  # flat [mm]
    multipliers: Floats
    excess: float = (
        0  # the most by which its balanced stress exceeds the yield strength, as a share
    )

    @property
    def proven_load(self) -> float:
        return self.load / (1 + self.excess)


class CaseEquilibrium:
    """Its forces are scaled by the load. Its moves, temperatures and fits are not."""

    def __init__(
        self,
        structure: PlasticStructure,
        case: int,
        *,
        with_imposed: bool,
        added: Floats | float = 0,
    ) -> None:
        self.structure, self._case, ground = structure, case, structure.ground
        column, share = min(case, ground.prescribed.shape[1] - 1), float(with_imposed)
        self._prescribed = share * ground.prescribed[:, column]
        self._shifts = share * ground.shifts[:, column]
        pulled = structure.restraints.rows.T @ (structure.rates * self._shifts)
        self._from_ground = share * ground.bed_forces[:, column] + pulled
        self._initial_strain = share * structure.initial_strain(case)
        self.is_imposed = with_imposed and structure.model.is_moved(case)
        self._own_forces = self.forces = structure.model.forces(case).ravel() + added

    def strain(self, displacement: Floats) -> Floats:
        return self.structure.strain(displacement) + self._initial_strain

    def elastic(self, load: float, start: State | None = None) -> State:
        """As if nothing yielded."""
        law = self.structure.law.scaled(np.inf)
        state = self.solve(law, start.displacement if start else self._first_guess(), load, EXACT)
        if any(owner.only_pushes for owner in self.structure.restraints.rows_of):
            self.redistribute(state)
            state = self.solve(law, state.displacement, load, EXACT)
        return state

    def _first_guess(self) -> Floats:
        """For the applied load. It meets the supports, as every later displacement does."""
        structure, start = self.structure, self._prescribed
        if not structure.is_elastic or (structure.gap_moduli < 1).any():
            structure.factorise(None, np.ones_like(structure.gap_moduli))
        vectors, gaps = structure.law.split(self.strain(start))
        held = structure.forces(flat(vectors, np.minimum(gaps, 0)))
        held += structure.spring_forces(start) - self._from_ground
        shifts = (self._shifts - structure.restraints.rows @ start) * (structure.rates == 0)
        return start + structure.solve(self.forces - held, shifts)[0]

    def redistribute(self, state: State) -> None:
        """Spreads the loads and reactions as they are in that state, for the solves after it."""
        model, restraints = self.structure.model, self.structure.restraints
        added = redistribution(model, restraints, self._case, state.load, state.multipliers)
        self.forces = self._own_forces + added / state.load

    def solve(
        self,
        law: Law,
        start: Floats,
        load: float | None,
        tolerance: float,
        enough: float = np.inf,
    ) -> State:
        """Without a `load`, the forces keep the work that they do on the displacement `start`.

        It also ends once a load of `enough` is proven.
        """
        structure, displacement = self.structure, start
        for _ in range(_MOST_FACTORS):
            state, balanced = self._iterate(law, displacement, load, tolerance, enough)
            if balanced is None:
                return state
            displacement = state.displacement
            moduli, of_gaps = law.tangent(strain := self.strain(displacement), balanced)
            structure.factorise(moduli if law.shares(strain).max() > 1 else None, of_gaps)
        raise UnsettledError

    def _iterate(
        self, law: Law, displacement: Floats, load: float | None, tolerance: float, enough: float
    ) -> tuple[State, Floats | None]:
        """With one factor. The balanced stress comes too if that did not reach the tolerance."""
        structure, forces, history = self.structure, self.forces, _History()
        response, of_response = structure.solve(forces)
        strain = self.strain(displacement)
        for iteration in range(_PER_FACTOR + 1):
            stress, springs = law.stress(strain), structure.spring_forces(displacement)
            internal = structure.forces(stress) + springs - self._from_ground
            motion, multipliers = structure.solve(internal)
            factor = (forces @ motion) / (forces @ response) if load is None else load
            error = motion - factor * response
            balanced = stress - structure.linear_stress(structure.strain(error))
            stretches = structure.restraints.rows @ displacement - self._shifts
            multipliers = structure.rates * stretches - multipliers + factor * of_response
            excess = max(law.shares(balanced).max() - 1, self._pull(balanced), 0)
            state = State(float(factor), displacement, multipliers, float(excess))
            mismatch = _mismatch(law, strain, stress, balanced)
            if max(excess, _MISMATCH_WEIGHT * mismatch) <= tolerance or state.proven_load >= enough:
                return state, None
            if iteration == _PER_FACTOR or self._has_other_contact(law, strain, iteration):
                break
            direction = -history.corrected(internal - factor * forces, error)
            change = structure.strain(direction)
            linear = (springs - self._from_ground - factor * forces) @ direction
            curvature = float(structure.spring_forces(direction) @ direction)
            step = _line_search(law, strain, change, linear, curvature)
            displacement, strain = displacement + step * direction, strain + step * change
            history.moved(step * direction)
        return state, balanced

    def _pull(self, stress: Floats) -> float:
        """That of the contacts, as a share of their push or of the loads."""
        forces = self.structure.contact_forces(stress)
        return float(-forces[forces < 0].sum() / max(forces.sum(), np.abs(self.forces).sum()))

    def _has_other_contact(self, law: Law, strain: Floats, iteration: int) -> bool:
        is_changed = (law.split(strain)[1] < 0) != (self.structure.gap_moduli > 0.5)
        is_due = iteration >= _PER_FACTOR_IN_CONTACT
        return bool(is_due and is_changed.sum() > _CHANGED_GAPS * len(is_changed))


def _mismatch(law: Law, strain: Floats, stress: Floats, balanced: Floats) -> float:
    """The most work that the difference of the two stresses could do, over the whole."""
    (vectors, gaps), (differences, of_gaps) = law.split(strain), law.split(balanced - stress)
    work = np.vdot(lengths_of(vectors), lengths_of(differences)) + np.abs(gaps) @ np.abs(of_gaps)
    return float(work / max(stress @ strain, 1e-300))


class _History:
    """The steps so far, with the changes of the residual and of its preconditioned image."""

    def __init__(self) -> None:
        self._pairs = deque[tuple[Floats, Floats, Floats, float]]()
        self._step: Floats | None = None

    def moved(self, step: Floats) -> None:
        self._step = step

    def corrected(self, residual: Floats, image: Floats) -> Floats:
        """The two-loop recursion."""
        if self._step is not None:
            change = residual - self._last[0]
            if (curvature := float(self._step @ change)) > 0:
                self._pairs.appendleft((self._step, change, image - self._last[1], curvature))
        self._last: tuple[Floats, Floats] = residual, image
        weights = []
        for step, change, of_image, curvature in self._pairs:
            weights.append(step @ residual / curvature)
            residual, image = residual - weights[-1] * change, image - weights[-1] * of_image
        for step, change, _, curvature in reversed(self._pairs):
            image = image + (weights.pop() - change @ image / curvature) * step
        return image


def _line_search(
    law: Law, strain: Floats, change: Floats, linear: float, curvature: float
) -> float:
    """A step near the least energy, by doubling and then by regula falsi."""

    def slope(step: float) -> float:
        return law.slope(strain, change, step) + linear + curvature * step

    low, at_low, high, at_high, step = 0.0, slope(0), np.inf, 0.0, 1.0
    level = _FLAT_ENOUGH * abs(at_low)
    if not at_low < 0:  # rounding has spoilt the direction, and the next factor must mend that
        return 0
    for _ in range(_LINE_STEPS):
        if abs(here := slope(step)) <= level:
            break
        low, at_low, high, at_high = (
            (step, here, high, at_high) if here < 0 else (low, at_low, step, here)
        )
        if np.isinf(high):
            step *= 2
        else:
            step = low + (high - low) * float(np.clip(at_low / (at_low - at_high), 0.1, 0.9))
    return step
