"""Hand values of a wheel's fit, with its hub as a plain ring, and of the axle beside it."""

from dataclasses import dataclass
from typing import Annotated

from bogiefem.core.tables import Length, Symbol, Table
from bogiefem.forces.formulas import press_fit
from bogiefem.forces.formulas.sections import tube_section_modulus
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import PI, largest
from bogiefem.forces.wheel_seat.model import WheelLoads
from bogiefem.materials import Material


class SeatSections(Table):
    """The dimensions that the hand calculation shares with the geometry."""

    seat_diameter: Annotated[Length, Symbol("d")]
    seat_length: Annotated[Length, Symbol("l")]
    body_diameter: Annotated[Length, Symbol("d_b")]
    hub_diameter: Annotated[Length, Symbol("D_h")]


@dataclass(frozen=True)
class SeatValues:
    pressures: dict[str, float]  # at rest, at the "min" and the "max" of the fit [MPa]
    pressure_at_speed: float  # at the least
    holding_torque: float  # with that [N·mm]
    bending: float  # in the axle's body [MPa]


def check_seat(
    sheet: Sheet, seat: SeatSections, loads: WheelLoads, axle: Material, wheel: Material
) -> SeatValues:
    sheet.section("Press fit")
    seat, given = sheet.given(seat), loads.wheelset
    diameter, fits = (
        seat.seat_diameter,
        {"min": given.least_interference, "max": given.greatest_interference},
    )
    rate = press_fit.pressure_on_shaft(1, diameter, seat.hub_diameter, axle, wheel)
    rate = sheet.add("Pressure for each mm of interference", "c", rate, "MPa/mm")
    pressures = {
        end: sheet.add(f"Fit pressure, {end}", f"p_{end}", rate * fit, "MPa")
        for end, fit in fits.items()
    }
    spin = sheet.add("Angular speed", "ω", PI * loads.speed / 30, "rad/s")
    growth = press_fit.growth_of_bore(spin, diameter, given.wheel_diameter, wheel)
    growth = sheet.add("Growth of the bore at speed, as a plain disc's", "Δd", growth, "mm")
    at_speed = sheet.add(
        "Least pressure at speed", "p_v", rate * largest(fits["min"] - growth, 0), "MPa"
    )
    holds = given.friction * at_speed * PI * diameter**2 * seat.seat_length / 2
    holds = sheet.add("Torque that the fit holds", "M_f", holds, "N·mm")
    sheet.add("Safety against slip", "k_s", holds / loads.torque, at_least=given.slip_safety)
    sheet.section("Axle")
    bending = loads.moment / tube_section_modulus(seat.body_diameter, 0)
    return SeatValues(
        pressures, at_speed, holds, sheet.add("Bending stress", "σ_b", bending, "MPa")
    )
