"""A bogie frame's supports, its exceptional and service cases, and its fatigue cycles.

The frame rests on its primary springs and is held lengthwise at its traction bracket. The wheels'
longitudinal forces are loads: springs along x would take a share of the lozenging themselves.
"""

import functools
import itertools
import math
from collections.abc import Iterator

from bogiefem.core.errors import InputError
from bogiefem.core.units import GRAVITY
from bogiefem.forces.bogie.model import BogieLoads, LoadLevel
from bogiefem.forces.bogie.roles import CORNERS, SIDES, Roles
from bogiefem.geometry.selectors import Triple
from bogiefem.loadcases.bogie.layout import require_layout
from bogiefem.loadcases.cases import Alternation, Case, Loading
from bogiefem.loadcases.held import Held
from bogiefem.loadcases.loads import Acceleration, Force, Load, Moment
from bogiefem.loadcases.supports import Elastic, Support

VERTICAL = "exceptional_vertical"
_BOUNCES = {"down": 1, "up": -1}
_TWISTS = {"twist_a": 1, "twist_b": -1}  # a: the front left and the rear right wheel rise
_DIRECTIONS = {"forwards": 1, "backwards": -1}
_EFFORTS = {"driving": 1, "braking": -1}
_ON_ADDITIONS = {
    "supports": (
        "The bogie's forces support the frame already. Your own [[supports]] take a share of its "
        "loads, and so lower its stresses. Remove them, or check their reactions."
    ),
    "masses": (
        "The bogie's cases give [[masses]] their weight, but no inertia in service. Add cases and "
        "a cycle with the accelerations that they meet."
    ),
}


def own_frame_loading(loads: BogieLoads) -> Loading:
    if loads.bogie.faces is None:
        raise InputError(
            "the loads of your own frame need the roles of its faces. Add [forces.faces] with "
            "primary, secondary, stops, traction and any motors."
        )
    return frame_loading(loads, loads.bogie.faces)


def frame_loading(loads: BogieLoads, roles: Roles) -> Loading:
    rare, usual = (_Cases(loads, level, roles) for level in (loads.exceptional, loads.service))
    k, motor = loads.bogie.coefficients, loads.exceptional.motor
    exceptional = [
        rare.case(VERTICAL),
        *(
            rare.swaying(f"exceptional_{side}_{twist}", SIDES[side], _TWISTS[twist])
            for side, twist in itertools.product(SIDES, _TWISTS)
        ),
        *(rare.lozenged(f"exceptional_lozenging_{side}", sign) for side, sign in SIDES.items()),
        *rare.pulling("exceptional_"),
        *(
            rare.shunted(f"shunting_{name}", sign * loads.shunting, sign * motor[0])
            for name, sign in _DIRECTIONS.items()
        ),
        *(
            rare.case(f"exceptional_motors_{name}", inertia=(0, 0, -sign * motor[2]))
            for name, sign in _BOUNCES.items()
            if roles.motors
        ),
    ]
    cycles = {
        "straight": [
            usual.swaying(
                f"straight_{side}_{way}",
                k.straight_transverse_share * SIDES[side],
                0,
                _BOUNCES[way],
                k.roll,
                k.bounce,
            )
            for side, way in itertools.product(SIDES, _BOUNCES)
        ],
        "curves": [
            usual.swaying(
                f"curve_{side}_{way}_{twist}",
                SIDES[side],
                _TWISTS[twist],
                _BOUNCES[way],
                k.roll,
                k.bounce,
            )
            for side, way, twist in itertools.product(SIDES, _BOUNCES, _TWISTS)
        ],
        "lozenging": [usual.lozenged(f"lozenging_{side}", sign) for side, sign in SIDES.items()],
        "traction": list(usual.pulling()),
    }
    return Loading(
        tuple(_supports(loads, roles)),
        (*exceptional, *itertools.chain(*cycles.values())),
        cycles=tuple(Alternation(n, tuple(c.name for c in own)) for n, own in cycles.items()),
        exceptional=frozenset(case.name for case in exceptional),
        warnings_on=_ON_ADDITIONS,
        require=functools.partial(require_layout, loads.bogie, roles),
    )


def _supports(loads: BogieLoads, roles: Roles) -> Iterator[Support]:
    lateral, vertical = float(loads.bogie.lateral_stiffness), float(loads.bogie.vertical_stiffness)
    for (_, seat), (_, guide) in zip(roles.primary, roles.guides or roles.primary, strict=True):
        rates = {seat: (0.0, lateral * (guide == seat), vertical)}
        for face, stiffness in ({guide: (0.0, lateral, 0.0)} | rates).items():
            yield Elastic(on=face, stiffness=stiffness, swivel=True, suspension=True)
    yield Held(on=roles.traction, motions=("x",))


class _Cases:
    """At one level of the loads. Every case has the body's, the frame's and the motors' weight."""

    def __init__(self, loads: BogieLoads, level: LoadLevel, roles: Roles) -> None:
        self._level, self._roles, self._motor_weight = level, roles, loads.motor_weight
        self._bogie, self._guides = loads.bogie, dict(roles.guides or roles.primary)

    def case(
        self,
        name: str,
        *loads: Load,
        inertia: Triple = (0, 0, 0),
        factors: tuple[float, float] = (1, 1),
        twist: int = 0,
    ) -> Case:
        """`inertia` is that of each motor, and the `factors` are on the left and right springs."""
        level, roles = self._level, self._roles
        on_springs = (
            Force(on=face, force=(0, 0, -factor * level.vertical))
            for (_, face), factor in zip(roles.secondary, factors, strict=True)
        )
        pull = inertia[0], inertia[1], inertia[2] - self._motor_weight
        on_motors = (Force(on=motor.on, force=pull, at=motor.at) for motor in roles.motors)
        rises = {
            face: (0.0, 0.0, twist * level.twist * CORNERS[corner][0] * CORNERS[corner][1])
            for corner, face in roles.primary
        }
        return Case(
            name=name,
            loads=(*on_springs, *on_motors, *loads, Acceleration(acceleration=(0, 0, -GRAVITY))),
            move=rises if twist else None,
        )

    def swaying(
        self,
        name: str,
        side: float,
        twist: int = 0,
        way: int = 0,
        roll: float = 0,
        bounce: float = 0,
    ) -> Case:
        """The body leans and pushes towards a `side`, fully at ±1, and bounces down or up."""
        level, roles = self._level, self._roles
        on_stop = max(abs(side) * level.transverse - self._bogie.lateral_spring_force, 0)
        on_stop = math.copysign(on_stop, side)
        pushes = [(face, (side * level.transverse - on_stop) / 2) for _, face in roles.secondary]
        pushes.append((roles.stops.left if side > 0 else roles.stops.right, on_stop))
        return self.case(
            name,
            *(Force(on=face, force=(0, push, 0)) for face, push in pushes if push),
            inertia=(0, math.copysign(level.motor[1], side), -way * level.motor[2]),
            factors=(1 + way * bounce + side * roll, 1 + way * bounce - side * roll),
            twist=twist,
        )

    def lozenged(self, name: str, side: int) -> Case:
        """The wheels of that side push forwards, and the others backwards."""
        force = side * self._level.lozenging
        pushes = (Force(on=f, force=(force * CORNERS[c][1], 0, 0)) for c, f in self._guides.items())
        return self.case(name, *pushes)

    def pulling(self, prefix: str = "") -> Iterator[Case]:
        """The motors take the wheelsets' whole torque, and may be jolted either way meanwhile."""
        level, motors = self._level, self._roles.motors
        jolts = {f"_motors_{way}": sign for way, sign in _DIRECTIONS.items()} if motors else {"": 0}
        for (name, sign), (suffix, jolt) in itertools.product(_EFFORTS.items(), jolts.items()):
            torque = 0, -sign * level.torque / max(len(motors), 1), 0
            yield self.case(
                prefix + name + suffix,
                *self._from_wheels(sign * level.traction),
                *(Moment(on=motor.on, moment=torque) for motor in motors),
                inertia=(jolt * level.motor[0], 0, 0),
            )

    def shunted(self, name: str, force: float, of_motor: float) -> Case:
        """What is not the motors' inertia is put on the wheels, the longest way to the bracket."""
        rest = force - of_motor * len(self._roles.motors)
        return self.case(name, *self._from_wheels(rest), inertia=(of_motor, 0, 0))

    def _from_wheels(self, force: float) -> Iterator[Force]:
        return (Force(on=face, force=(force / 4, 0, 0)) for face in self._guides.values())
