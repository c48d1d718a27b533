"""The pallet with all four links in tension, and in compression. Its loads balance."""

import numpy as np

from bogiefem.forces.link_coupling.model import CouplingForces
from bogiefem.forces.link_coupling.pallet import check_pallet
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import cos, sin
from bogiefem.geometry.parts.pallet import EYES, PLATES, Pallet
from bogiefem.geometry.selectors import Plane, between
from bogiefem.loadcases.cases import Case, Counterpart, Loading, PeakStressIn, Reading
from bogiefem.loadcases.loads import Bearing
from bogiefem.loadcases.parts.coupling import link_cycles, link_forces
from bogiefem.loadcases.probes import SectionProbe
from bogiefem.materials import Material


def loading(
    sheet: Sheet, pallet: Pallet, forces: CouplingForces, material: Material, allowable: float
) -> Loading:
    hand = check_pallet(sheet, pallet, forces, material, allowable)
    angle, (x, z) = forces.coupling.link_angle, forces.coupling.pallet_eye
    reach = forces.coupling.pin.diameter
    eye = between(x=(x - reach, x + reach), z=(z - reach, z + reach))
    crown = between(x=(-pallet.flange_thickness, pallet.flange_thickness))
    cases, counterparts = [], []
    for name, level, force in link_forces(forces):
        along, across = force / len(PLATES) * cos(angle), force / len(PLATES) * sin(angle)
        loads = tuple(
            Bearing(on=f"{place}_{plate}_eye", force=(-sign_x * along, 0, sign_z * across))
            for place, (sign_x, sign_z) in EYES.items()
            for plate in PLATES
        )
        cases.append(Case(name=name, loads=loads))
        ring = hand.ring[level] * (-1 if force > 0 else 1)
        counterparts += [
            Counterpart("Ring, mean", name, ring, Reading("crown", "mean_stress_mpa")),
            Counterpart("Ring, peak", name, hand.ring[level], PeakStressIn(crown)),
            Counterpart("Eye, peak", name, hand.eye[level], PeakStressIn(eye)),
        ]
        if force < 0:  # a link that pushes drives its pin towards the lug's free side
            net = Reading("eye_net_section", "mean_stress_mpa")
            counterparts.append(Counterpart("Eye, outer ligament", name, hand.eye[level], net))
    pull = np.array([-cos(angle), 0, sin(angle)])
    outer_side = np.array([x, pallet.width / 2, z]) + np.array([pull[2], 0, -pull[0]]) * reach
    probes = (
        SectionProbe(name="crown", plane=Plane(x=0), near=(0, 0, pallet.bore_radius)),
        SectionProbe(
            name="eye_net_section",
            plane=Plane(point=(x, 0, z), normal=tuple(pull.tolist())),
            near=tuple(outer_side.tolist()),
        ),
    )
    return Loading(
        (),
        tuple(cases),
        tuple(counterparts),
        probes=probes,
        cycles=link_cycles(forces),
        is_guided=True,
    )
