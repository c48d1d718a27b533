"""A welded H frame of a motor bogie. x points forwards, y to the left and z up.

The origin lies midway between the transoms' axes. Plates are fused where they meet, as by welds
of full penetration without beads.
"""

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from bogiefem.core.tables import Gap, Length, Stress
from bogiefem.forces.bogie.model import Bogie
from bogiefem.forces.bogie.roles import CORNERS, ENDS, SIDES
from bogiefem.forces.bogie.side_beam import SideBeam
from bogiefem.geometry.blueprint import Blueprint, require_room
from bogiefem.geometry.modelling import sketch, solids
from bogiefem.geometry.modelling.sketch import Line, Outline
from bogiefem.geometry.modelling.solids import Shape
from bogiefem.geometry.selectors import Selector, Triple

_CLEARANCE = 2  # wall thicknesses between two welds, so that both can be made and read
_ELEMENT_SIZE = 3.4  # of the thinnest wall: wider elements could hide its bending


class BogieFrame(SideBeam):
    kind: Literal["bogie_frame"]
    end_depth: Length
    crank: Gap  # by which the top flange rises towards the ends
    crank_start: Length  # from the middle
    crank_length: Length
    bend_radius: Length  # of the flanges' outer faces
    diaphragm_thickness: Length
    seat_thickness: Length
    primary_seat_diameter: Length
    transom_spacing: Length
    transom_diameter: Length
    transom_wall: Length
    stop_diameter: Length
    stop_wall: Length
    stop_reach: Length  # inwards from the side beam's web
    bracket_thickness: Length  # of all the brackets' plates
    bracket_collar: Length  # the width of a cheek round its transom
    traction_width: Length  # over the cheeks
    traction_reach: Length  # from the transom's axis
    motor_width: Length
    motor_reach: Length
    motor_offset: Gap  # sideways
    motor_overhang: Length  # from its bracket's face to its centre of gravity
    fat: Annotated[Stress, Field(le=160)] = 90  # of all its welds

    @property
    def plate_thickness(self) -> float:
        """The greatest."""
        walls = self.flange_thickness, self.web_thickness, self.transom_wall, self.stop_wall
        return max(*walls, self.seat_thickness, self.bracket_thickness)

    def motor_at(self, end: int) -> Triple:
        reach = self.transom_spacing / 2 + self.motor_reach + self.motor_overhang
        return end * reach, end * self.motor_offset, 0


@dataclass(frozen=True)
class Bracket:
    """Two cheeks round a transom, and a face plate across their ends."""

    axis: float  # x of the transom
    reach: float  # from there to its face, along x
    middle: float  # y
    width: float


@dataclass(frozen=True)
class Layout:
    part: BogieFrame
    wheelbase: float
    spacing: float  # of the side beams

    @property
    def half_length(self) -> float:
        return self.wheelbase / 2 + self.part.flange_width * 0.7

    @property
    def top(self) -> float:
        return self.part.beam_depth / 2

    @property
    def end_bottom(self) -> float:
        return self.top + self.part.crank - self.part.end_depth

    @property
    def diaphragms(self) -> tuple[float, ...]:
        """Under the secondary seat, and over the primary ones."""
        return tuple(
            e * x for x in (self.part.seat_length / 3, self.wheelbase / 2) for e in (1, -1)
        )

    @property
    def stop_face(self) -> float:
        """The y of the left one."""
        return (self.spacing - self.part.beam_width) / 2 - self.part.stop_reach

    @property
    def brackets(self) -> dict[str, Bracket]:
        part, axis = self.part, self.part.transom_spacing / 2
        motors = {
            f"{name}_motor": Bracket(
                end * axis, end * part.motor_reach, end * part.motor_offset, part.motor_width
            )
            for name, end in ENDS.items()
        }
        return motors | {"traction": Bracket(axis, -part.traction_reach, 0, part.traction_width)}

    def side_view(self, inset: float, end_inset: float) -> Outline:
        """Of a side beam, so far within its flanges' outer faces and its ends."""
        part, foot = self.part, self.part.crank_start
        head, end = foot + part.crank_length, self.half_length
        below = [complex(foot, -self.top), complex(head, self.end_bottom)]
        above = [complex(head, self.top + part.crank), complex(foot, self.top)]
        half = [*below, complex(end, self.end_bottom), complex(end, above[0].imag)]
        half += above if part.crank else []
        corners = [*half, *(-point.conjugate() for point in reversed(half))]
        sides = [Line.through(corners[i - 1], point) for i, point in enumerate(corners)]
        steps = []
        for side, after in itertools.pairwise([*sides, sides[0]]):
            radius = math.copysign(part.bend_radius, (after.direction / side.direction).imag)
            is_end, meets_end = (abs(each.direction.real) < 1e-9 for each in (side, after))
            moved = side.offset(end_inset if is_end else inset)
            steps.append((moved, 0 if is_end or meets_end else radius - inset))
        return sketch.outline(steps, "the flanges' bends overlap. Reduce part.bend_radius.")

    def cheek(self, bracket: Bracket) -> Outline:
        """It runs round the transom, and straight on to the bracket's face."""
        radius = self.part.transom_diameter / 2 + self.part.bracket_collar
        ahead = math.copysign(1, bracket.reach)
        centre, face = complex(bracket.axis, 0), complex(bracket.axis + bracket.reach, 0)
        side = 1j * ahead * radius
        return (
            sketch.Edge(centre - side),
            sketch.Edge(face - side),
            sketch.Edge(face + side),
            sketch.Edge(centre + side, via=centre - ahead * radius),
        )


def blueprint(part: BogieFrame, forces: Bogie) -> Blueprint:
    layout = Layout(part, forces.wheelbase, forces.spring_spacing)
    _require_room(layout)
    size = _ELEMENT_SIZE * min(part.web_thickness, part.flange_thickness, part.transom_wall)
    faces = {name: Selector(near=point) for name, point in _face_points(layout)}
    return Blueprint(functools.partial(_build, layout), faces, size, part.plate_thickness)


def _face_points(layout: Layout) -> Iterator[tuple[str, Triple]]:
    part, side_beam = layout.part, layout.spacing / 2
    for name, (x, y) in CORNERS.items():
        seat = layout.end_bottom - part.seat_thickness
        yield f"{name}_seat", (x * layout.wheelbase / 2, y * side_beam, seat)
    for name, y in SIDES.items():
        yield f"{name}_seat", (0, y * side_beam, layout.top + part.seat_thickness)
        yield f"{name}_stop", (0, y * layout.stop_face, 0)
    for name, bracket in layout.brackets.items():
        yield name, (bracket.axis + bracket.reach, bracket.middle, 0)


def _require_room(layout: Layout) -> None:
    part, brackets = layout.part, layout.brackets
    flange, web, plate = part.flange_thickness, part.web_thickness, part.bracket_thickness
    gap, cheek = _CLEARANCE * web, part.transom_diameter / 2 + part.bracket_collar
    inner, transom = layout.top - flange, part.transom_spacing / 2
    rise = layout.top + layout.end_bottom
    bend = part.bend_radius * math.tan(math.atan(max(rise, part.crank) / part.crank_length) / 2)
    diaphragm = part.seat_length / 3 - part.diaphragm_thickness / 2
    motor = brackets["front_motor"]
    cheeks = [motor.middle + side * (motor.width - plate) / 2 for side in (1, -1)]
    between = min(abs(abs(y) - (part.traction_width - plate) / 2) for y in cheeks) - plate
    for room, problem, cure in (
        (part.flange_width - part.beam_width, "the flanges end within the webs", "flange_width"),
        (part.beam_width - 2 * web - 4 * flange, "the webs are too close", "beam_width"),
        (part.end_depth - 2 * flange - 2 * gap, "the beam's ends are too shallow", "end_depth"),
        (rise, "the bottom flange does not rise towards the ends", "crank"),
        (part.bend_radius - 2 * flange, "the flanges' bends are too tight", "bend_radius"),
        (inner - part.transom_diameter / 2 - gap, "a transom is too near a flange", "beam_depth"),
        (inner - part.stop_diameter / 2 - gap, "a stop is too near a flange", "beam_depth"),
        (part.transom_diameter / 4 - part.transom_wall, "a transom is no tube", "transom_diameter"),
        (part.stop_diameter / 4 - part.stop_wall, "a stop is no tube", "stop_diameter"),
        (part.stop_reach - plate - gap, "a stop is too short", "stop_reach"),
        (diaphragm - part.stop_diameter / 2 - gap, "a stop is too near a diaphragm", "seat_length"),
        (
            transom - part.transom_diameter / 2 - diaphragm - part.diaphragm_thickness - gap,
            "a transom is too near a diaphragm",
            "transom_spacing",
        ),
        (
            part.crank_start - bend - transom - part.transom_diameter / 2,
            "a transom reaches into the crank",
            "crank_start",
        ),
        (
            part.crank_start - bend - part.seat_length / 2 - gap,
            "a seat is on a bend",
            "crank_start",
        ),
        (
            part.flange_width - part.primary_seat_diameter,
            "a primary seat is wider than its flange",
            "flange_width",
        ),
        (part.motor_reach - cheek - plate, "a motor's face meets its transom", "motor_reach"),
        (
            part.traction_reach - cheek - plate,
            "the traction face meets its transom",
            "traction_reach",
        ),
        (
            part.transom_spacing - part.traction_reach - cheek,
            "the brackets meet",
            "transom_spacing",
        ),
        (part.motor_width - 2 * plate - 2 * gap, "a motor's cheeks are too close", "motor_width"),
        (
            part.traction_width - 2 * plate - 2 * gap,
            "the traction bracket's cheeks are too close",
            "traction_width",
        ),
    ):
        require_room(room, problem, f"Raise part.{cure}")
    free = (layout.wheelbase - part.primary_seat_diameter) / 2 - gap - bend
    require_room(
        free - part.crank_start - part.crank_length,
        "the crank reaches a primary seat",
        "Reduce part.crank_length",
    )
    require_room(
        between - _CLEARANCE * part.transom_wall,
        "the cheeks of the front motor's bracket meet those of the traction bracket",
        "Change part.motor_offset",
    )
    require_room(
        (layout.spacing - part.flange_width) / 2 - motor.middle - motor.width / 2 - gap,
        "a motor's bracket meets a side beam",
        "Reduce part.motor_offset",
    )
    require_room(
        layout.stop_face - part.traction_width / 2,
        "the stops leave no room between them",
        "Reduce part.stop_reach",
    )
    layout.side_view(0, 0), layout.side_view(flange, part.diaphragm_thickness)


def _build(layout: Layout) -> None:
    part, outer = layout.part, (layout.spacing + layout.part.beam_width) / 2
    pieces = [each for side in SIDES.values() for each in _side_beam(layout, side)]
    pieces += (each for bracket in layout.brackets.values() for each in _bracket(layout, bracket))
    bores = []
    for end in ENDS.values():
        axis, reach = complex(end * part.transom_spacing / 2, 0), outer + part.transom_wall * 2
        pieces.append(solids.rod_across(axis, part.transom_diameter, -reach, reach))
        bore = part.transom_diameter - 2 * part.transom_wall
        bores.append(solids.rod_across(axis, bore, -reach, reach))
    for side in SIDES.values():
        face, back = layout.stop_face, outer - part.web_thickness
        pieces.append(solids.rod_across(0j, part.stop_diameter, side * face, side * back))
        bore, start = part.stop_diameter - 2 * part.stop_wall, face + part.bracket_thickness
        bores.append(solids.rod_across(0j, bore, side * start, side * back))
    solids.difference(solids.union(*pieces), *bores)


def _side_beam(layout: Layout, side: int) -> Iterator[Shape]:
    part, middle = layout.part, side * layout.spacing / 2
    flange, wall = part.flange_thickness, part.diaphragm_thickness

    def across(outline: Outline, start: float, end: float) -> Shape:
        return solids.extruded_across(outline, middle + start, middle + end)

    def box(x: float, length: float, width: float, low: float, high: float) -> Shape:
        return solids.block(
            (x - length / 2, middle - width / 2, low), (x + length / 2, middle + width / 2, high)
        )

    edge, web = part.flange_width / 2, part.beam_width / 2
    inside, high = web - part.web_thickness, part.beam_depth + part.crank
    cells = solids.difference(
        across(layout.side_view(flange, wall), -inside, inside),
        *(box(x, wall, part.beam_width, -high, high) for x in layout.diaphragms),
    )
    beside = (across(layout.side_view(flange, -wall), s * web, s * 2 * edge) for s in (1, -1))
    yield solids.difference(across(layout.side_view(0, 0), -edge, edge), cells, *beside)
    yield box(0, part.seat_length, part.beam_width, layout.top, layout.top + part.seat_thickness)
    for end in ENDS.values():
        low, centre = layout.end_bottom - part.seat_thickness, (end * layout.wheelbase / 2, middle)
        yield solids.rod_up(complex(*centre), part.primary_seat_diameter, low, layout.end_bottom)


def _bracket(layout: Layout, bracket: Bracket) -> Iterator[Shape]:
    part, plate = layout.part, layout.part.bracket_thickness
    left, right = bracket.middle + bracket.width / 2, bracket.middle - bracket.width / 2
    yield solids.extruded_across(layout.cheek(bracket), right, right + plate)
    yield solids.extruded_across(layout.cheek(bracket), left - plate, left)
    face, height = bracket.axis + bracket.reach, part.transom_diameter / 2 + part.bracket_collar
    back = face - math.copysign(plate, bracket.reach)
    yield solids.block((back, right, -height), (face, left, height))
