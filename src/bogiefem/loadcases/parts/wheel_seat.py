"""A wheel on its seat: the fit alone, under the wheel's load, and with that at top speed."""

from bogiefem.forces.sheet import Sheet
from bogiefem.forces.wheel_seat.hand_values import check_seat
from bogiefem.forces.wheel_seat.model import WheelLoads
from bogiefem.geometry.parts.wheel_seat import WheelSeat
from bogiefem.geometry.selectors import Patch, between
from bogiefem.loadcases.cases import Case, Counterpart, Loading, PeakStressIn, Reading
from bogiefem.loadcases.connections.tables import Touching
from bogiefem.loadcases.held import Held
from bogiefem.loadcases.loads import Bearing, Force, Rotation
from bogiefem.loadcases.probes import PointProbe
from bogiefem.materials import Materials

_PATCH = 0.3  # of the rim's width: the radius on which the rail's force is spread


def loading(
    sheet: Sheet, part: WheelSeat, loads: WheelLoads, materials: Materials, allowable: float
) -> Loading:
    hand, given = (
        check_seat(sheet, part, loads, materials["axle"], materials["wheel"]),
        loads.wheelset,
    )
    sheet.warnings.append(
        "The rail's force is spread widely, so the stress in the tread is not that of rolling "
        "contact. The fit has no friction in the FE model, which so has no torque or lateral force."
    )
    load, radius = float(given.wheel_load), float(given.wheel_diameter) / 2
    rail = Patch(near=(0, 0, -radius), within=_PATCH * part.rim_width)
    carried = (
        Force(on="tread", force=(0, 0, load), patch=rail),
        Bearing(on="journal", force=(0, 0, -load)),
    )
    spin = Rotation(speed=float(loads.speed), axis=(0, 1, 0), through=(0, 0, 0))
    cases = (
        Case(name="fit"),
        Case(name="loaded", loads=carried),
        Case(name="at_speed", loads=(*carried, spin)),
    )
    fit = Touching(
        name="fit",
        between=("seat", "bore"),
        interference=(float(given.least_interference), float(given.greatest_interference)),
        friction=float(given.friction),
    )
    edge, length = -part.seat_length / 2, part.transition_length(part.body_diameter)
    top = PointProbe(
        name="body", at=(0, edge - length - part.body_diameter / 2, part.body_diameter / 2)
    )
    # Without the seat's edge, which is singular.
    transition = PeakStressIn(between(y=(edge - 2 * length, edge - length / 3)), "axle")
    pressure, torque = (
        Reading("fit", "mean_pressure_mpa"),
        Reading("fit", "holding_torque_nmm", unit="N·mm"),
    )
    counterparts = (
        Counterpart("Fit pressure", "fit", hand.pressures["min"], pressure, fit="min"),
        Counterpart("Fit pressure", "fit", hand.pressures["max"], pressure),
        Counterpart("Fit pressure", "at_speed", hand.pressure_at_speed, pressure, fit="min"),
        Counterpart("Torque that it holds", "at_speed", hand.holding_torque, torque, fit="min"),
        Counterpart(
            "Bending in the body", "loaded", hand.bending, Reading("body", "stress_mpa", 1)
        ),
        Counterpart("Peak in the transition", "loaded", hand.bending, transition),
    )
    return Loading(
        (Held(on="middle"),),
        cases,
        tuple(c for c in counterparts if c.hand),
        probes=(top,),
        connections=(fit,),
    )
