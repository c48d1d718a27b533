"""The beam of a portal axle: a hollow casting with stepped bearing seats and two swing arms.

Its axis is y and its middle the origin. The arms point to +x, and the left side is +y.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Literal

from bogiefem.core.tables import Length
from bogiefem.forces.portal_axle.model import PortalAxle
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Outline
from bogiefem.geometry.parts import swing_arm
from bogiefem.geometry.parts.swing_arm import ArmDimensions, SwingArm
from bogiefem.geometry.selectors import Cylinder, Plane, Selector, between

SIDES = {"left": 1, "right": -1}  # the sign of y
_PATCH = 30  # each seat has a patch of ± this many degrees at its top and at its bottom


class AxleBeam(ArmDimensions):
    kind: Literal["axle_beam"]
    bore: Length
    centre_diameter: Length
    collar_diameter: Length  # outboard of the arms; its end is the large bearing's shoulder
    hub_fillet: Length
    large_fillet: Length
    small_fillet: Length
    nut_length: Length  # the end beyond the small bearing


@dataclass(frozen=True)
class _Seat:
    """A bearing's seat on the left side. The fillet to its shoulder lies wholly inboard of it."""

    diameter: float
    inner: float
    outer: float
    shoulder: float

    @classmethod
    def at(cls, station: float, diameter: float, width: float, fillet: float) -> "_Seat":
        return cls(diameter, station - width / 2, station + width / 2, station - width / 2 - fillet)


def blueprint(beam: AxleBeam, axle: PortalAxle) -> Blueprint:
    stations, large, small = axle.stations, axle.large_bearing, axle.small_bearing
    large_seat = _Seat.at(stations.large_bearing, large.bore, large.width, beam.large_fillet)
    small_seat = _Seat.at(stations.small_bearing, small.bore, small.width, beam.small_fillet)
    _require_room(beam, stations.arm, large_seat, small_seat)
    casting = _Casting(
        beam,
        _profile(beam, stations.arm, large_seat, small_seat),
        swing_arm.draw(beam, stations),
        (large_seat, small_seat),
    )
    walls = (beam.hub_diameter - beam.bore) / 2, (beam.arm_depth - beam.pin_diameter) / 2
    return Blueprint(
        casting.build,
        _faces(beam, axle, large_seat, small_seat),
        mesh_size=beam.centre_diameter / 5,
        thickness=max(*walls, beam.web_thickness, beam.rib_thickness, beam.tip_depth),
    )


def _require_room(beam: AxleBeam, arm: float, large: _Seat, small: _Seat) -> None:
    require_room(
        (min(small.diameter, beam.centre_diameter) - beam.bore) / 2,
        "the bore leaves no wall",
        "Reduce part.bore, or raise part.centre_diameter or forces.small_bearing.bore",
        least=5,
    )
    require_room(
        (beam.collar_diameter - large.diameter) / 2 - beam.large_fillet,
        "the large bearing has no shoulder above its fillet",
        "Raise part.collar_diameter, or reduce part.large_fillet or forces.large_bearing.bore",
        least=2,
    )
    require_room(
        (large.diameter - small.diameter) / 2 - beam.small_fillet,
        "the small bearing has no shoulder above its fillet",
        "Reduce part.small_fillet or forces.small_bearing.bore, or raise forces.large_bearing.bore",
    )
    require_room(
        small.shoulder - large.outer,
        "the two bearings' seats overlap",
        "Raise forces.stations.small_bearing_offset, or reduce the bearings' width",
        least=2,
    )
    require_room(
        (beam.hub_diameter - max(beam.collar_diameter, beam.centre_diameter)) / 2 - beam.hub_fillet,
        "the hub has no room for its fillets",
        "Raise part.hub_diameter, or reduce part.hub_fillet, part.collar_diameter "
        "or part.centre_diameter",
    )
    arm_reach = beam.arm_width / 2 + beam.hub_fillet
    require_room(
        large.shoulder - arm - arm_reach,
        "the arm and its fillet reach the large bearing's shoulder",
        "Reduce forces.stations.arm, part.arm_width or part.hub_fillet, "
        "or raise forces.stations.wheel",
    )
    require_room(
        arm - arm_reach,
        "the two arms meet in the middle",
        "Raise forces.stations.arm or reduce part.arm_width",
    )


def _profile(beam: AxleBeam, arm: float, large: _Seat, small: _Seat) -> Outline:
    """The turned tube as y and radius. The step from centre to collar ends up inside the hub."""
    end = small.outer + beam.nut_length
    left_half = [
        (end, beam.bore, 0.0),
        (end, small.diameter, 0),
        (small.shoulder, small.diameter, beam.small_fillet),
        (small.shoulder, large.diameter, 0),
        (large.shoulder, large.diameter, beam.large_fillet),
        (large.shoulder, beam.collar_diameter, 0),
    ]
    if abs(beam.collar_diameter - beam.centre_diameter) > 1e-6:
        left_half += [(arm + 1, beam.collar_diameter, 0), (arm - 1, beam.centre_diameter, 0)]
    corners = left_half + [(-y, diameter, fillet) for y, diameter, fillet in reversed(left_half)]
    return sketch.polygon(
        [(complex(y, diameter / 2), fillet) for y, diameter, fillet in corners],
        "the seats cannot be drawn. Raise part.large_fillet or part.small_fillet.",
    )


def _faces(beam: AxleBeam, axle: PortalAxle, large: _Seat, small: _Seat) -> dict[str, Selector]:
    faces = {}
    for side, sign in SIDES.items():
        arm = sign * axle.stations.arm
        for name, seat in (("large", large), ("small", small)):
            span, shape = (sign * seat.inner, sign * seat.outer), Cylinder(diameter=seat.diameter)
            rim = seat.diameter / 2 * math.cos(math.radians(_PATCH))
            for suffix, heights in (
                ("", (-seat.diameter, seat.diameter)),
                ("_top", (rim, seat.diameter)),
                ("_bottom", (-rim, -seat.diameter)),
            ):
                faces[f"{side}_{name}_seat{suffix}"] = Selector(
                    cylinder=shape, box=between(y=span, z=heights)
                )
        end = sign * (small.outer + beam.nut_length)
        faces |= {
            f"{side}_shoulder": Selector(plane=Plane(y=sign * large.shoulder)),
            f"{side}_nut": Selector(
                cylinder=Cylinder(diameter=small.diameter), box=between(y=(sign * small.outer, end))
            ),
            f"{side}_pin_bore": Selector(
                cylinder=Cylinder(
                    diameter=beam.pin_diameter, near=(axle.stations.pin_offset, arm, 0)
                )
            ),
            f"{side}_spring_seat": Selector(
                plane=Plane(z=beam.spring_seat_level),
                near=(axle.stations.spring, arm, beam.spring_seat_level),
            ),
        }
    return faces


@dataclass(frozen=True)
class _Casting:
    beam: AxleBeam
    profile: Outline
    arm: SwingArm
    seats: tuple[_Seat, ...]

    def build(self) -> None:
        beam, station = self.beam, self.arm.stations.arm
        half_width, arms, roots, patches = beam.arm_width / 2, [], [], []
        for sign in SIDES.values():
            y = sign * station
            hole = solids.rod_across(0, (beam.bore + self._thinnest) / 2, y - station, y + station)
            arms.append(solids.difference(self.arm.build(y), hole))
            roots += [
                solids.lies_on_circle((0, y + sign * half_width, 0), beam.collar_diameter),
                solids.lies_on_circle((0, y - sign * half_width, 0), beam.centre_diameter),
            ]
        body = solids.filleted(
            solids.union(solids.turned(self.profile), *arms), beam.hub_fillet, *roots
        )
        borders = (-_PATCH, _PATCH, 180 - _PATCH, 180 + _PATCH, 360 - _PATCH)
        for sign in SIDES.values():
            for seat in self.seats:
                patches += [
                    solids.sector(seat.diameter, sign * seat.inner, sign * seat.outer, first, last)
                    for first, last in itertools.pairwise(borders)
                ]
        solids.imprint(body, *patches)

    @property
    def _thinnest(self) -> float:
        return min(self.beam.centre_diameter, self.beam.collar_diameter)
