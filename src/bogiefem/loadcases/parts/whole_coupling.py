"""The whole link coupling: the wheel is held, and the shaft is turned and moved off its centre."""

from collections.abc import Iterator

from bogiefem.forces.drivetrain.measured import STIFFNESS
from bogiefem.forces.link_coupling.assembly import torsional_stiffness
from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.parts.coupling import Coupling, LinkPlace, link_places
from bogiefem.loadcases.cases import Alternation, Case, Counterpart, ForceThrough, Loading, Rate
from bogiefem.loadcases.connections.tables import Spring
from bogiefem.loadcases.held import Held
from bogiefem.loadcases.loads import Moment
from bogiefem.materials import Materials

_SUPPORTS = Held(on="wheel"), Held(on="shaft", motions=("x", "y", "z", "rx", "rz"))


def loading(
    sheet: Sheet, part: Coupling, forces: CouplingForces, materials: Materials, allowable: float
) -> Loading:
    places, torque = link_places(forces.coupling), float(sheet["M_maximum"].value)
    of_link = materials[f"{places[0].name}_link"]
    stiffness = torsional_stiffness(sheet, part.joint, part.link, forces, of_link)
    offset = float(forces.coupling.shaft_offset)
    shifts = {"driving_offset_x": (offset, 0.0, 0.0), "driving_offset_z": (0.0, 0.0, offset)}
    # A moment about −y pulls on all four links.
    cases = [
        Case(name=name, loads=(Moment(on="shaft", moment=(0, -sign * torque, 0)),))
        for name, sign in (("driving", 1), ("braking", -1))
    ]
    cases += [
        Case(name=name, loads=cases[0].loads, move={"shaft": shift})
        for name, shift in shifts.items()
        if offset
    ]
    counterparts = [
        Counterpart(STIFFNESS, "driving", stiffness, Rate(torque, "N·m/rad", per_unit=1000))
    ]
    counterparts += [
        Counterpart(
            f"Force in the {place.name} link",
            case.name,
            forces.link_forces["maximum"] * (-1 if case.name == "braking" else 1),
            ForceThrough(f"{place.name}_outer", (place.heading.real, 0, place.heading.imag)),
        )
        for case in cases
        for place in places
    ]
    return Loading(
        _SUPPORTS,
        tuple(cases),
        tuple(counterparts),
        cycles=(Alternation("reversal", ("driving", "braking")),),
        connections=tuple(spring for place in places for spring in _joints(part, place)),
    )


def _joints(part: Coupling, place: LinkPlace) -> Iterator[Spring]:
    joint, name = part.joint, place.name
    rates = joint.radial, joint.axial, joint.radial, joint.conical, joint.torsional, joint.conical
    for end, centre, other in (("inner", place.inner, "fork"), ("outer", place.outer, "pin")):
        yield Spring(
            name=f"{name}_{end}",
            between=(f"{name}_{end}_eye", f"{name}_{other}"),
            stiffness=rates,
            at=(centre.real, 0, centre.imag),
        )
