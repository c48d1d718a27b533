"""Refuses dimensions that leave no room for a member, or between two welds."""

import math

from bogiefem.geometry.blueprint import require_room
from bogiefem.geometry.parts.bogie_frame.layout import Layout

_CLEARANCE = 1.5  # wall thicknesses between two welds, so that both can be made and read


def require_buildable(layout: Layout) -> None:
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
    for insets in ((0, 0), (flange, part.diaphragm_thickness)):
        layout.side_view(*insets)  # which refuses bends that overlap
