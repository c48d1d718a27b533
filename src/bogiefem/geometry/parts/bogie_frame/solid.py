"""The frame's solid, and its faces."""

import functools
import math
from collections.abc import Iterator

from bogiefem.forces.bogie.model import Bogie
from bogiefem.forces.bogie.roles import CORNERS, ENDS, SIDES
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.modelling import solids
from bogiefem.geometry.modelling.sketch import Outline
from bogiefem.geometry.modelling.solids import Shape
from bogiefem.geometry.parts.bogie_frame.layout import Bracket, Layout
from bogiefem.geometry.parts.bogie_frame.room import require_buildable
from bogiefem.geometry.parts.bogie_frame.table import BogieFrame
from bogiefem.geometry.selectors import Selector, Triple

_ELEMENT_SIZE = 3.4  # of the thinnest wall: wider elements could hide its bending


def blueprint(part: BogieFrame, forces: Bogie) -> Blueprint:
    layout = Layout(part, forces.wheelbase, forces.spring_spacing)
    require_buildable(layout)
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
