"""The load that twisted track takes off a wheel of a wagon with two two-axle bogies.

The springs, frame, side bearers and body give in series until they have taken up the lift.
The bogie's twist loads its two wheelsets in opposite senses, and the body's in the same sense.
"""

from collections.abc import Callable
from dataclasses import dataclass

from bogiefem.forces.suspension.characteristic import Characteristic


@dataclass(frozen=True)
class Chain:
    """A give is the lift that a part takes up for each newton of unloading [mm/N]."""

    bogie_lift: float  # mm
    body_lift: float
    lever: float  # the wheels' spacing over the springs'
    sets_a_wheel: float
    frame_give: float
    body_give: float  # with the side bearers

    def change_on_a_set(self, unloading: float) -> float:
        """[N]"""
        return unloading * self.lever / self.sets_a_wheel

    def linear_unloading(self, rate: float) -> tuple[float, float]:
        """By the bogie's and by the body's twist, on sets of a single rate [N]."""
        two_wheelsets = 4 * self.lever**2 / (self.sets_a_wheel * rate)
        return (
            self.bogie_lift / (two_wheelsets + self.frame_give),
            self.body_lift / (two_wheelsets + self.body_give),
        )

    def unloading(self, springs: Characteristic, empty: float) -> tuple[float, float]:
        """The same on the two-stage sets, where one side of a wheelset may cross the knee [N]."""
        # Thousands of evaluations: plain floats, which trace no formula.
        chain, load = Chain(*map(float, vars(self).values())), float(empty)
        sets = Characteristic(*map(float, vars(springs).values()))
        most_bogie, most_body = chain.linear_unloading(sets.outer_rate + sets.inner_rate)

        def roll(unloading: float) -> float:
            change = chain.change_on_a_set(unloading)
            return chain.lever * (sets.deflection(load + change) - sets.deflection(load - change))

        def by_bogie(body: float) -> float:
            def lift(own: float) -> float:
                return roll(body + own) - roll(body - own) + own * chain.frame_give

            return _reaching(lift, chain.bogie_lift, most_bogie)

        def body_lift(body: float) -> float:
            own = by_bogie(body)
            return (roll(body + own) + roll(body - own)) / 2 + roll(body) + body * chain.body_give

        by_body = _reaching(body_lift, chain.body_lift, most_body)
        return by_bogie(by_body), by_body


def _reaching(rising: Callable[[float], float], target: float, most: float) -> float:
    """Bisects from 0 to `most`. SciPy would take longer to import than the whole sheet needs."""
    low, high = 0.0, most
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < target else (low, middle)
    return high
