"""The pin, pushed one way by its joint and the other way by its fork. Its loads balance."""

from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.link_coupling.pin import check_pin
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.parts.pin import Pin
from bogiefem.geometry.selectors import Plane, between
from bogiefem.loadcases.cases import Case, Counterpart, Loading, PeakStressIn, Reading
from bogiefem.loadcases.loads import Bearing
from bogiefem.loadcases.parts.coupling import link_cycles, link_forces
from bogiefem.loadcases.probes import SectionProbe
from bogiefem.materials import Material

_SHARES = {"first_plate": -0.5, "joint": 1, "second_plate": -0.5}
_EVEN_PRESSURE = (
    "The joint and the plates press evenly along the pin, as with a loose fit. A tight fit "
    "moves the pressure towards the shear planes, so the bending shown is on the safe side."
)


def loading(
    sheet: Sheet, pin: Pin, forces: CouplingForces, material: Material, allowable: float
) -> Loading:
    hand = check_pin(sheet, pin, forces, allowable)
    sheet.warnings.append(_EVEN_PRESSURE)
    cases = tuple(
        Case(
            name=name,
            loads=tuple(
                Bearing(on=on, force=(share * force, 0, 0)) for on, share in _SHARES.items()
            ),
        )
        for name, _, force in link_forces(forces)
    )
    probes = (
        SectionProbe(name="shear_plane", plane=Plane(y=pin.plate_thickness)),
        SectionProbe(name="middle", plane=Plane(y=pin.plate_thickness + pin.fork_gap / 2)),
    )
    case = "tension_maximum"
    counterparts = (
        Counterpart("Mean shear", case, hand.shear, Reading("shear_plane", "mean_shear_mpa")),
        Counterpart("Bending", case, hand.bending, Reading("middle", "bending_stress_mpa")),
        Counterpart("Peak, against bending", case, hand.bending, PeakStressIn(between())),
    )
    return Loading((), cases, counterparts, (), probes, link_cycles(forces), is_guided=True)
