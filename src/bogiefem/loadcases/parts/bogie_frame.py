"""The built-in bogie frame: the roles of its faces, its welds and its side beam's hand stress."""

from collections.abc import Iterator
from dataclasses import replace

from bogiefem.core.errors import InputError
from bogiefem.forces.bogie.model import BogieLoads
from bogiefem.forces.bogie.roles import CORNERS, ENDS, SIDES, AtEachWheel, Motor, OnEachSide, Roles
from bogiefem.forces.bogie.side_beam import bending_stress
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.parts.bogie_frame.layout import Layout
from bogiefem.geometry.parts.bogie_frame.table import BogieFrame
from bogiefem.geometry.selectors import Triple, between
from bogiefem.loadcases.bogie.cases import VERTICAL, frame_loading
from bogiefem.loadcases.cases import Counterpart, Loading, Reading
from bogiefem.loadcases.probes import PointProbe
from bogiefem.loadcases.welds import Weld
from bogiefem.materials import Material

_Box = tuple[Triple, Triple]
_MARGIN = 0.1  # mm round the toes in a box


def loading(
    sheet: Sheet, frame: BogieFrame, loads: BogieLoads, material: Material, allowable: float
) -> Loading:
    bogie = loads.bogie
    if bogie.faces:
        raise InputError("the built-in frame knows the roles of its faces. Remove forces.faces.")
    layout = Layout(frame, float(bogie.wheelbase), float(bogie.spring_spacing))
    motors = (Motor(on=f"{name}_motor", at=frame.motor_at(end)) for name, end in ENDS.items())
    roles = Roles(
        primary=AtEachWheel(**{corner: f"{corner}_seat" for corner in CORNERS}),
        secondary=OnEachSide(left="left_seat", right="right_seat"),
        stops=OnEachSide(left="left_stop", right="right_stop"),
        traction="traction",
        motors=tuple(motors) if bogie.motor_mass else (),
    )
    stress = bending_stress(sheet, frame, loads, frame.motor_at(1)[0], allowable)
    # Over a web, where beam theory has no shear lag to allow for.
    over_web = (layout.spacing + frame.beam_width - frame.web_thickness) / 2
    flange = PointProbe(name="bottom_flange", at=(0, over_web, -layout.top))
    reading = Reading(flange.name, "stress_mpa", 0)
    return replace(
        frame_loading(loads, roles),
        counterparts=(Counterpart("Bending of the side beam", VERTICAL, stress, reading),),
        probes=(flange,),
        welds=tuple(Weld(name=name, box=box, fat=frame.fat) for name, box in _weld_boxes(layout)),
    )


def _weld_boxes(layout: Layout) -> Iterator[tuple[str, _Box]]:
    """Between them they hold every toe. Each takes its own from those before it."""
    part = layout.part

    def round_(middle: float, size: float) -> tuple[float, float]:
        return middle - size / 2 - _MARGIN, middle + size / 2 + _MARGIN

    transom, inside = part.transom_diameter, part.beam_width - 2 * part.web_thickness
    for side, sign in SIDES.items():
        middle = sign * layout.spacing / 2
        beam, stop = round_(middle, part.flange_width), sign * layout.stop_face
        yield f"{side} webs to flanges", between(y=beam)
        for x in layout.diaphragms:
            end, place = (
                "front" if x > 0 else "rear",
                "inner" if abs(x) < part.seat_length else "outer",
            )
            name = f"{side} {end} {place}"
            yield (
                f"{name} diaphragm",
                between(round_(x, part.diaphragm_thickness), round_(middle, inside)),
            )
        yield (
            f"{side} secondary seat",
            between(round_(0, part.seat_length), beam, round_(layout.top, 0)),
        )
        yield (
            f"{side} stop",
            between(
                round_(0, part.stop_diameter),
                (min(stop, *beam), max(stop, *beam)),
                round_(0, part.stop_diameter),
            ),
        )
        for end, way in ENDS.items():
            seat = round_(way * layout.wheelbase / 2, part.primary_seat_diameter)
            yield f"{end} {side} primary seat", between(seat, beam, round_(layout.end_bottom, 0))
            axis = round_(way * part.transom_spacing / 2, transom)
            yield f"{end} transom to {side} beam", between(axis, beam, round_(0, transom))
    for name, bracket in layout.brackets.items():
        name, across = f"{name.replace('_', ' ')} bracket", round_(bracket.middle, bracket.width)
        yield f"{name} to transom", between(round_(bracket.axis, transom), across)
        face = round_(bracket.axis + bracket.reach, 2 * part.bracket_thickness)
        yield f"{name}, face plate", between(face, across)
