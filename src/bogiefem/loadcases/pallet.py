"""The pallet with all four links in tension, and in compression. Its loads balance."""

from bogiefem.forces.link_coupling import CouplingForces
from bogiefem.forces.pallet import check_pallet
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import cos, sin
from bogiefem.geometry.pallet import EYES, PLATES, Pallet
from bogiefem.geometry.selectors import between
from bogiefem.loadcases.cases import Case, Counterpart, Loading, PeakStressIn
from bogiefem.loadcases.coupling import link_forces
from bogiefem.loadcases.loads import Bearing
from bogiefem.materials import Material


def loading(
    sheet: Sheet, pallet: Pallet, forces: CouplingForces, material: Material, allowable: float
) -> Loading:
    hand = check_pallet(sheet, pallet, forces, material, allowable)
    angle, (x, z) = forces.coupling.link_angle, forces.coupling.pallet_eye
    reach = forces.coupling.pin.diameter
    eye = PeakStressIn(between(x=(x - reach, x + reach), z=(z - reach, z + reach)))
    ring = PeakStressIn(between(x=(-pallet.flange_thickness, pallet.flange_thickness)))
    cases, counterparts = [], []
    for name, level, force in link_forces(forces):
        along, across = force / len(PLATES) * cos(angle), force / len(PLATES) * sin(angle)
        loads = tuple(
            Bearing(on=f"{place}_{plate}_eye", force=(-sign_x * along, 0, sign_z * across))
            for place, (sign_x, sign_z) in EYES.items()
            for plate in PLATES
        )
        cases.append(Case(name=name, loads=loads))
        counterparts += [
            Counterpart("Ring", name, hand.ring[level], ring),
            Counterpart("Eye", name, hand.eye[level], eye),
        ]
    return Loading((), tuple(cases), tuple(counterparts))
