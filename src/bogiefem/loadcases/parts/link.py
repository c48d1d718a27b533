"""The link in tension and compression, with its joints pressed into its eyes. Its loads balance."""

from bogiefem.forces.link_coupling.link import LinkStresses, check_link
from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.parts.link import EYES, Link
from bogiefem.geometry.selectors import Plane, between
from bogiefem.loadcases.cases import UNLOADED, Case, Counterpart, Loading, PeakStressIn, Reading
from bogiefem.loadcases.connections.contacts import Contact
from bogiefem.loadcases.loads import Bearing, Load, Pressure
from bogiefem.loadcases.parts.coupling import link_cycles, link_forces
from bogiefem.loadcases.probes import PointProbe, Probe, SectionProbe
from bogiefem.materials import Material

_STEEL_RING = (
    "Each joint is taken as a solid steel ring, which keeps its eye round. Rubber in a thin sleeve "
    'supports the eye less: part.joints = "pressure" gives the stress with no support at all.'
)


def loading(
    sheet: Sheet, link: Link, forces: CouplingForces, material: Material, allowable: float
) -> Loading:
    hand = check_link(sheet, link, forces, material, allowable)
    coupling, has_contact = forces.coupling, link.joints == "contact"
    centre, radius = coupling.link_length / 2, coupling.joint.diameter / 2
    # With contact the loads act within the joint, and otherwise on the eye itself.
    bore = "joint_bore" if has_contact else "bore"
    pressure = coupling.joint.bore_pressure if has_contact else hand.fit_pressure

    if has_contact:
        sheet.warnings.append(_STEEL_RING)

    cases, counterparts = [], []
    for name, level, force in [*link_forces(forces), (UNLOADED, "", 0)]:
        loads: list[Load] = []
        for end, outwards in EYES.items():
            loads += [
                Bearing(on=f"{end}_{bore}", force=(outwards * force, 0, 0)),
                Pressure(on=f"{end}_{bore}", pressure=pressure),
            ]
        if force or (has_contact and forces.interferences["max"] > 0):
            cases.append(Case(name=name, loads=tuple(loads)))
            counterparts += _counterparts(name, level, force, hand, centre, radius)
    probes: tuple[Probe, ...] = (
        SectionProbe(name="shank", plane=Plane(x=0)),
        PointProbe(name="eye_side", at=(centre, 0, radius)),
    )
    contacts = _joints(forces) if has_contact else ()
    # With contact, the stress between tension and compression need not lie between theirs.
    cycles = link_cycles(forces, *(case.name for case in cases if case.name == UNLOADED))
    struts = {
        f"compression_{level}": check
        for level in forces.link_forces
        if (check := sheet[f"k_b,{level}"].check)
    }
    return Loading(
        (), tuple(cases), tuple(counterparts), contacts, probes, cycles, struts, is_guided=True
    )


def _joints(forces: CouplingForces) -> tuple[Contact, ...]:
    """Each is a steel ring, as in the hand calculation."""
    least, greatest = (forces.interferences[end] / 1000 for end in ("min", "max"))
    return tuple(
        Contact(
            name=f"{end}_joint",
            on=f"{end}_bore",
            kind="bush",
            bore=forces.coupling.pin.diameter,
            interference=(least, greatest),
        )
        for end in EYES
    )


def _counterparts(
    case: str, level: str, force: float, hand: LinkStresses, centre: float, radius: float
) -> list[Counterpart]:
    if not force:
        pressure = Reading("front_joint", "mean_pressure_mpa")
        return [
            Counterpart("Fit pressure", case, hand.fit_pressure, pressure),
            Counterpart("Hoop stress", case, hand.fit_hoop, Reading("eye_side", "stress_mpa", 0)),
        ]
    shank = hand.shank[level] * (1 if force > 0 else -1)
    counterparts = [Counterpart("Shank", case, shank, Reading("shank", "mean_stress_mpa"))]
    if force > 0:
        side = Reading("eye_side", "von_mises_mpa")
        eye = PeakStressIn(between(x=(centre - radius, 2 * centre + radius)))
        counterparts += [
            Counterpart("Eye, at its side", case, hand.eye[level], side),
            Counterpart("Eye, peak", case, hand.eye[level], eye),
        ]
    return counterparts
