"""A wheel on the end of its axle. The axis is y, and the wheel's middle lies at y = 0.

The journal lies towards +y. The axle ends inside the wheel, where its bending is even.
"""

import functools
import math
from typing import Literal

from bogiefem.core.tables import Gap, Length
from bogiefem.forces.wheel_seat.hand_values import SeatSections
from bogiefem.forces.wheel_seat.model import Wheelset
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Edge, Outline
from bogiefem.geometry.selectors import Cylinder, Plane, Selector


class WheelSeat(SeatSections):
    kind: Literal["wheel_seat"]
    transition_radius: Length  # from the seat's edges down to the body and the journal
    journal_diameter: Length
    journal_length: Length  # that the bearing covers
    hub_overhang: Gap  # beyond each edge of the seat
    web_thickness: Length
    web_fillet: Length
    rim_width: Length
    rim_thickness: Length

    def transition_length(self, diameter: float) -> float:
        """Down to that diameter [mm]."""
        step = (self.seat_diameter - diameter) / 2
        return math.sqrt(step * (2 * self.transition_radius - step))

    @property
    def inner_end(self) -> float:
        """Its y, one and a half diameters past the transition."""
        return (
            -self.seat_length / 2
            - self.transition_length(self.body_diameter)
            - 1.5 * self.body_diameter
        )


def blueprint(part: WheelSeat, forces: Wheelset) -> Blueprint:
    for key, diameter in (("body", part.body_diameter), ("journal", part.journal_diameter)):
        step = (part.seat_diameter - diameter) / 2
        require_room(step, f"the seat is no thicker than the {key}", f"Reduce part.{key}_diameter")
        problem = f"the transition is too tight to reach the {key}"
        require_room(part.transition_radius - step, problem, "Raise part.transition_radius")
    wall = (part.hub_diameter - part.seat_diameter) / 2
    require_room(wall, "the hub has no wall", "Raise part.hub_diameter")
    axle, wheel = _axle(part, forces.journal_offset), _wheel(part, forces.wheel_diameter)
    faces = {
        "seat": Selector(body="axle", cylinder=Cylinder(diameter=part.seat_diameter)),
        "bore": Selector(body="wheel", cylinder=Cylinder(diameter=part.seat_diameter)),
        "tread": Selector(body="wheel", cylinder=Cylinder(diameter=forces.wheel_diameter)),
        "journal": Selector(
            body="axle", near=(0, forces.journal_offset, part.journal_diameter / 2)
        ),
        "middle": Selector(body="axle", plane=Plane(y=part.inner_end)),
    }
    bodies = {
        "axle": Blueprint(
            functools.partial(_turn, axle), {}, part.seat_diameter / 5, part.seat_diameter
        ),
        "wheel": Blueprint(
            functools.partial(_turn, wheel), {}, 1.2 * wall, max(wall, part.rim_thickness)
        ),
    }
    return Blueprint.of_bodies(bodies, faces)


def _axle(part: WheelSeat, journal: float) -> Outline:
    """As y and radius, anticlockwise."""
    edge, seat, radius = part.seat_length / 2, part.seat_diameter / 2, part.transition_radius

    def transition(side: int, diameter: float) -> tuple[complex, complex]:
        """Its foot, and a point halfway up."""
        length = part.transition_length(diameter)
        foot, turn = complex(side * (edge + length), diameter / 2), math.asin(length / radius) / 2
        return foot, foot + radius * complex(-side * math.sin(turn), 1 - math.cos(turn))

    outer, outer_via = transition(1, part.journal_diameter)
    inner, inner_via = transition(-1, part.body_diameter)
    start, end = (journal + side * part.journal_length / 2 for side in (-1, 1))
    cure = "Reduce part.journal_length, or raise forces.journal_offset"
    require_room(start - outer.real, "the bearing runs into the transition", cure, least=2)
    return (
        Edge(complex(part.inner_end, 0)),
        Edge(complex(end, 0)),
        Edge(complex(end, outer.imag)),
        Edge(complex(start, outer.imag)),
        Edge(outer, outer_via),
        Edge(complex(edge, seat)),
        Edge(complex(-edge, seat), inner_via),
        Edge(inner),
        Edge(complex(part.inner_end, inner.imag)),
    )


def _wheel(part: WheelSeat, diameter: float) -> Outline:
    """With a straight web, and no flange."""
    hub, web, rim = (
        part.seat_length / 2 + part.hub_overhang,
        part.web_thickness / 2,
        part.rim_width / 2,
    )
    radii = (
        part.seat_diameter / 2,
        part.hub_diameter / 2,
        diameter / 2 - part.rim_thickness,
        diameter / 2,
    )
    side = [
        (complex(hub, radii[0]), 0),
        (complex(hub, radii[1]), 0),
        (complex(web, radii[1]), part.web_fillet),
        (complex(web, radii[2]), part.web_fillet),
        (complex(rim, radii[2]), 0),
        (complex(rim, radii[3]), 0),
    ]
    return sketch.polygon(
        [*side, *((-point.conjugate(), fillet) for point, fillet in reversed(side))],
        "the web's fillets do not fit between the hub and the rim. Reduce part.web_fillet.",
    )


def _turn(profile: Outline) -> None:
    solids.turned(profile)
