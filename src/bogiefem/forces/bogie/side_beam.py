"""A frame's side beam by hand: a box on two springs, with the body's load at its middle."""

from typing import Annotated

from bogiefem.core.tables import Length, Symbol, Table
from bogiefem.forces.bogie.model import BogieLoads
from bogiefem.forces.sheet import Sheet


class SideBeam(Table):
    """The dimensions that the hand calculation shares with the geometry."""

    beam_depth: Annotated[Length, Symbol("H")]  # at the middle, over the flanges
    beam_width: Annotated[Length, Symbol("B")]  # over the webs
    flange_width: Annotated[Length, Symbol("B_f")]
    flange_thickness: Annotated[Length, Symbol("t_f")]
    web_thickness: Annotated[Length, Symbol("t_w")]
    seat_length: Annotated[Length, Symbol("a")]  # of a secondary spring's seat


def bending_stress(
    sheet: Sheet, beam: SideBeam, loads: BogieLoads, motor_x: float, allowable: float
) -> float:
    """In the bottom flange, under the exceptional vertical load [MPa]. It has no weight itself."""
    sheet.section("Side beam")
    beam, half_span = sheet.given(beam), loads.bogie.wheelbase / 2
    motor_x = sheet.add("Motor's distance from the middle", "x_M", motor_x, "mm")
    moment = loads.exceptional.vertical * (half_span - beam.seat_length / 4) / 2
    moment += loads.motor_weight * (half_span - motor_x) / 2
    moment = sheet.add("Bending moment at the middle", "M_b", moment, "N·mm")
    inner = sheet.add("Depth of the webs", "H_w", beam.beam_depth - 2 * beam.flange_thickness, "mm")
    hollow = (beam.flange_width - 2 * beam.web_thickness) * inner**3
    modulus = (beam.flange_width * beam.beam_depth**3 - hollow) / (6 * beam.beam_depth)
    modulus = sheet.add("Section modulus", "W", modulus, "mm³")
    return sheet.add("Bending stress", "σ_b", moment / modulus, "MPa", at_most=allowable)
