"""The link in tension and compression, with the fit's pressure in its eyes. Its loads balance."""

from bogiefem.forces.link import check_link
from bogiefem.forces.link_coupling import CouplingForces
from bogiefem.forces.sheet import Sheet
from bogiefem.geometry.link import EYES, Link
from bogiefem.geometry.selectors import between
from bogiefem.loadcases.cases import Case, Counterpart, Loading, PeakStressIn
from bogiefem.loadcases.coupling import link_forces
from bogiefem.loadcases.loads import Bearing, Load, Pressure
from bogiefem.materials import Material


def loading(
    sheet: Sheet, link: Link, forces: CouplingForces, material: Material, allowable: float
) -> Loading:
    hand = check_link(sheet, link, forces, material, allowable)
    centre, radius = forces.coupling.link_length / 2, forces.coupling.joint.diameter / 2
    eye = PeakStressIn(between(x=(centre - radius, 2 * centre + radius)))
    shank = PeakStressIn(between(x=(-link.flange_thickness, link.flange_thickness)))
    cases, counterparts = [], []
    for name, level, force in link_forces(forces):
        loads: list[Load] = []
        for end, outwards in EYES.items():
            loads += [
                Bearing(on=f"{end}_bore", force=(outwards * force, 0, 0)),
                Pressure(on=f"{end}_bore", pressure=hand.fit_pressure),
            ]
        cases.append(Case(name=name, loads=tuple(loads)))
        counterparts.append(Counterpart("Shank", name, hand.shank[level], shank))
        if force > 0:
            counterparts.append(Counterpart("Eye", name, hand.eye[level], eye))
    return Loading((), tuple(cases), tuple(counterparts))
