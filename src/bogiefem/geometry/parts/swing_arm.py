"""A swing arm of the axle beam: a ribbed lever from the hub past the pin to the spring seat."""

from dataclasses import dataclass

from bogiefem.core.tables import Length, Table
from bogiefem.forces.portal_axle.swing_arms import Stations
from bogiefem.geometry.blueprint import require_room
from bogiefem.geometry.kernel import occ
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Circle, Line, Outline
from bogiefem.geometry.modelling.solids import Shape


class ArmDimensions(Table):
    hub_diameter: Length
    arm_width: Length
    arm_depth: Length  # at the pin
    tip_depth: Length
    rib_thickness: Length
    web_thickness: Length
    pocket_radius: Length
    pocket_fillet: Length
    pin_diameter: Length
    pin_boss_diameter: Length
    spring_seat_diameter: Length
    spring_seat_fillet: Length

    @property
    def spring_seat_level(self) -> float:
        """z of the seat, on a pad that stands two fillet radii proud of the arm [mm]."""
        return -self.arm_depth / 2 - 2 * self.spring_seat_fillet


@dataclass(frozen=True)
class SwingArm:
    size: ArmDimensions
    stations: Stations
    side_view: Outline
    pockets: tuple[Outline, ...]

    def build(self, y: float) -> Shape:
        size, spring = self.size, self.stations.spring
        width, hub = size.arm_width, size.hub_diameter
        plan = sketch.stadium(complex(-hub, y), complex(spring, y), width / 2)
        arm = solids.intersection(
            solids.extruded_across(self.side_view, y - width, y + width),
            solids.extruded_up(plan, -hub, hub),
        )
        underside, pad = -size.arm_depth / 2, size.spring_seat_diameter
        pad_height = underside - size.spring_seat_level
        tag = occ().addCylinder(spring, y, underside, 0, 0, -pad_height, pad / 2)
        arm = solids.filleted(
            solids.union(arm, [(3, tag)]),
            size.spring_seat_fillet,
            solids.lies_on_circle((spring, y, underside), pad),
        )
        return solids.difference(
            arm,
            solids.rod_across(self.stations.pin_offset, size.pin_diameter, y - width, y + width),
            *(
                solids.pockets(pocket, y, size.web_thickness, width, size.pocket_fillet)
                for pocket in self.pockets
            ),
        )


def draw(size: ArmDimensions, stations: Stations) -> SwingArm:
    _require_room(size, stations)
    hub, knuckle = Circle(0, size.hub_diameter / 2), Circle(stations.pin_offset, size.arm_depth / 2)
    underside = Line(-1j * knuckle.radius, 1)
    # The side view runs on past the tip, which the plan then rounds off.
    tip = complex(stations.spring + size.arm_width / 2, size.tip_depth - knuckle.radius)
    back = Line.tangent(Circle(tip, 0), knuckle)
    lower, upper = Line.tangent(hub, knuckle), Line.tangent(knuckle, hub)
    side_view = sketch.outline(
        [
            (hub, 0),
            (lower, -size.arm_depth),
            (underside, 0),
            (Line(tip + 1, 1j), 0),
            (back, 0),
            (knuckle, 0),
            (upper, 0),
        ],
        "the arm does not taper from the hub to the pin and on to the tip. "
        "Reduce part.tip_depth or part.arm_depth, or raise part.hub_diameter.",
    )

    boss, rib = Circle(stations.pin_offset, -size.pin_boss_diameter / 2), size.rib_thickness
    inner = (lower.offset(rib), boss, upper.offset(rib), Circle(0, -hub.radius))
    end = Line(stations.spring - size.pocket_radius, 1j)
    outer = (underside.offset(rib), end, back.offset(rib), boss)
    pockets = tuple(
        sketch.outline(
            [(wall, size.pocket_radius) for wall in walls],
            f"there is no room for the pocket {place}. Reduce part.rib_thickness, "
            f"part.pocket_radius or part.pin_boss_diameter, or raise {cure}.",
        )
        for walls, place, cure in (
            (inner, "between the hub and the pin", "part.arm_depth"),
            (outer, "beyond the pin", "part.tip_depth or forces.stations.spring_offset"),
        )
    )
    return SwingArm(size, stations, side_view, pockets)


def _require_room(size: ArmDimensions, stations: Stations) -> None:
    require_room(
        (size.pin_boss_diameter - size.pin_diameter) / 2,
        "the pin's bore breaks out of its boss",
        "Reduce part.pin_diameter or raise part.pin_boss_diameter",
        least=3,
    )
    require_room(
        size.hub_diameter - size.arm_depth,
        "the arm is as deep as its hub",
        "Reduce part.arm_depth or raise part.hub_diameter",
        least=4,
    )
    require_room(
        size.arm_depth - size.pin_boss_diameter,
        "the pin's boss is deeper than the arm",
        "Reduce part.pin_boss_diameter or raise part.arm_depth",
    )
    require_room(
        stations.pin_offset
        - (size.hub_diameter + size.pin_boss_diameter) / 2
        - 2 * size.pocket_fillet,
        "there is no room for the pocket between the hub and the pin's boss",
        "Reduce part.hub_diameter, part.pin_boss_diameter or part.pocket_fillet, "
        "or raise forces.stations.pin_offset",
    )
    require_room(
        stations.spring_offset - size.pin_boss_diameter / 2 - 3 * size.pocket_radius,
        "there is no room for the pocket beyond the pin",
        "Reduce part.pin_boss_diameter or part.pocket_radius, "
        "or raise forces.stations.spring_offset",
    )
    require_room(
        stations.spring_offset + (size.arm_width - size.arm_depth) / 2,
        "the arm is too deep for its length",
        "Reduce part.arm_depth or raise forces.stations.spring_offset",
    )
    require_room(
        size.pocket_radius - size.pocket_fillet,
        "the pockets' fillets are larger than their corners",
        "Reduce part.pocket_fillet or raise part.pocket_radius",
    )
    require_room(
        (size.arm_width - size.web_thickness) / 2 - size.pocket_fillet,
        "the pockets are too shallow for their fillets",
        "Reduce part.web_thickness or part.pocket_fillet, or raise part.arm_width",
    )
    pad_reach = size.spring_seat_diameter / 2 + size.spring_seat_fillet
    require_room(
        size.arm_width / 2 - pad_reach,
        "the spring seat and its fillet are wider than the arm",
        "Reduce part.spring_seat_diameter or part.spring_seat_fillet, or raise part.arm_width",
    )
    require_room(
        stations.spring_offset - pad_reach - size.arm_depth / 4,
        "the spring seat reaches the bend under the pin",
        "Reduce part.spring_seat_diameter or raise forces.stations.spring_offset",
    )
